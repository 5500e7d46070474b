import { ROLES, type ApiFunction, type NativeType, type Role } from '../../win32/api.js';
import { OverrunError } from './errors.js';
import { asBuffer, beforeTerminator, type Encoding } from './text.js';

/** Only the low 32 bits count, so a predefined key may be zero- or sign-extended. */
export type Handle = number | bigint;

/** RegQueryMultipleValues' VALENT. The call fills in all but the name. */
export interface ValueEntry {
  ve_valuename: string | ArrayBufferView | null;
  ve_valuelen?: number;
  /** The offset of the data in `lpValueBuf`. */
  ve_valueptr?: number;
  ve_type?: number;
}

export type Argument = number | bigint | boolean | string | ArrayBufferView | ValueEntry[] | null | undefined;

const isNull = (value: Argument): boolean => value === null || value === undefined || value === 0 || value === 0n;
const isInteger = (value: Argument): boolean => typeof value === 'bigint' || Number.isInteger(value);
const isMemory = (value: Argument): boolean => isNull(value) || ArrayBuffer.isView(value);

const MEMORY = { accepts: isMemory, wanted: 'a Buffer, a typed array or null' };
const ARGUMENT_TYPES: Record<NativeType, { accepts(value: Argument): boolean; wanted: string }> = {
  handle: { accepts: (value) => isNull(value) || isInteger(value), wanted: 'a handle (a number or a BigInt)' },
  dword: { accepts: (value) => isNull(value) || isInteger(value) || typeof value === 'boolean', wanted: 'an integer' },
  string: { accepts: (value) => typeof value === 'string' || isMemory(value), wanted: 'a string, its bytes or null' },
  // What an untyped pointer must be depends on whether the function follows it.
  pointer: { ...MEMORY, accepts: () => true },
  'handle*': MEMORY,
  'dword*': MEMORY,
  characters: MEMORY,
};

/**
 * One call of the raw API. Arguments are found by their role in the table of functions, with `nth` where a role
 * occurs twice. A role that the function lacks reads as NULL or 0, and writing to it does nothing.
 */
export class Call {
  readonly #pointerSize: number;

  constructor(
    /** As exported, with its A or W. */
    readonly name: string,
    readonly api: ApiFunction,
    readonly args: readonly Argument[],
    readonly encoding: Encoding,
    bits: 32 | 64,
  ) {
    this.#pointerSize = bits / 8;
    const { parameters } = api;
    if (args.length !== parameters.length) {
      const names = parameters.map((parameter) => parameter.name).join(', ');
      const count = parameters.length === 1 ? '1 argument' : `${parameters.length} arguments`;
      throw new TypeError(`${name}(${names}) takes ${count}, not ${args.length}.`);
    }
    parameters.forEach((parameter, index) => {
      const type = ARGUMENT_TYPES[ROLES[parameter.role].type];
      if (!type.accepts(args[index])) throw new TypeError(`${name}: ${parameter.name} must be ${type.wanted}.`);
    });
  }

  /** Bytes per character. */
  get width(): 1 | 2 {
    return this.encoding.width;
  }

  /** `undefined` only for a role that the function lacks. */
  argument(role: Role, nth = 0): Argument {
    const index = this.#indexOf(role, nth);
    return index < 0 ? undefined : (this.args[index] ?? null);
  }

  /** Whether the argument is there, and neither NULL nor 0. */
  has(role: Role, nth = 0): boolean {
    return !isNull(this.argument(role, nth));
  }

  /** An argument passed by value, as an unsigned 32-bit number. */
  number(role: Role, nth = 0): number {
    return lowBits(this.argument(role, nth));
  }

  /** A handle passed by value, or the one that the `newKey` cell holds now. */
  handle(role: Role): number {
    return role === 'newKey' ? (this.dword(role) ?? 0) : this.number(role);
  }

  text(role: Role, nth = 0): string | null {
    return this.textOf(this.argument(role, nth));
  }

  /** Reads a string argument, or a string that an argument points to. */
  textOf(argument: Argument): string | null {
    if (ArrayBuffer.isView(argument)) return beforeTerminator(this.encoding.decode(asBuffer(argument)));
    if (typeof argument !== 'string') return null;
    const text = beforeTerminator(argument);
    return this.width === 2 ? text : this.encoding.decode(this.encoding.encode(text));
  }

  /** The memory that a pointer argument points to. */
  view(role: Role, nth = 0): Buffer | null {
    const argument = this.argument(role, nth);
    if (isNull(argument)) return null;
    if (ArrayBuffer.isView(argument)) return asBuffer(argument);
    throw new TypeError(`${this.#label(role, nth)} must be ${MEMORY.wanted}.`);
  }

  /** Like `view`, for a call that needs `size` bytes there. */
  span(role: Role, size: number, nth = 0): Buffer | null {
    const view = this.view(role, nth);
    if (view) this.checkSize(role, view, size, nth);
    return view;
  }

  checkSize(role: Role, memory: Uint8Array, size: number, nth = 0): void {
    if (size <= memory.length) return;
    throw new OverrunError(`${this.#label(role, nth)} holds ${memory.length} bytes, but the call would use ${size}.`);
  }

  /** What a cell holds. */
  dword(role: Role): number | undefined {
    return this.span(role, 4)?.readUInt32LE();
  }

  setDword(role: Role, value: number, nth = 0): void {
    this.span(role, 4, nth)?.writeUInt32LE(value);
  }

  /** Fills the `newKey` cell. */
  setHandle(handle: Handle): void {
    const cell = this.span('newKey', this.#pointerSize);
    if (this.#pointerSize === 4) cell?.writeUInt32LE(lowBits(handle));
    else cell?.writeBigUInt64LE(BigInt.asUintN(64, BigInt(handle)));
  }

  setBytes(role: Role, bytes: Uint8Array): void {
    this.span(role, bytes.length)?.set(bytes);
  }

  #indexOf(role: Role, nth: number): number {
    return this.api.parameters.findIndex((parameter) => parameter.role === role && nth-- === 0);
  }

  #label(role: Role, nth: number): string {
    return `${this.name}: ${this.api.parameters[this.#indexOf(role, nth)]?.name ?? role}`;
  }
}

export function lowBits(value: Argument): number {
  if (typeof value === 'bigint') return Number(BigInt.asUintN(32, value));
  return typeof value === 'number' || typeof value === 'boolean' ? Number(value) >>> 0 : 0;
}
