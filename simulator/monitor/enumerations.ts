/** Deleting an entry moves each later one down an index, so a loop that goes on counting up skips one. */
import { Status } from '../../win32/constants.js';
import type { Registry } from '../registry/index.js';
import { foldCase } from '../registry/text.js';
import { keyPathOf } from '../faults/entry.js';
import { createFinding, lineOf } from './findings.js';
import type { Report, Visit } from './visit.js';

interface Enumeration {
  /** That of the last entry that was returned. */
  index: number;
  /** By folded name, the index at which each entry was returned. */
  readonly listed: Map<string, number>;
  /** Of listed entries, since the last call. */
  deletions: { readonly name: string; readonly visit: Visit }[];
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
    if (running) this.#checkIndex(visit, running, index);
    if (status !== Status.ERROR_SUCCESS) {
      this.#running.delete(identity);
      return;
    }
    const listed = (running?.listed ?? new Map<string, number>()).set(foldCase(call.text('nameBuffer') ?? ''), index);
    this.#running.set(identity, { index, listed, deletions: [] });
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

  #checkIndex({ call, trace }: Visit, running: Enumeration, index: number): void {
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
