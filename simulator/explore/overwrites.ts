/**
 * A program may overwrite a value whatever it holds, as when it makes sure of a setting. Then nothing is lost by a read
 * that failed. Runs in which the read succeeds show which kind of program this is.
 */
import { keyPathOf } from '../faults/entry.js';
import type { Fault } from '../faults/fault.js';
import { valueIdentity } from '../monitor/values.js';
import type { Data, Registry } from '../registry/index.js';
import { subjectOf, type Subject } from '../subject.js';

/** The pieces of one value's data over a run. */
export interface Contents {
  /** When it was first read with success. */
  read?: readonly string[];
  last?: readonly string[];
}

/** Runs a scenario, and tells what became of the value. */
type Trial = (faults: readonly Fault[]) => Promise<Contents>;

export function followContents(registry: Registry, subject: Subject): Contents {
  const contents: Contents = {};
  registry.intercept((call, proceed) => {
    const status = proceed();
    const about = subjectOf(call, registry);
    if (about.value === undefined || valueIdentity(about) !== valueIdentity(subject)) return status;
    contents.last = piecesOf(registry.getValue(keyPathOf(call), about.value));
    if (status === 0 && call.has('buffer')) contents.read ??= contents.last;
    return status;
  });
  return contents;
}

/** Whether the program keeps some of the value when it can read it, and not in this scenario. */
export async function losesData(subject: Subject, scenario: readonly Fault[], trial: Trial): Promise<boolean> {
  const { key, value } = subject;
  const { last: written = [] } = await trial(scenario);
  const others = scenario.filter((fault) => fault.becomes !== 'longer' && fault.becomes !== 'growing');
  // The seed may hold the very text that the program writes, or one that is too long.
  for (const faults of [others, [...others, { key, value, becomes: 'another-text' } as const]]) {
    const { read = [], last = [] } = await trial(faults);
    if (read.some((piece) => last.includes(piece) && !written.includes(piece))) return true;
  }
  return false;
}

/** The words of a text, or each run of four bytes. */
function piecesOf(data: Data | undefined): string[] {
  if (!ArrayBuffer.isView(data)) return String(data ?? '').match(/[\p{L}\p{N}]+/gu) ?? [];
  return Array.from({ length: Math.max(data.length - 3, 0) }, (_, at) => data.subarray(at, at + 4).join());
}
