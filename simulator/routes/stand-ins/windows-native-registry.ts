/** windows-native-registry 3.2. A failure gives null or a status, and never throws. */
import { PredefinedKey, predefinedKeyOf, Right, ValueType } from '../../../win32/constants.js';
import type { RawValue } from '../../registry/index.js';
import { UTF16 } from '../../registry/text.js';
import { decodeValue } from '../../registry/values.js';
import { onFailure, RouteKey, type StatusError } from '../keys.js';
import type { Route } from '../route.js';
import { textOf } from '../text.js';
import { checkSubKey, enumOf, integerBytes, routed } from './support.js';

interface Entry {
  readonly name: string;
  readonly type: number;
  readonly value?: unknown;
}

/** `recover` answers for any raw function that fails. */
function atRoot<Result, Other>(
  route: Route,
  [root, path]: readonly unknown[],
  action: (root: RouteKey, path: string) => Result,
  recover: (error: StatusError) => Other | null,
): Result | Other | null {
  if (!predefinedKeyOf(Number(root))) {
    const problem = `windows-native-registry takes a root as a number, such as HK.CU, and finds nothing under ${String(root)}.`;
    route.report('no-invalid-argument', problem);
    return null;
  }
  return onFailure(() => action(new RouteKey(route, Number(root)), checkSubKey(route, String(path))), recover);
}

const statusUnlessUnopened = ({ status, functionName }: StatusError): number | null =>
  functionName === 'RegOpenKeyExW' ? null : status;

function entryOf(stored: RawValue): Entry {
  const { name, type, data } = stored;
  if (type === ValueType.REG_BINARY) return { name, type, value: [...data] };
  if (type === ValueType.REG_MULTI_SZ) return { name, type, value: decodeValue(stored) };
  if (type === ValueType.REG_DWORD) return { name, type, value: Buffer.concat([data], 4).readUInt32LE() };
  const value = textOf(stored);
  return value === undefined ? { name, type } : { name, type, value };
}

/** The types that it does not know are written empty. */
function bytesOf(type: number, value: unknown): Uint8Array {
  if (type === ValueType.REG_SZ || type === ValueType.REG_EXPAND_SZ) return UTF16.encode(`${String(value)}\0`);
  if (type === ValueType.REG_MULTI_SZ && Array.isArray(value))
    return UTF16.encode([...value.map(String), '\0'].join('\0'));
  return type === ValueType.REG_DWORD ? integerBytes(value, 4) : Buffer.of();
}

const getRegistryKey = routed((route, ...place: unknown[]) =>
  atRoot(
    route,
    place,
    (root, path) =>
      Object.fromEntries(root.read(path, (key) => key.values()).map((value) => [value.name, entryOf(value)])),
    () => null,
  ),
);

export const windowsNativeRegistry = {
  HK: enumOf({
    CR: PredefinedKey.HKEY_CLASSES_ROOT,
    CU: PredefinedKey.HKEY_CURRENT_USER,
    LM: PredefinedKey.HKEY_LOCAL_MACHINE,
    U: PredefinedKey.HKEY_USERS,
    PD: PredefinedKey.HKEY_PERFORMANCE_DATA,
    CC: PredefinedKey.HKEY_CURRENT_CONFIG,
    DD: PredefinedKey.HKEY_DYN_DATA,
  }),
  REG: enumOf(ValueType, 'REG_'),
  getRegistryKey,
  getRegistryValue(root: unknown, path: unknown, name: string): unknown {
    const entry = getRegistryKey(root, path)?.[name];
    return entry ? entry.value : null;
  },
  setRegistryValue: routed((route, hive: unknown, subKey: unknown, name: unknown, type: unknown, value: unknown) => {
    const stored = { name: String(name), type: Number(type) >>> 0, data: bytesOf(Number(type), value) };
    const write = (root: RouteKey, path: string): void =>
      root.open(path, Right.KEY_WRITE).use((key) => key.set(stored));
    return atRoot(route, [hive, subKey], write, statusUnlessUnopened) ?? null;
  }),
  listRegistrySubkeys: routed((route, ...place: unknown[]) =>
    atRoot(route, place, (root, path) => root.read(path, (key) => key.subkeyNames()), statusUnlessUnopened),
  ),
  createRegistryKey: routed((route, ...place: unknown[]) =>
    atRoot(route, place, (root, path) => root.create(path, Right.KEY_WRITE).use(() => null), statusUnlessUnopened),
  ),
  deleteRegistryKey: routed((route, ...place: unknown[]) => {
    const remove = (root: RouteKey, path: string): void => root.deleteTree(path);
    return atRoot(route, place, remove, () => null) ?? null;
  }),
};
