/** The key or value that a call is about to look for, as something that can be created, changed and removed. */
import { GetValueFlag, Limit, ValueType } from '../../win32/constants.js';
import type { Call, Registry, Value } from '../registry/index.js';
import { parentOf, type Subject } from '../subject.js';

export type KeyPath = readonly [handle: number, subKey: string, mask: number];

export interface Entry {
  readonly kind: 'key' | 'value';
  /** The key itself, or the one that holds the value. */
  readonly path: KeyPath;
  /** Of the value, or of the enumerated subkey. */
  readonly name: string;
  readonly exists: boolean;
}

/** RegGetValue's two view flags are those of an access mask, eight bits higher. */
const VIEW_FLAGS = GetValueFlag.RRF_SUBKEY_WOW6464KEY | GetValueFlag.RRF_SUBKEY_WOW6432KEY;

export function keyPathOf(call: Call, subKey = call.text('subKey') ?? ''): KeyPath {
  const mask = call.number('access') | call.number('view') | ((call.number('restriction') & VIEW_FLAGS) >> 8);
  return [parentOf(call), subKey, mask];
}

/** Undefined for a call that does not depend on what the registry holds. */
export function entryOf(call: Call, subject: Subject, registry: Registry): Entry | undefined {
  const { operation, entries, name: functionName } = call.api;
  if (!subject.key || registry.handleInfo(parentOf(call))?.deleted) return undefined;
  const path = keyPathOf(call);
  if (!isStorable(path[1], subject.value)) return undefined;

  if (subject.index !== undefined) {
    const names = entries === 'values' ? registry.valueNames(path) : registry.subkeyNames(path);
    const name = names[subject.index] ?? `Extra${subject.index}`;
    const exists = subject.index < names.length;
    return entries === 'values'
      ? { kind: 'value', path, name, exists }
      : { kind: 'key', path: keyPathOf(call, name), name, exists };
  }
  if (functionName === 'RegQueryMultipleValues' || !['open', 'read', 'delete'].includes(operation)) return undefined;
  const { value } = subject;
  if (value !== undefined)
    return { kind: 'value', path, name: value, exists: registry.getRawValue(path, value) !== undefined };
  const creates = operation === 'open' && entries === 'subkeys';
  return creates || !path[1] ? undefined : { kind: 'key', path, name: '', exists: registry.hasKey(path) };
}

/** A name that the call rejects anyway is left for it to reject. */
function isStorable(subKey: string, value = ''): boolean {
  const names = subKey.split('\\');
  return (
    !subKey.startsWith('\\') && names.every(({ length }) => length <= Limit.keyName) && value.length <= Limit.valueName
  );
}

export function createEntry({ kind, path, name }: Entry, call: Call, registry: Registry): void {
  if (kind === 'key') registry.createKey(path);
  else registry.setValue(path, name, valueExpectedBy(call));
}

/** Judging by RegGetValue's flags, or else by the size of the buffer. */
function valueExpectedBy(call: Call): Value {
  const accepted = call.number('restriction') & GetValueFlag.RRF_RT_ANY || GetValueFlag.RRF_RT_ANY;
  const accepts = (flag: number): boolean => (accepted & flag) !== 0;
  const capacity = call.view('buffer')?.length;
  if (capacity === 4 && accepts(GetValueFlag.RRF_RT_REG_DWORD)) return 1;
  if (capacity === 8 && accepts(GetValueFlag.RRF_RT_REG_QWORD)) return 1n;
  if (accepts(GetValueFlag.RRF_RT_REG_SZ)) return 'sample';
  if (accepts(GetValueFlag.RRF_RT_REG_EXPAND_SZ)) return { type: 'REG_EXPAND_SZ', data: 'sample' };
  if (accepts(GetValueFlag.RRF_RT_REG_MULTI_SZ)) return ['sample'];
  if (accepts(GetValueFlag.RRF_RT_REG_DWORD)) return 1;
  return accepts(GetValueFlag.RRF_RT_REG_QWORD) ? 1n : { type: ValueType.REG_BINARY, data: Uint8Array.of(1, 2, 3, 4) };
}
