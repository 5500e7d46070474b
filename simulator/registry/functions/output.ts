/** How data and names reach the caller's buffers. */
import type { Role } from '../../../win32/api.js';
import { Status, ValueType } from '../../../win32/constants.js';
import type { Call } from '../call.js';
import { fail } from '../status.js';
import type { RawValue } from '../store/key.js';
import { UTF16 } from '../text.js';
import { isStringType } from '../values.js';

/** A value in the caller's encoding. */
export type Reading = Pick<RawValue, 'type' | 'data'>;

export function readingOf(call: Call, value: RawValue): Reading {
  if (call.width === 2 || !isStringType(value.type)) return value;
  return { type: value.type, data: call.encoding.encode(UTF16.decode(value.data)) };
}

/** Whether the whole character that ends at `end` is a NUL. */
export function isNulBefore(bytes: Uint8Array, end: number, width: 1 | 2): boolean {
  return bytes[end - 1] === 0 && bytes[end - width] === 0;
}

/** Adds the terminator that a string lacks, or the two that a list of strings does. */
export function terminated(call: Call, { type, data }: Reading): Reading {
  if (!isStringType(type)) return { type, data };
  const { width } = call;
  const end = data.length - (data.length % width);
  const wanted = type === ValueType.REG_MULTI_SZ ? 2 : 1;
  let present = 0;
  while (present < wanted && isNulBefore(data, end - present * width, width)) present++;
  return { type, data: Buffer.concat([data.subarray(0, end)], end + (wanted - present) * width) };
}

export function checkReadArguments(call: Call): void {
  if (call.has('reservedPointer')) fail(Status.ERROR_INVALID_PARAMETER);
  if (call.has('buffer') && !call.has('bufferSize')) fail(Status.ERROR_INVALID_PARAMETER);
}

export function dataFits(call: Call, { data }: Reading): boolean {
  return !call.has('buffer') || data.length <= (call.dword('bufferSize') ?? 0);
}

/** Stores the type and the size, and the data if it fits. Returns whether it does. */
export function putData(call: Call, reading: Reading): boolean {
  const fits = dataFits(call, reading);
  if (fits && call.has('buffer')) call.setBytes('buffer', withSpareTerminator(call, reading));
  putTypeAndSize(call, reading);
  return fits;
}

export function putTypeAndSize(call: Call, { type, data }: Reading): void {
  call.setDword('typeOut', type);
  call.setDword('bufferSize', data.length);
}

/** An unterminated string gets a NUL that is not counted, but only if there is room to spare. */
function withSpareTerminator(call: Call, { type, data }: Reading): Uint8Array {
  const { width } = call;
  const size = data.length + width;
  if (!isStringType(type) || data.length === 0 || isNulBefore(data, data.length, width)) return data;
  return size <= (call.dword('bufferSize') ?? 0) ? Buffer.concat([data], size) : data;
}

/** In the units of a name's size cell: characters for W, bytes for A. */
export function lengthOf(call: Call, text: string): number {
  return call.width === 2 ? text.length : call.encoding.encode(text).length;
}

export function putText(call: Call, buffer: Role, size: Role, text: string): void {
  call.setBytes(buffer, call.encoding.encode(`${text}\0`));
  call.setDword(size, lengthOf(call, text));
}
