import { GetValueFlag, Right, Status, ValueType } from '../../../win32/constants.js';
import type { Call } from '../call.js';
import type { OpenKey } from '../handles.js';
import type { Process } from '../process.js';
import { attempt, fail, statusOf } from '../status.js';
import type { RawValue } from '../store/key.js';
import { beforeTerminator, expandVariables, UTF16 } from '../text.js';
import { isStringType } from '../values.js';
import { keyArgument, reopenedTargetOf, targetOf } from './access.js';
import { checkReadArguments, putData, readingOf, terminated, type Reading } from './output.js';

const MOST_BYTES_AT_ONCE = 1024 * 1024;

export function valueArgument(call: Call, key: OpenKey): RawValue {
  return key.place.value(call.text('valueName') ?? '') ?? fail(Status.ERROR_FILE_NOT_FOUND);
}

export function deliver(call: Call, reading: Reading): void {
  if (!putData(call, reading)) fail(Status.ERROR_MORE_DATA);
}

/** A probe that fails answers with a size of 0. */
function clearProbe(call: Call): void {
  if (!call.has('buffer')) call.setDword('bufferSize', 0);
}

export function queryValueEx(process: Process, call: Call): void {
  checkReadArguments(call);
  const value = attempt(() => valueArgument(call, keyArgument(process, call)));
  if (typeof value !== 'number') return deliver(call, readingOf(call, value));
  // Only a NULL key is refused before the cells are touched.
  if (call.has('key')) {
    clearProbe(call);
    call.setDword('typeOut', ValueType.REG_NONE);
  }
  fail(value);
}

/** RegQueryValue reads the default value, and a missing one as an empty string. */
export function queryDefaultValue(process: Process, call: Call): void {
  checkReadArguments(call);
  const { place } = targetOf(process, call, Right.KEY_QUERY_VALUE);
  const value = place.value('') ?? { name: '', type: ValueType.REG_SZ, data: new Uint8Array() };
  deliver(call, terminated(call, readingOf(call, value)));
}

/** Expansion needs room for the string both before and after, and reports the larger size. */
function expanded(process: Process, call: Call, value: RawValue): Reading {
  const stored = terminated(call, readingOf(call, value)).data;
  const text = expandVariables(beforeTerminator(UTF16.decode(value.data)), process.environment);
  const result = call.encoding.encode(`${text}\0`);
  return { type: ValueType.REG_SZ, data: Buffer.concat([result, stored.subarray(result.length)]) };
}

/** The value as the functions that tidy strings return it. */
function tidied(process: Process, call: Call, value: RawValue, expands: boolean): Reading {
  if (expands && value.type === ValueType.REG_EXPAND_SZ) return expanded(process, call, value);
  return terminated(call, readingOf(call, value));
}

const TYPE_FLAGS = new Map<number, number>([
  [ValueType.REG_NONE, GetValueFlag.RRF_RT_REG_NONE],
  [ValueType.REG_SZ, GetValueFlag.RRF_RT_REG_SZ],
  [ValueType.REG_EXPAND_SZ, GetValueFlag.RRF_RT_REG_EXPAND_SZ],
  [ValueType.REG_BINARY, GetValueFlag.RRF_RT_REG_BINARY],
  [ValueType.REG_DWORD, GetValueFlag.RRF_RT_REG_DWORD],
  [ValueType.REG_MULTI_SZ, GetValueFlag.RRF_RT_REG_MULTI_SZ],
  [ValueType.REG_QWORD, GetValueFlag.RRF_RT_REG_QWORD],
]);

const BINARY_SIZES = new Map<number, number>([
  [GetValueFlag.RRF_RT_DWORD, 4],
  [GetValueFlag.RRF_RT_QWORD, 8],
]);

