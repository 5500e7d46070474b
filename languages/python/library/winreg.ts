/** The `winreg` module, pywin32's `win32api`, and their handle objects. */
import { native, type Machine, type Model, type Result } from '../../../analysis/machine.js';
import { constant, modelled, NULL, numberOf, type Value } from '../../../analysis/state/values.js';
import type { ApiFunction } from '../../../win32/api.js';
import { PYWIN32, WINREG } from '../../../win32/wrappers/winreg.js';
import { print } from '../../shared/models.js';

const MODULES = {
  winreg: new Map<string, ApiFunction>(Object.entries(WINREG)),
  win32api: new Map<string, ApiFunction>(Object.entries(PYWIN32)),
};

/** The functions that return a tuple, with its length. */
const TUPLES = new Map([
  [WINREG.QueryValueEx, 2],
  [WINREG.EnumValue, 3],
  [WINREG.QueryInfoKey, 3],
  [PYWIN32.RegCreateKeyEx, 2],
  [PYWIN32.RegQueryValueEx, 2],
  [PYWIN32.RegEnumValue, 3],
  [PYWIN32.RegQueryInfoKey, 3],
]);

const CLOSED = '#closed';

export const arityOfWinreg = (name: string): number | undefined => MODULES.winreg.get(name)?.parameters.length;

export const isWinregFunction = (name: string): boolean => MODULES.winreg.has(name);

export function wrapperFunction(module: keyof typeof MODULES, name: string): Value | undefined {
  if (name === 'ExpandEnvironmentStrings') return modelled(name, print);
  const row = MODULES[module].get(name);
  if (row?.operation === 'close') return modelled(name, (machine, [key]) => key && close(machine, key, name));
  const length = row && TUPLES.get(row);
  if (!row || !length) return row && native(row);
  return modelled(name, (machine, args) =>
    machine.call(native(row), args, (first) =>
      machine.list(Array.from({ length }, (_, index) => (index === 0 ? first : machine.derive()))),
    ),
  );
}

export function isHandle(machine: Machine, value: Value): boolean {
  return Object.hasOwn(MODULES, machine.openerOf(value)?.library ?? '');
}

/** A handle that has been closed is false. */
export function isClosed(machine: Machine, value: Value): boolean {
  return isHandle(machine, value) && numberOf(machine.get(value, CLOSED)) === 1;
}

function close(machine: Machine, key: Value, name: string, result: Value = NULL): Result {
  if (isHandle(machine, key)) machine.set(key, CLOSED, constant(true));
  return machine.call({ ...native(WINREG.CloseKey), name }, [key], () => result);
}

export const closeHandle: Model = (machine, _args, key) =>
  key && isHandle(machine, key) ? close(machine, key, 'Close') : undefined;

/** The object is left closed, and the number that it held is the program's to close. */
export const detachHandle: Model = (machine, _args, key) => {
  if (!key || !isHandle(machine, key)) return undefined;
  return machine.call(native(WINREG.Detach), [key], (handle) => close(machine, key, 'Detach', handle));
};
