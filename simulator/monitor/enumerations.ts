/** Loops that skip an entry: by starting at 1, by moving on where they meant to retry, or by deleting as they count up. */
import { Status } from '../../win32/constants.js';
import { keyPathOf } from '../faults/entry.js';
import type { Call, Registry } from '../registry/index.js';
import { foldCase } from '../registry/text.js';
import { capacityOf } from './bounds.js';
import { createFinding, lineOf } from './findings.js';
import type { Report, Visit } from './visit.js';

interface Enumeration {
  /** That of the last call. */
  readonly index: number;
  /** Set until the program has asked for index 0. */
  readonly lacksFirst: boolean;
  /** The room that the last call offered, if that was too little. */
  readonly overflowed: number | undefined;
  /** By folded name, the index at which each entry was returned. */
  readonly listed: Map<string, number>;
  /** Of listed entries, since the last call. */
  readonly deletions: { readonly name: string; readonly visit: Visit }[];
}

export class EnumerationWatch {
  /** By path and not by handle, since a helper may open the key anew for each step. */
  readonly #running = new Map<string, Enumeration>();

  constructor(
    private readonly registry: Registry,
    private readonly report: Report,
  ) {}

  after(visit: Visit, status: number): void {
    const { operation } = visit.call.api;
    if (operation === 'enumerate') this.#noteStep(visit, status);
    else if (operation === 'delete' && status === Status.ERROR_SUCCESS) this.#noteDeletion(visit);
  }

  forget(): void {
    this.#running.clear();
  }

  #noteStep(visit: Visit, status: number): void {
    const { call, subject } = visit;
    const { index = 0 } = subject;
    const identity = foldCase(`${call.api.entries} ${subject.key}`);
    const running = index === 0 ? undefined : this.#running.get(identity);
    if (running) {
      this.#checkStep(visit, running, index);
      this.#checkDeletions(visit, running, index);
    }
    const listed = running?.listed ?? new Map<string, number>();
    if (status === Status.ERROR_SUCCESS) listed.set(foldCase(call.text('nameBuffer') ?? ''), index);
    this.#running.set(identity, {
      index,
      listed,
      lacksFirst: running ? running.lacksFirst : index === 1,
      overflowed: status === Status.ERROR_MORE_DATA ? roomIn(call) : undefined,
      deletions: [],
    });
  }

  #noteDeletion(visit: Visit): void {
    const { key, value } = visit.subject;
    const cut = key.lastIndexOf('\\');
    const [identity, name] =
      value === undefined ? [`subkeys ${key.slice(0, cut)}`, key.slice(cut + 1)] : [`values ${key}`, value];
    const running = this.#running.get(foldCase(identity));
    if (running && (running.listed.get(foldCase(name)) ?? Infinity) <= running.index) {
      running.deletions.push({ name, visit });
    }
  }

  #checkStep({ call, trace }: Visit, last: Enumeration, index: number): void {
    if (index !== last.index + 1) return;
    const report = (message: string): void => this.report(createFinding('no-broken-enumeration', message, trace));
    if (last.lacksFirst)
      report(`This loop starts at index 1, so ${call.name} never returns the first entry. Start at 0.`);
    if (roomIn(call) > (last.overflowed ?? Infinity)) {
      report(
        `Entry ${last.index} did not fit, and the buffer has grown, but this call asks for the next index and so skips that entry. Retry the same index.`,
      );
    }
  }

  /** Deleting an entry moves each later one down by one. */
  #checkDeletions({ call, trace }: Visit, running: Enumeration, index: number): void {
    // An entry that has been made again moves nothing.
    const gone = running.deletions.filter(({ name }) =>
      call.api.entries === 'values'
        ? !this.registry.getRawValue(keyPathOf(call), name)
        : !this.registry.hasKey(keyPathOf(call, name)),
    );
    const [first] = gone;
    if (!first || index <= running.index + 1 - gone.length) return;
    const deletion = first.visit;
    const message = `${deletion.call.name} on ${lineOf(deletion.trace, trace)} deleted ${JSON.stringify(first.name)}, which moved each later entry down by one. This call asks for index ${index} all the same, and so skips one. Count down, or list the names first and delete them afterwards.`;
    this.report(createFinding('no-broken-enumeration', message, trace, trace.frameSharedWith(deletion.trace)));
  }
}

function roomIn(call: Call): number {
  return (capacityOf(call, 'nameBuffer') ?? 0) + (capacityOf(call, 'buffer') ?? 0);
}
