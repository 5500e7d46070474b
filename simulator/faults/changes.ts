/** The ways in which a customer's registry differs from a developer's. */
import { Limit, ValueType } from '../../win32/constants.js';
import { hasRole } from '../../win32/outcomes.js';
import type { Call, Registry } from '../registry/index.js';
import { createEntry, keyPathOf, type Entry } from './entry.js';
import type { Change } from './fault.js';

const TEXT_TYPES: readonly number[] = [ValueType.REG_SZ, ValueType.REG_EXPAND_SZ, ValueType.REG_MULTI_SZ];
const NUMBER_TYPES: readonly number[] = [ValueType.REG_DWORD, ValueType.REG_DWORD_BIG_ENDIAN, ValueType.REG_QWORD];

/** Characters beyond the room that was offered. An odd count is unlikely to equal another of the program's sizes. */
const SURPLUS = 13;

/** Each change that would make a difference to this call, with the function that makes it. */
export function changesTo(entry: Entry, call: Call, registry: Registry): Partial<Record<Change, () => unknown>> {
  const { kind, path, name } = entry;
  if (!entry.exists) return { present: () => createEntry(entry, call, registry) };

  const remove = (): boolean => (kind === 'key' ? registry.deleteKey(path) : registry.deleteValue(path, name));
  const changes: Partial<Record<Change, () => unknown>> = { missing: remove };
  if (call.api.operation === 'enumerate') changes['longer-name'] = () => lengthenName(entry, call, registry);

  const value = kind === 'value' && hasRole(call.api, 'buffer') ? registry.getRawValue(path, name) : undefined;
  if (!value) return changes;
  const store = (type: number, data: Uint8Array): void => registry.setValue(path, name, { type, data });
  const text = Buffer.from(value.data).toString('utf16le').replace(/\0+$/, '');
  const isText = TEXT_TYPES.includes(value.type);

  if (value.data.length > 0) changes.empty = () => store(value.type, new Uint8Array());
  changes.longer = () => {
    const room = Math.max(offered(call), value.data.length);
    if (!isText && !NUMBER_TYPES.includes(value.type))
      return store(value.type, Buffer.concat([value.data], room + SURPLUS));
    // A number cannot grow, but someone may have typed a text in its place.
    const terminator = value.type === ValueType.REG_MULTI_SZ ? '\0\0' : '\0';
    const longer = (isText ? text : '').padEnd(Math.ceil(room / 2) + SURPLUS, 'x') + terminator;
    return store(isText ? value.type : ValueType.REG_SZ, Buffer.from(longer, 'utf16le'));
  };
  if (call.has('buffer')) changes.growing = changes.longer;
  changes['another-type'] = () => registry.setValue(path, name, isText ? 1 : '1');
  if (isText) changes['another-text'] = () => store(value.type, Buffer.from('Zq\0\0', 'utf16le'));
  if (isText && text.length * 2 < value.data.length)
    changes.unterminated = () => store(value.type, Buffer.from(text, 'utf16le'));
  return changes;
}

/** The room that the call offers for data, in stored bytes: an A function's text takes twice as many. */
function offered(call: Call): number {
  const room = Math.min(call.view('buffer')?.length ?? 0, call.dword('bufferSize') ?? 0);
  return (room * 2) / call.width;
}

/** Lengthening the name at its end keeps a subkey's place in the order. */
function lengthenName({ kind, path, name }: Entry, call: Call, registry: Registry): void {
  const room = call.dword('nameSize') ?? call.number('nameCapacity');
  const longer = name.padEnd(Math.min(room + SURPLUS, kind === 'key' ? Limit.keyName : Limit.valueName), 'x');
  if (longer === name) return;
  if (kind === 'key') {
    moveKey(registry, call, name, longer);
    return;
  }
  // Values keep the order in which they were made, so those after this one are made again.
  const names = registry.valueNames(path);
  for (const moved of names.slice(names.indexOf(name))) {
    const value = registry.getRawValue(path, moved);
    registry.deleteValue(path, moved);
    if (value) registry.setValue(path, moved === name ? longer : moved, { type: value.type, data: value.data });
  }
}

function moveKey(registry: Registry, call: Call, from: string, to: string): void {
  const [source, target] = [keyPathOf(call, from), keyPathOf(call, to)];
  registry.createKey(target);
  for (const name of registry.valueNames(source)) {
    const value = registry.getRawValue(source, name);
    if (value) registry.setValue(target, name, { type: value.type, data: value.data });
  }
  for (const name of registry.subkeyNames(source)) moveKey(registry, call, `${from}\\${name}`, `${to}\\${name}`);
  registry.deleteKey(source);
}