function checkRestriction(types: number, { type, data }: Reading): void {
  if (types === GetValueFlag.RRF_RT_ANY) return;
  if (!(types & (TYPE_FLAGS.get(type) ?? 0))) fail(Status.ERROR_UNSUPPORTED_TYPE);
  if (type === ValueType.REG_BINARY && data.length !== (BINARY_SIZES.get(types) ?? data.length)) {
    fail(Status.ERROR_DATATYPE_MISMATCH);
  }
}

function readRestricted(process: Process, call: Call, flags: number): void {
  const types = flags & GetValueFlag.RRF_RT_ANY;
  const expands = !(flags & GetValueFlag.RRF_NOEXPAND);
  const views = GetValueFlag.RRF_SUBKEY_WOW6464KEY | GetValueFlag.RRF_SUBKEY_WOW6432KEY;
  checkReadArguments(call);
  if ((flags & views) === views) fail(Status.ERROR_INVALID_PARAMETER);
  // An expanded string is a REG_SZ, so asking for REG_EXPAND_SZ without it can never succeed.
  if (expands && types & GetValueFlag.RRF_RT_REG_EXPAND_SZ && !(types & GetValueFlag.RRF_RT_REG_SZ)) {
    fail(Status.ERROR_INVALID_PARAMETER);
  }
  // The two view flags are those of an access mask, one byte higher.
  const key = targetOf(process, call, Right.KEY_QUERY_VALUE | ((flags & views) >> 8));
  clearProbe(call);
  const value = valueArgument(call, key);
  const reading = tidied(process, call, value, expands);
  const fits = putData(call, reading);
  // A probe has not seen whether the string is terminated, so it allows for one more character.
  if (!call.has('buffer') && isStringType(reading.type) && value.data.length > 0)
    call.setDword('bufferSize', reading.data.length + call.width);
  checkRestriction(types, reading);
  if (!fits) fail(Status.ERROR_MORE_DATA);
}

export function getValue(process: Process, call: Call): void {
  const flags = call.number('restriction');
  const capacity = call.dword('bufferSize') ?? 0;
  const status = statusOf(() => readRestricted(process, call, flags));
  if (status === Status.ERROR_SUCCESS) return;
  if (flags & GetValueFlag.RRF_ZEROONFAILURE) call.span('buffer', capacity)?.fill(0, 0, capacity);
  fail(status);
}

/** SHGetValue and SHQueryValueEx. */
export function shellGetValue(process: Process, call: Call): void {
  checkReadArguments(call);
  const key = reopenedTargetOf(process, call, Right.KEY_QUERY_VALUE);
  deliver(call, tidied(process, call, valueArgument(call, key), true));
}

export function queryMultipleValues(process: Process, call: Call): void {
  const list = call.argument('pointer') ?? [];
  const count = call.number('number');
  if (!Array.isArray(list) || list.length < count) {
    throw new TypeError(`${call.name}: val_list must be an array of ${count} objects, each with a ve_valuename.`);
  }
  const capacity = call.dword('bufferSize');
  if (capacity === undefined || (capacity > 0 && !call.has('buffer'))) fail(Status.ERROR_INVALID_PARAMETER);
  call.setDword('bufferSize', 0);
  const { place } = keyArgument(process, call);
  let total = 0;
  const found = list.slice(0, count).map((entry) => {
    const value = place.value(call.textOf(entry.ve_valuename) ?? '') ?? fail(Status.ERROR_FILE_NOT_FOUND);
    const reading = readingOf(call, value);
    // A value that is missing leaves the sum of those before it.
    call.setDword('bufferSize', (total += reading.data.length));
    return { entry, ...reading };
  });
  if (total > MOST_BYTES_AT_ONCE) fail(Status.ERROR_TRANSFER_TOO_LONG);
  if (total > capacity || !call.has('buffer')) fail(Status.ERROR_MORE_DATA);
  call.setBytes('buffer', Buffer.concat(found.map(({ data }) => data)));
  let offset = 0;
  for (const { entry, type, data } of found) {
    Object.assign(entry, { ve_valuelen: data.length, ve_valueptr: offset, ve_type: type });
    offset += data.length;
  }
}
