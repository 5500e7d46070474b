/** A program that drops the last character of a text, taking it for the terminator, shows that in what it returns. */
import { inspect } from 'node:util';
import { ValueType } from '../../win32/constants.js';
import { keyPathOf } from '../faults/entry.js';
import { createFinding, type Finding } from '../monitor/findings.js';
import type { Call, Registry } from '../registry/index.js';
import { UTF16 } from '../registry/text.js';
import { describeSubject, subjectOf } from '../subject.js';
import { Trace } from '../trace.js';

/** A shorter text might be in a result by chance. */
const SHORTEST_TEXT = 4;

export interface UnterminatedRead {
  readonly text: string;
  /** What to report if the text has lost its end. */
  readonly finding: Finding;
}

/** Describes a call that has just handed over a text with no terminator. */
export function unterminatedRead(call: Call, registry: Registry): UnterminatedRead | undefined {
  if (!call.has('buffer') || call.api.terminates) return undefined;
  const subject = subjectOf(call, registry);
  const value = registry.getRawValue(keyPathOf(call), subject.value ?? call.text('nameBuffer') ?? '');
  if (value?.type !== ValueType.REG_SZ && value?.type !== ValueType.REG_EXPAND_SZ) return undefined;
  const text = UTF16.decode(value.data);
  if (text.length < SHORTEST_TEXT || text.includes('\0')) return undefined;
  const message = `${describeSubject(subject)} has no terminator, so the program cuts off its last character and returns ${JSON.stringify(text.slice(0, -1))}. Drop that character only if it is a NUL, or call RegGetValue.`;
  return { text, finding: createFinding('require-terminator', message, Trace.ofCallTo(registry)) };
}

export function holdsText(result: unknown, text: string): boolean {
  const options = { depth: 4, maxArrayLength: null, maxStringLength: null, breakLength: Infinity };
  return inspect(result, options).includes(inspect(text, options).slice(1, -1));
}
