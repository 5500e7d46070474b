/** Win32::Registry. */
import { native, type Machine, type Model } from '../../../analysis/machine.js';
import { textOf } from '../../../analysis/form/sites.js';
import { constant, NULL, numberOf, stringOf, type Value } from '../../../analysis/state/values.js';
import type { ApiFunction } from '../../../win32/api.js';
import { predefinedKeyOf, Right, WINDOWS_CONSTANTS } from '../../../win32/constants.js';
import { RUBY_REGISTRY } from '../../../win32/wrappers/ruby-registry.js';
import { BLOCK } from '../lower/context.js';

const ROWS = new Map<string, ApiFunction>(Object.entries(RUBY_REGISTRY));

/** Methods that no other common class has. */
export const DISTINCTIVE = /\b(delete_key|delete_value|(read|write)_(s|i|bin)|read_s_expand)\b/;

/** Messages name a method as Ruby's documentation does. */
const methodOf = (row: ApiFunction) => ({ ...native(row), name: `Registry#${row.name}` });

const isTrue = (machine: Machine, key: Value, flag: string) =>
  key.kind === 'unknown' && numberOf(machine.get(key, flag)) === 1;
const wasOpened = (machine: Machine, value: Value) => machine.openerOf(value)?.library === RUBY_REGISTRY.open.library;

function isKey(machine: Machine, value: Value): boolean {
  return (
    wasOpened(machine, value) || predefinedKeyOf(numberOf(value) ?? 0) !== undefined || isTrue(machine, value, '#hive')
  );
}

/** Whether the arguments of an unknown object's `open` are those of a key's. */
function suggestsKey(machine: Machine, [path, mask, options]: readonly Value[]): boolean {
  if (numberOf(mask) && !options && /\bKEY_[A-Z]/.test(textOf(machine.site))) return true;
  const ends = path?.kind === 'text' ? path.prefix + path.suffix : stringOf(path);
  return mask ? ((numberOf(mask) ?? 0) & Right.READ_CONTROL) !== 0 : /^(software|system)\\/i.test(ends ?? '');
}

/** A method of a key. It declines any other receiver. */
export function keyMethod(name: string): Model | undefined {
  if (name === 'hkey') return (machine, _args, key) => (key && isKey(machine, key) ? key : undefined);
  if (name === 'open?')
    return (machine, _args, key) =>
      key && wasOpened(machine, key) ? constant(!isTrue(machine, key, '#closed')) : undefined;
  if (/^(name|keyname|disposition|created\?)$/.test(name))
    return (machine, _args, key) => (key && isKey(machine, key) ? machine.derive() : undefined);
  const row = ROWS.get(name);
  if (!row) return undefined;
  return (machine, args, key) => {
    const isLikely =
      key?.kind === 'unknown' && (DISTINCTIVE.test(name) || (row.operation === 'open' && suggestsKey(machine, args)));
    return key && (isLikely || isKey(machine, key)) ? callRow(machine, row, key, args) : undefined;
  };
}

function callRow(machine: Machine, row: ApiFunction, key: Value, all: readonly Value[]): ReturnType<Model> {
  const block = machine.argumentNames.at(-1) === BLOCK ? all.at(-1) : undefined;
  const args = block ? all.slice(0, -1) : all;
  // `key[name, type] = data`.
  if (row.name === '[]=' && args.length === 3) return callRow(machine, RUBY_REGISTRY.write, key, all);
  if (row.operation === 'enumerate')
    return machine.call(methodOf(row), [key, machine.derive()], () => machine.callUnseen(...all));
  if (row.operation === 'close' && key.kind === 'unknown') machine.set(key, '#closed', constant(true));
  const passed = row.operation === 'open' ? args : args.slice(0, row.parameters.length - 1);
  machine.use(...args.slice(passed.length));
  return machine.call(methodOf(row), [key, ...passed], (result) => {
    if (block?.kind !== 'function' || row.operation !== 'open')
      return block ? machine.callUnseen(block, result) : result;
    // The method closes the key however the block ends.
    machine.keep(result);
    return machine.call(block, [result], (value) => machine.call(methodOf(RUBY_REGISTRY.close), [result], () => value));
  });
}

/** `Win32::Registry.open(key, ...)` and `.create`. */
export function classMethod(name: string): Model | undefined {
  if (name === 'const_get') return hiveNamed;
  const row = ROWS.get(name);
  return row?.operation === 'open' ? (machine, [key, ...args]) => key && callRow(machine, row, key, args) : undefined;
}

const hiveNamed: Model = (machine, [name]) => {
  const known = WINDOWS_CONSTANTS.get(stringOf(name) ?? '');
  if (known !== undefined) return constant(known);
  const hive = machine.derive();
  machine.set(hive, '#hive', constant(true));
  return hive;
};

/** One turn of `each_key` or `each_value`: an entry's name, or nil at the end. An unknown object may be a key. */
export function nextEntry(name: string): Model {
  const row = ROWS.get(name);
  return (machine, [key, index]) => {
    const mayBeKey = key && (isKey(machine, key) || (key.kind === 'unknown' && name !== 'each'));
    return row && key && index && mayBeKey ? machine.call(methodOf(row), [key, index]) : undefined;
  };
}

export const closeAfterBlock: Model = (machine, [key]) =>
  key && wasOpened(machine, key) ? callRow(machine, RUBY_REGISTRY.close, key, []) : NULL;
