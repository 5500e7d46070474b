import { Right, Status } from '../../../win32/constants.js';
import type { Call } from '../call.js';
import type { OpenKey } from '../handles.js';
import type { Process } from '../process.js';
import { attempt, fail } from '../status.js';
import type { Key, RawValue } from '../store/key.js';
import type { Named } from '../store/name-table.js';
import { demand } from './access.js';
import { checkReadArguments, dataFits, lengthOf, putData, putText, putTypeAndSize, readingOf } from './output.js';

/** Finds the key of a call, and checks the right that the table gives. */
export type KeySource = (process: Process, call: Call) => OpenKey;

const MILLISECONDS_FROM_1601_TO_1970 = 11_644_473_600_000n;
/** No descriptors are kept, but programs allocate from this size, and Windows never reports 0. */
const DESCRIPTOR_SIZE = 256;

function putLastWrite(call: Call, key: Key): void {
  const ticks = (BigInt(Math.trunc(key.lastWrite)) + MILLISECONDS_FROM_1601_TO_1970) * 10_000n;
  call.span('structOut', 8)?.writeBigUInt64LE(BigInt.asUintN(64, ticks));
}

function checkClassArguments(call: Call): void {
  if (call.has('reservedPointer')) fail(Status.ERROR_INVALID_PARAMETER);
  if (call.has('classBuffer') && !call.has('classSize')) fail(Status.ERROR_INVALID_PARAMETER);
}

function nameCapacity(call: Call): number {
  const byValue = call.argument('nameCapacity') !== undefined;
  if (!call.has('nameBuffer') || !(byValue || call.has('nameSize'))) fail(Status.ERROR_INVALID_PARAMETER);
  return call.dword('nameSize') ?? call.number('nameCapacity');
}

export function enumerateSubkeys(process: Process, call: Call, source: KeySource): void {
  checkClassArguments(call);
  const capacity = nameCapacity(call);
  const key = source(process, call).place.subkeys.at(call.number('index')) ?? fail(Status.ERROR_NO_MORE_ITEMS);
  const classCapacity = call.has('classBuffer') ? (call.dword('classSize') ?? 0) : Infinity;
  putLastWrite(call, key);
  if (lengthOf(call, key.name) >= capacity || lengthOf(call, key.className) >= classCapacity) {
    fail(Status.ERROR_MORE_DATA);
  }
  putText(call, 'nameBuffer', 'nameSize', key.name);
  putText(call, 'classBuffer', 'classSize', key.className);
}

export function enumerateValues(process: Process, call: Call, source: KeySource): void {
  checkReadArguments(call);
  // The A function takes the capacity for a signed 16-bit number.
  const capacity = call.width === 2 ? nameCapacity(call) : (nameCapacity(call) << 16) >> 16;
  const value = source(process, call).place.values.at(call.number('index')) ?? fail(Status.ERROR_NO_MORE_ITEMS);
  const reading = readingOf(call, value);
  const nameFits = lengthOf(call, value.name) < capacity;
  const fits = nameFits && dataFits(call, reading);
  // The W function stores the name before it looks at the data.
  if (fits || (nameFits && call.width === 2)) putText(call, 'nameBuffer', 'nameSize', value.name);
  if (fits) return void putData(call, reading);
  putTypeAndSize(call, reading);
  fail(Status.ERROR_MORE_DATA);
}

const nameLength = (item: Named): number => item.name.length;
const classLength = (key: Key): number => key.className.length;
const dataLength = (value: RawValue): number => value.data.length;

/** Returns the status that the class gives the call. */
function putClass(call: Call, className: string): number {
  const capacity = call.has('classBuffer') ? (call.dword('classSize') ?? 0) : Infinity;
  if (capacity === 0) return Status.ERROR_SUCCESS;
  if (lengthOf(call, className) < capacity) {
    putText(call, 'classBuffer', 'classSize', className);
    return Status.ERROR_SUCCESS;
  }
  if (call.width === 2) {
    call.setDword('classSize', className.length);
    return Status.ERROR_INSUFFICIENT_BUFFER;
  }
  call.setBytes('classBuffer', Buffer.concat([call.encoding.encode(className).subarray(0, capacity - 1)], capacity));
  call.setDword('classSize', capacity - 1);
  return Status.ERROR_MORE_DATA;
}

/** Lengths are those of the stored UTF-16, for the A functions too. */
export function describeKey(process: Process, call: Call, source: KeySource): void {
  checkClassArguments(call);
  const key = attempt(() => demand(process, source(process, call), Right.KEY_QUERY_VALUE));
  if (key === Status.ERROR_ACCESS_DENIED) call.setDword('numberOut', 0);
  if (typeof key === 'number') fail(key);
  const { place, rights } = key;
  const { subkeys, values, top } = place;
  const status = putClass(call, top.className);
  const longestNames = [subkeys.largest(nameLength), values.largest(nameLength)];
  if (call.argument('longestName', 2) !== undefined) longestNames.splice(1, 0, subkeys.largest(classLength));
  longestNames.forEach((length, nth) => call.setDword('longestName', length, nth));
  [subkeys.size, values.size].forEach((count, nth) => call.setDword('count', count, nth));
  call.setDword('longestData', values.largest(dataLength));
  call.setDword('numberOut', rights & Right.READ_CONTROL ? DESCRIPTOR_SIZE : 0);
  putLastWrite(call, top);
  if (status !== Status.ERROR_SUCCESS) fail(status);
}
