/** A call as a simulated DLL receives it, once koffi has marshalled the program's arguments. */
import { origins } from '../origins.js';
import type { Koffi, Pointer } from './koffi.js';
import type { Given, Memory } from './memory.js';

export type NativeParameter = 'uintptr_t' | 'uint32_t' | 'void *';

/** A function of a simulated DLL. */
export interface NativeFunction {
  readonly parameters: readonly NativeParameter[];
  readonly result: 'int32_t' | 'uint32_t' | 'uintptr_t';
  /** The positions of the cells whose use by the program matters to the monitor. */
  readonly watched?: readonly number[];
  /** May answer with a promise if the call `canWait`, and with undefined to leave the call to Windows. */
  run(call: NativeCall): number | Promise<number> | undefined;
}

export class NativeCall {
  readonly #copies: { pointer: Pointer; bytes: Uint8Array }[] = [];

  constructor(
    readonly koffi: Koffi,
    readonly memory: Memory,
    readonly values: readonly unknown[],
    readonly given: readonly Given[],
    /** The program used `.async`. */
    readonly canWait: boolean,
  ) {}

  number(index: number): number {
    return Number(this.values[index]);
  }

  pointer(index: number): Pointer | null {
    return this.values[index] as Pointer | null;
  }

  /**
   * All the memory that the program provided, or `assumed` bytes where that is not known.
   * Up to `padTo` bytes are added, and what is written to those is dropped.
   */
  view(index: number, assumed: () => number, padTo = 0): Uint8Array | null {
    const pointer = this.pointer(index);
    const given = this.given[index];
    const buffer = pointer === null ? undefined : this.memory.bufferAt(pointer, given);
    if (pointer === null || (buffer && buffer.length >= padTo)) return buffer ?? null;

    const origin = buffer ? { variable: {}, offset: 0, bytes: buffer.length } : this.memory.originOf(pointer, given);
    const provided = this.memory.read(pointer, origin.bytes ?? assumed());
    const view = new Uint8Array(Math.max(provided.length, provided.length && padTo));
    view.set(provided);
    this.#copies.push({ pointer, bytes: view.subarray(0, provided.length) });
    const zeroed = Array.isArray(given?.value) && Boolean(given.value[0]) && provided.every((byte) => byte === 0);
    origins.set(view, { ...origin, zeroed });
    return view;
  }

  /** Text is given a terminator of its own, so that a missing one never leads into other memory. */
  text(pointer: Pointer | null, width: number, given?: Given): Uint8Array | null {
    if (pointer === null) return null;
    const { memory } = this;
    const bytes =
      memory.bufferAt(pointer, given) ??
      memory.read(pointer, memory.originOf(pointer, given).bytes ?? memory.measureText(pointer, width));
    return Buffer.concat([bytes], bytes.length + 3);
  }

  /** Copies what the function wrote to `view`s back to native memory. */
  finish(): void {
    for (const { pointer, bytes } of this.#copies) {
      // Inputs may lie in read-only memory.
      if (Buffer.compare(bytes, this.memory.read(pointer, bytes.length))) this.memory.write(pointer, bytes);
    }
  }
}
