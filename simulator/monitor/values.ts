/** Follows each value from its read to its write, to see data that is lost on the way. */
import { LARGEST_SCALAR, Status } from '../../win32/constants.js';
import type { Call } from '../registry/index.js';
import { foldCase } from '../registry/text.js';
import { describeSubject, type Subject } from '../subject.js';
import { createFinding, identityOf, lineOf } from './findings.js';
import type { Report, Visit } from './visit.js';

export class ValueWatch {
  /** By the identity of its finding, each value that was overwritten unread. */
  readonly overwritten = new Map<string, Subject>();
  /** The reads that met ERROR_MORE_DATA, while no other read of that value has succeeded. */
  readonly #unread = new Map<string, Visit>();

  constructor(private readonly report: Report) {}

  after(visit: Visit, status: number): void {
    const { call } = visit;
    if (call.has('buffer')) this.#noteRead(visit, status);
    if (status !== Status.ERROR_SUCCESS) return;
    if (call.api.operation === 'write') this.#checkUnread(visit);
    if (call.api.changes) this.#unread.delete(valueIdentity(visit.subject));
  }

  forget(): void {
    this.#unread.clear();
  }

  #noteRead(visit: Visit, status: number): void {
    const { call, subject } = visit;
    if (subject.value === undefined) return;
    if (status === Status.ERROR_MORE_DATA && !readsNumber(call)) {
      this.#unread.set(valueIdentity(subject), visit);
    } else {
      this.#unread.delete(valueIdentity(subject));
    }
  }

  #checkUnread({ call, subject, trace }: Visit): void {
    const read = this.#unread.get(valueIdentity(subject));
    if (!read) return;
    const message = `${read.call.name} failed with ERROR_MORE_DATA, so ${describeSubject(subject)} was never read, yet ${call.name} on ${lineOf(trace, read.trace)} overwrites it and its data is lost. Read it again with a larger buffer, and take only ERROR_FILE_NOT_FOUND to mean that it is missing.`;
    const finding = createFinding('handle-more-data', message, read.trace, read.trace.frameSharedWith(trace));
    this.overwritten.set(identityOf(finding), subject);
    this.report(finding);
  }
}

/** What does not fit in a number is no number, and the program is right to replace it. */
function readsNumber(call: Call): boolean {
  return (call.view('buffer')?.length ?? 0) <= LARGEST_SCALAR;
}

export function valueIdentity({ key, value = '' }: Subject): string {
  return foldCase(JSON.stringify([key, value]));
}
