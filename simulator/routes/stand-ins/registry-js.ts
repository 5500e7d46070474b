/** registry-js 1.16. It always uses the 64-bit view. */
import { nameIn, PredefinedKey, Right, Status, ValueType } from '../../../win32/constants.js';
import type { RawValue } from '../../registry/index.js';
import { UTF16 } from '../../registry/text.js';
import { decodeValue } from '../../registry/values.js';
import { onFailure, RouteKey } from '../keys.js';
import type { Route } from '../route.js';
import { textOf } from '../text.js';
import { checkSubKey, integerBytes, namesOf, rejected, routed } from './support.js';

const SUPPORTED_TYPES = ['REG_SZ', 'REG_EXPAND_SZ', 'REG_DWORD'] as const;

function rootOf(route: Route, hive: string): RouteKey {
  if (Object.hasOwn(PredefinedKey, hive))
    return new RouteKey(route, PredefinedKey[hive as keyof typeof PredefinedKey], Right.KEY_WOW64_64KEY);
  const error = new Error('The key does not map to an expected number value');
  throw rejected(
    route,
    error,
    `registry-js takes a root by its long name, such as HKEY.HKEY_CURRENT_USER, not ${hive}.`,
  );
}

function requireString(route: Route, argument: unknown, position: string): string {
  if (typeof argument === 'string') return argument;
  const error = new TypeError(`A string was expected for the ${position} argument, but wasn't received.`);
  throw rejected(route, error, `registry-js takes a string as its ${position} argument, not ${String(argument)}.`);
}

function pathOf(route: Route, subKey: unknown): string {
  return checkSubKey(route, requireString(route, subKey, 'second'));
}

/** A value of any other type leaves a hole in the list. */
function listOf(values: readonly RawValue[]): unknown[] {
  const list = Array<unknown>(values.length);
  for (const [index, value] of values.entries()) {
    const data = value.type === ValueType.REG_DWORD ? decodeValue(value) : textOf(value);
    if (data !== undefined) list[index] = { name: value.name, type: nameIn(ValueType, value.type), data };
  }
  return list;
}

const enumerateValues = routed((route, hive: string, subKey: unknown) =>
  onFailure(
    () => listOf(rootOf(route, hive).read(pathOf(route, subKey), (key) => key.values())),
    ({ status, functionName }) => {
      if (status === Status.ERROR_FILE_NOT_FOUND) return [];
      throw new Error(`${functionName.replace(/W$/, '')} failed - exit code: '${status}'`);
    },
  ),
);

const enumerateKeys = routed((route, hive: string, subKey?: unknown) =>
  onFailure(
    () => rootOf(route, hive).read(pathOf(route, subKey ?? ''), (key) => key.subkeyNames()),
    () => [],
  ),
);

const createKey = routed((route, hive: string, subKey: unknown) =>
  onFailure(
    () =>
      rootOf(route, hive)
        .create(pathOf(route, subKey), Right.KEY_READ)
        .use(() => true),
    () => false,
  ),
);

/** The data is a string even for a DWORD, and a string is stored without its terminator. */
const setValue = routed(
  (route, hive: string, subKey: unknown, valueName: unknown, typeName: string, content: unknown) => {
    const known = SUPPORTED_TYPES.find((supported) => supported === typeName);
    if (!known) return false;
    const [root, path] = [rootOf(route, hive), pathOf(route, subKey)];
    const [name, text] = [requireString(route, valueName, 'third'), requireString(route, content, 'fifth')];
    const data = known === 'REG_DWORD' ? integerBytes(text, 4) : UTF16.encode(text);
    return onFailure(
      () => {
        root.open(path, Right.KEY_WRITE).use((key) => key.set({ name, type: ValueType[known], data }));
        return true;
      },
      ({ status, functionName }) => {
        if (functionName === 'RegSetValueExW') return false;
        const missing = 'RegOpenKeyEx : cannot find the registrykey, error_code : ERROR_FILE_NOT_FOUND';
        // The package throws a TypeError, which `explore` would take for a slip of the program's.
        throw new Error(
          status === Status.ERROR_FILE_NOT_FOUND ? missing : `RegOpenKeyEx failed - exit code: '${status}'`,
        );
      },
    );
  },
);

function safe<Args extends unknown[]>(action: (...args: Args) => unknown, fallback: () => unknown) {
  return (...args: Args): unknown => {
    try {
      return action(...args);
    } catch {
      return fallback();
    }
  };
}

export const registryJs = {
  HKEY: namesOf(Object.keys(PredefinedKey)),
  RegistryValueType: namesOf(Object.keys(ValueType).filter((name) => !name.includes('RESOURCE'))),
  enumerateValues,
  enumerateKeys,
  createKey,
  setValue,
  enumerateValuesSafe: safe(enumerateValues, () => []),
  enumerateKeysSafe: safe(enumerateKeys, () => []),
  createKeySafe: safe(createKey, () => false),
  setValueSafe: safe(setValue, () => false),
};
