/** Native memory: how much lies behind each pointer that a program passes, and the bytes there. */
import { types } from 'node:util';
import type { Origin, Variable } from '../origins.js';
import { variableOf } from './array-cells.js';
import { inspectType, wrap, type Koffi, type Pointer, type TypeInfo } from './koffi.js';

/** Windows never maps the first 64 KiB, so a number below that is not an address. */
const LOWEST_ADDRESS = 0x10000n;
const REMEMBERED_BUFFERS = 256;

const CHARACTER_SIZES: Readonly<Record<string, number>> = { String: 1, String16: 2, String32: 4 };

interface Allocation extends Variable {
  readonly bytes: number;
}

/** An argument as the program wrote it, with its declared type. */
export interface Given {
  readonly value: unknown;
  readonly type: TypeInfo;
}

function bytesOf(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return types.isAnyArrayBuffer(value) ? new Uint8Array(value) : undefined;
}

export class Memory {
  readonly #koffi: Koffi;
  readonly #casts = new WeakMap<object, Given & { readonly recast: (value: unknown) => unknown }>();
  readonly #allocations = new Map<bigint, Allocation>();
  /** The buffers whose address the program took most recently. */
  readonly #addressed = new Map<bigint, WeakRef<object>>();
  readonly #byteArrayTypes = new Map<number, unknown>();
  /** Stands for all memory that came from somewhere else. */
  readonly #foreign: Variable = {};
  readonly #encode: Koffi['encode'];
  readonly addressOf: Koffi['address'];

  constructor(koffi: Koffi) {
    this.#koffi = koffi;
    this.#encode = koffi.encode;
    this.addressOf = koffi.address;
    this.#observeProgram();
  }

  #observeProgram(): void {
    const koffi = this.#koffi;
    wrap(koffi, 'as', (as, [value, type]) => {
      const cast = as(value, type) as object;
      this.#casts.set(cast, { value, type: inspectType(koffi, type), recast: (other) => as(other, type) });
      return cast;
    });
    wrap(koffi, 'alloc', (alloc, args) => {
      const pointer = alloc(...args);
      this.#allocations.set(this.addressOf(pointer), { bytes: koffi.sizeof(args[0]) * Number(args[1]) });
      return pointer;
    });
    wrap(koffi, 'free', (free, args) => {
      free(...args);
      this.#allocations.delete(this.addressOf(args[0]));
    });
    wrap(koffi, 'encode', (encode, args) => {
      encode(...args);
      const allocation = bytesOf(args[0]) ? undefined : this.#allocations.get(this.addressOf(args[0]));
      if (allocation) allocation.assignments = (allocation.assignments ?? 0) + 1;
    });
    wrap(koffi, 'address', (addressOf, [value]) => {
      const address = addressOf(value) as bigint;
      if (bytesOf(value)) this.#remember(address, value as object);
      return address;
    });
    wrap(koffi, 'reset', (reset) => {
      this.#byteArrayTypes.clear();
      return reset();
    });
  }

  #remember(address: bigint, buffer: object): void {
    this.#addressed.delete(address);
    this.#addressed.set(address, new WeakRef(buffer));
    const [oldest] = this.#addressed.keys();
    if (oldest !== undefined && this.#addressed.size > REMEMBERED_BUFFERS) this.#addressed.delete(oldest);
  }

  /** What lies under `koffi.as(value, type)`. */
  uncast(value: unknown): Given | undefined {
    return typeof value === 'object' && value !== null ? this.#casts.get(value) : undefined;
  }

  /** The same cast around another value. */
  recast(cast: unknown, value: unknown): unknown {
    return this.#casts.get(cast as object)?.recast(value);
  }

  /** The program's own buffer, if that is what the pointer leads to. */
  bufferAt(pointer: Pointer, given: Given | undefined): Uint8Array | undefined {
    return bytesOf(given?.value) ?? bytesOf(this.#addressed.get(this.addressOf(pointer))?.deref());
  }

  originOf(pointer: Pointer, given: Given | undefined): Origin {
    const bytes = given && this.#marshalledBytes(given);
    if (bytes !== undefined)
      return { variable: Array.isArray(given?.value) ? variableOf(given.value) : {}, offset: 0, bytes };

    const address = this.addressOf(pointer);
    if (address < LOWEST_ADDRESS) return { variable: {}, offset: 0, bytes: 0 };
    const exact = this.#allocations.get(address);
    if (exact) return { variable: exact, offset: 0, bytes: exact.bytes };
    for (const [start, allocation] of this.#allocations) {
      const offset = Number(address - start);
      if (offset > 0 && offset < allocation.bytes)
        return { variable: allocation, offset, bytes: allocation.bytes - offset };
    }
    return { variable: this.#foreign, offset: Number(address) };
  }

  /** The size of the copy that koffi makes of a string, an array or an object. */
  #marshalledBytes({ value, type }: Given): number | undefined {
    const element = CHARACTER_SIZES[type.primitive] ?? (type.ref ? this.#koffi.sizeof(type.ref) : undefined);
    if (element === undefined) return undefined;
    const text: unknown = Array.isArray(value) && value.length === 1 && element <= 4 ? value[0] : value;
    if (typeof text === 'string') {
      if (element === 4) return (Array.from(text).length + 1) * 4;
      return element === 2 ? (text.length + 1) * 2 : Buffer.byteLength(text) + 1;
    }
    if (Array.isArray(value)) return value.length * element;
    return isStruct(value) ? element : undefined;
  }

  read(pointer: Pointer, length: number): Uint8Array {
    return length ? (this.#koffi.decode(pointer, this.#byteArray(length)) as Uint8Array) : new Uint8Array();
  }

  write(pointer: Pointer, bytes: Uint8Array): void {
    if (bytes.length) this.#encode(pointer, this.#byteArray(bytes.length), bytes);
  }

  /** Memory that a simulated function hands to the program. */
  allocate(bytes: Uint8Array): Pointer {
    const pointer = this.#koffi.alloc('uint8_t', bytes.length) as Pointer;
    this.write(pointer, bytes);
    return pointer;
  }

  /** Any other memory is left alone. */
  release(pointer: Pointer | null): void {
    if (pointer !== null && this.#allocations.has(this.addressOf(pointer))) this.#koffi.free(pointer);
  }

  /** The number of bytes before the terminator. */
  measureText(pointer: Pointer, width: number): number {
    let length = 0;
    while (this.#koffi.decode(pointer, length, width === 2 ? 'uint16_t' : 'uint8_t')) length += width;
    return length;
  }

  /** koffi never frees a type, so each is made once. */
  #byteArray(length: number): unknown {
    const type = this.#byteArrayTypes.get(length) ?? this.#koffi.array('uint8_t', length, 'Typed');
    this.#byteArrayTypes.set(length, type);
    return type;
  }
}

export function isStruct(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !types.isExternal(value) && !bytesOf(value);
}
