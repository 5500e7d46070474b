/** Remembers which call last wrote each size cell, for as long as the program leaves the cell alone. */
import type { Role } from '../../win32/api.js';
import { origins, type Origin } from '../origins.js';
import type { Subject } from '../subject.js';
import type { Trace } from '../trace.js';

export interface Written {
  readonly value: number;
  readonly role: Role;
  readonly name: string;
  readonly subject: Subject;
  readonly trace: Trace;
  /** The call answered ERROR_MORE_DATA. */
  readonly overflowed?: boolean;
  /** Of the buffer beside it, in the size's unit. */
  readonly capacity?: number;
  /** The size that the program itself last chose for this cell, if no probe has come since. */
  readonly chosen?: number;
}

interface Entry {
  readonly written: Written;
  readonly assignments: number | undefined;
}

export class Cells {
  readonly #entries = new WeakMap<object, Map<number, Entry>>();

  /** What the registry wrote, if the cell still holds it. */
  writtenIn(cell: ArrayBufferView, value: number): Written | undefined {
    const { variable, offset } = locate(cell);
    const entry = this.#entries.get(variable)?.get(offset);
    return entry?.written.value === value && entry.assignments === variable.assignments ? entry.written : undefined;
  }

  /** Whether the program could have stored the same number again without that being seen. */
  isUnwatched(cell: ArrayBufferView): boolean {
    return locate(cell).variable.assignments === undefined;
  }

  record(cell: ArrayBufferView, written: Written | undefined): void {
    const { variable, offset } = locate(cell);
    const entries = this.#entries.get(variable) ?? new Map<number, Entry>();
    this.#entries.set(variable, entries);
    if (written) entries.set(offset, { written, assignments: variable.assignments });
    else entries.delete(offset);
  }
}

function locate(cell: ArrayBufferView): Origin {
  return origins.get(cell) ?? { variable: cell.buffer as object, offset: cell.byteOffset };
}
