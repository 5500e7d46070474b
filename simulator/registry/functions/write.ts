import { Limit, Right, Status, ValueType } from '../../../win32/constants.js';
import type { Call } from '../call.js';
import type { OpenKey } from '../handles.js';
import type { Process } from '../process.js';
import { fail } from '../status.js';
import { LINK_VALUE } from '../store/computer.js';
import type { KeyImage, RawValue } from '../store/key.js';
import { foldCase, UTF16 } from '../text.js';
import { isStringType } from '../values.js';
import { createBelow, demand, handleArgument, keyArgument, levelOf, reopenedTargetOf } from './access.js';
import { isNulBefore } from './output.js';

function dataMemory(call: Call, size: number): Uint8Array {
  const data = call.argument('data');
  if (typeof data !== 'string') return call.span('data', size) ?? new Uint8Array();
  const bytes = call.encoding.encode(`${data}\0`);
  call.checkSize('data', bytes, size);
  return bytes;
}

/** The value that a call with a name, a type, data and a size stores. */
export function valueToStore(call: Call): RawValue {
  const name = call.text('valueName') ?? '';
  const type = call.number('type');
  let size = call.number('dataSize');
  if (size > 0 && !call.has('data')) fail(Status.ERROR_NOACCESS);
  if (call.has('reserved') || name.length > Limit.valueName) fail(Status.ERROR_INVALID_PARAMETER);
  const memory = dataMemory(call, size);
  if (!isStringType(type)) return { name, type, data: Buffer.from(memory.subarray(0, size)) };

  // A terminator just past the stated size is taken along. What lies past the end of the view counts as none.
  const { width } = call;
  const end = size - (size % width);
  if (end > 0 && !isNulBefore(memory, end, width) && isNulBefore(memory, end + width, width)) size += width;
  const data = Buffer.concat([memory], size);
  return { name, type, data: width === 2 ? data : UTF16.encode(call.encoding.decode(data)) };
}

/** The key that a call with an optional subkey writes to, created if need be. */
function destinationOf(process: Process, call: Call): OpenKey {
  const parent = handleArgument(process, call);
  const subKey = call.text('subKey');
  if (subKey) return createBelow(process, parent, subKey, Right.KEY_SET_VALUE).key;
  return demand(process, parent, Right.KEY_SET_VALUE);
}

/** A link holds nothing but its target. */
function store({ place }: OpenKey, value: RawValue): void {
  const isTarget = value.type === ValueType.REG_LINK && foldCase(value.name) === foldCase(LINK_VALUE);
  if (place.top.link && !isTarget) fail(Status.ERROR_ACCESS_DENIED);
  place.top.setValue(value);
}

export function setValue(process: Process, call: Call): void {
  const value = valueToStore(call);
  store(destinationOf(process, call), value);
}

export function setDefaultValue(process: Process, call: Call): void {
  const text = call.text('text');
  if (text === null || call.number('type') !== ValueType.REG_SZ) fail(Status.ERROR_INVALID_PARAMETER);
  store(destinationOf(process, call), { name: '', type: ValueType.REG_SZ, data: UTF16.encode(`${text}\0`) });
}

function copyInto(process: Process, target: OpenKey, source: KeyImage): void {
  for (const value of source.values) store(demand(process, target, Right.KEY_SET_VALUE), value);
  for (const subkey of source.subkeys) {
    copyInto(process, createBelow(process, target, subkey.name, Right.KEY_WRITE | Right.KEY_WOW64_64KEY).key, subkey);
  }
}

export function copyTree(process: Process, call: Call): void {
  const { place } = reopenedTargetOf(process, call, Right.KEY_QUERY_VALUE | Right.KEY_ENUMERATE_SUB_KEYS);
  const target = demand(process, handleArgument(process, call, 'otherKey'));
  // Images are frozen, so a key can be copied into its own subkey.
  const images = place.layers.map((key) => key.image);
  for (const image of images.reverse()) copyInto(process, target, image);
}

export function renameKey(process: Process, call: Call): void {
  const name = call.text('text');
  if (name === null && call.text('subKey') === null) fail(Status.ERROR_INVALID_PARAMETER);
  const key = reopenedTargetOf(process, call, Right.KEY_WRITE).place.top;
  if (!name || name.includes('\\') || name.length > Limit.keyName) fail(Status.ERROR_INVALID_PARAMETER);
  if (levelOf(key) <= 2 || key.parent?.subkeys.get(name)) fail(Status.ERROR_ACCESS_DENIED);
  key.rename(name);
}

/** For the functions that have nothing to do here but check their key. */
export function checkKey(process: Process, call: Call): void {
  keyArgument(process, call);
}

/** Windows 7 removed reflection. */
export function queryReflection(process: Process, call: Call): void {
  checkKey(process, call);
  call.setDword('numberOut', 1);
}
