/** The `winreg` module and its handle objects. */
import { native, type Machine, type Model } from '../../analysis/machine.js';
import { modelled, type Value } from '../../analysis/values.js';
import type { ApiFunction } from '../../win32/api.js';
import { WINREG } from '../../win32/wrappers/winreg.js';
import { pure } from '../shared/models.js';

const ROWS = new Map<string, ApiFunction>(Object.entries(WINREG));

/** The functions that return a tuple, with its length. */
const TUPLES = new Map([
  ['QueryValueEx', 2],
  ['EnumValue', 3],
  ['QueryInfoKey', 3],
]);

export const WINREG_NAME_PATTERN = new RegExp(`\\b(${[...ROWS.keys(), 'Close'].join('|')})\\b`);

export function winregFunction(name: string): Value | undefined {
  if (name === 'ExpandEnvironmentStrings') return modelled(name, pure);
  const row = ROWS.get(name);
  const length = TUPLES.get(name);
  if (!row || !length) return row && native(row);
  return modelled(name, (machine, args) =>
    machine.call(native(row), args, (first) =>
      machine.list(Array.from({ length }, (_, index) => (index === 0 ? first : machine.derive()))),
    ),
  );
}

export function isHandle(machine: Machine, value: Value): boolean {
  return machine.openerOf(value)?.library === WINREG.OpenKey.library;
}

export const closeHandle: Model = (machine, _args, key) =>
  key && isHandle(machine, key) ? machine.call({ ...native(WINREG.CloseKey), name: 'Close' }, [key]) : undefined;

/** The object is left closed, and the number that it held is the program's to close. */
export const detachHandle: Model = (machine, _args, key) => {
  if (!key || !isHandle(machine, key)) return undefined;
  return machine.call(native(WINREG.Detach), [key], (handle) =>
    machine.call({ ...native(WINREG.CloseKey), name: 'Detach' }, [key], () => handle),
  );
};
