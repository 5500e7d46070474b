/** Between JavaScript values and stored bytes. */
import { Limit, ValueType } from '../../win32/constants.js';
import type { RawValue } from './store/key.js';
import { asBuffer, beforeTerminator, UTF16 } from './text.js';

/** REG_SZ, REG_DWORD, REG_QWORD, REG_MULTI_SZ and REG_BINARY, in that order. */
export type Data = string | number | bigint | readonly string[] | Uint8Array;

/** Data of a stated type. Bytes are stored as they are, whatever the type, which is how to seed a malformed value. */
export interface TypedData {
  readonly type: keyof typeof ValueType | number;
  readonly data: Data;
}

export type Value = Data | TypedData;

export function isStringType(type: number): boolean {
  return type === ValueType.REG_SZ || type === ValueType.REG_EXPAND_SZ || type === ValueType.REG_MULTI_SZ;
}

/** Tells `{ type, data }` from a key with two values of those names, whose `type` would have to name a type. */
export function isTypedData(candidate: object): candidate is TypedData {
  if (!('type' in candidate && 'data' in candidate)) return false;
  const { type, data } = candidate;
  return typeof type === 'string' ? type.startsWith('REG_') : typeof type === 'number' && ArrayBuffer.isView(data);
}

function naturalType(data: unknown): number {
  if (typeof data === 'string') return ValueType.REG_SZ;
  if (typeof data === 'number') return ValueType.REG_DWORD;
  if (typeof data === 'bigint') return ValueType.REG_QWORD;
  if (Array.isArray(data)) return ValueType.REG_MULTI_SZ;
  if (ArrayBuffer.isView(data)) return ValueType.REG_BINARY;
  throw new TypeError('a value is a string, a number, a BigInt, an array of strings, bytes, or { type, data }');
}

function typeNumber(type: TypedData['type']): number {
  if (typeof type === 'number' ? type === type >>> 0 : Object.hasOwn(ValueType, type)) {
    return typeof type === 'number' ? type : ValueType[type];
  }
  throw new TypeError(`${type} is not a value type`);
}

function encodeInteger(data: unknown, size: 4 | 8): Buffer {
  const bits = size * 8;
  const integer = typeof data === 'bigint' || Number.isSafeInteger(data) ? BigInt(data as number | bigint) : undefined;
  if (
    integer === undefined ||
    (BigInt.asUintN(bits, integer) !== integer && BigInt.asIntN(bits, integer) !== integer)
  ) {
    throw new TypeError(
      `${String(data)} is not a ${bits}-bit integer${size === 4 ? '; REG_QWORD takes a BigInt' : ''}`,
    );
  }
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt.asUintN(bits, integer));
  return bytes.subarray(0, size);
}

function encodeData(type: number, data: unknown): Uint8Array {
  if (ArrayBuffer.isView(data)) return Buffer.from(asBuffer(data));
  switch (type) {
    case ValueType.REG_SZ:
    case ValueType.REG_EXPAND_SZ:
    case ValueType.REG_LINK:
      if (typeof data !== 'string') throw new TypeError('this type takes a string or bytes');
      return UTF16.encode(type === ValueType.REG_LINK ? data : `${data}\0`);
    case ValueType.REG_MULTI_SZ:
      if (!Array.isArray(data) || !data.every((item) => typeof item === 'string')) {
        throw new TypeError('REG_MULTI_SZ takes an array of strings, or bytes');
      }
      return UTF16.encode([...data, '\0'].join('\0'));
    case ValueType.REG_DWORD:
      return encodeInteger(data, 4);
    case ValueType.REG_DWORD_BIG_ENDIAN:
      return encodeInteger(data, 4).reverse();
    case ValueType.REG_QWORD:
      return encodeInteger(data, 8);
    default:
      throw new TypeError('this type takes bytes');
  }
}

/** `path` is for the error message. */
export function encodeValue(path: string, name: string, value: unknown): RawValue {
  try {
    if (name.length > Limit.valueName) throw new TypeError(`a value name has at most ${Limit.valueName} characters`);
    const typed = typeof value === 'object' && value !== null && 'type' in value && 'data' in value;
    const type = typed ? typeNumber((value as TypedData).type) : naturalType(value);
    return { name, type, data: encodeData(type, typed ? value.data : value) };
  } catch (cause) {
    if (!(cause instanceof TypeError)) throw cause;
    throw new TypeError(`Cannot store "${name.slice(0, 80)}" in ${path}: ${cause.message}.`, { cause });
  }
}

/** Types without a JavaScript counterpart, and numbers of the wrong length, come back as bytes. */
export function decodeValue({ type, data }: RawValue): Data {
  if (type === ValueType.REG_MULTI_SZ) {
    const text = UTF16.decode(data).replace(/\0\0?$/, '');
    return text === '' ? [] : text.split('\0');
  }
  if (isStringType(type) || type === ValueType.REG_LINK) return beforeTerminator(UTF16.decode(data));
  const bytes = Buffer.from(data);
  if (type === ValueType.REG_DWORD && bytes.length === 4) return bytes.readUInt32LE();
  if (type === ValueType.REG_DWORD_BIG_ENDIAN && bytes.length === 4) return bytes.readUInt32BE();
  return type === ValueType.REG_QWORD && bytes.length === 8 ? bytes.readBigUInt64LE() : bytes;
}
