/** native-reg 1.1. The program holds the keys itself, so the monitor follows them as it does koffi's. */
import assert from 'node:assert';
import { GetValueFlag, KeyOption, PredefinedKey, Right, Status, ValueType } from '../../../win32/constants.js';
import { SYSTEM_MESSAGES } from '../../koffi/messages.js';
import type { Argument, RawValue } from '../../registry/index.js';
import { asBuffer, UTF16 } from '../../registry/text.js';
import { onFailure, RouteKey } from '../keys.js';
import type { Route } from '../route.js';
import { textOf } from '../text.js';
import { checkSubKey, enumOf, integerBytes, routed } from './support.js';

type TypedBuffer = Buffer & { type: number };
type Name = string | null;

/** An open key, as the program gets it. */
class HKEY {
  constructor(readonly native: number) {}
}

function handOut(route: Route, { handle }: RouteKey): HKEY {
  route.routes.noteCollected(handle);
  return new HKEY(handle);
}

function isHKEY(candidate: unknown): candidate is HKEY | number {
  return (
    candidate instanceof HKEY || (typeof candidate === 'number' && candidate !== 0 && candidate === candidate >>> 0)
  );
}

function keyOf(route: Route, hkey: unknown): RouteKey {
  assert(isHKEY(hkey), 'The first argument must be a key.');
  return new RouteKey(route, typeof hkey === 'number' ? hkey : hkey.native);
}

function text(argument: unknown): string {
  assert(typeof argument === 'string', `${String(argument)} must be a string.`);
  return argument;
}

const nameOf = (argument: Name): string => (argument === null ? '' : text(argument));

/** A function that throws for a failure, except that it gives `missing`, if there is one, for what is not found. */
function native<Args extends unknown[], Result, Missing = never>(
  action: (route: Route, ...args: Args) => Result,
  missing?: Missing,
): (...args: Args) => Result | Missing {
  return routed((route, ...args: Args) =>
    onFailure(
      () => action(route, ...args),
      ({ status, functionName }) => {
        if (status === Status.ERROR_FILE_NOT_FOUND && missing !== undefined) return missing;
        if (status === Status.ERROR_INVALID_HANDLE && args[0] instanceof HKEY) throw new Error('HKEY already closed');
        throw Object.assign(new Error(SYSTEM_MESSAGES.get(status) ?? 'Unknown Error'), {
          code: 'Win32Error',
          errno: status,
          syscall: functionName,
        });
      },
    ),
  );
}

function deletion<Args extends unknown[]>(functionName: string, argumentsOf: (...args: Args) => Argument[]) {
  return native((route, hkey: unknown, ...args: Args) => {
    keyOf(route, hkey).call(functionName, ...argumentsOf(...args));
    return true;
  }, false);
}

function opening(method: 'open' | 'create') {
  return (route: Route, hkey: unknown, subKey: string, access: number, options = 0): HKEY => {
    assert(typeof access === 'number', 'The access mask must be a number.');
    return handOut(route, keyOf(route, hkey)[method](checkSubKey(route, text(subKey)), access, options));
  };
}

function typed({ type, data }: Omit<RawValue, 'name'>): TypedBuffer {
  return Object.assign(Buffer.from(data), { type });
}

const queryValueRaw = native((route, hkey: unknown, name: Name) => typed(keyOf(route, hkey).value(nameOf(name))), null);

const getValueRaw = native((route, hkey: unknown, subKey: Name, name: Name, given: number = 0) => {
  const key = keyOf(route, hkey);
  const hasView = given & (GetValueFlag.RRF_SUBKEY_WOW6464KEY | GetValueFlag.RRF_SUBKEY_WOW6432KEY);
  const view = route.view && !hasView ? GetValueFlag.RRF_SUBKEY_WOW6432KEY : 0;
  const flags = given | view | (given & GetValueFlag.RRF_RT_ANY ? 0 : GetValueFlag.RRF_RT_ANY);
  const [path, valueName] = [checkSubKey(route, nameOf(subKey)), nameOf(name)];
  const value = key.fill((type, data, size) => key.call('RegGetValueW', path, valueName, flags, type, data, size));
  // The size of a string that has shrunk by expansion may still be that of the stored one.
  const string = textOf(value);
  return typed(string === undefined ? value : { ...value, data: formatString(string) });
}, null);

const setValueRaw = native((route, hkey: unknown, name: Name, type: number, data: Buffer) => {
  assert(typeof type === 'number' && Buffer.isBuffer(data), 'A value needs a numeric type and a Buffer.');
  keyOf(route, hkey).set({ name: nameOf(name), type, data });
});

const parseString = (bytes: Buffer): string => UTF16.decode(bytes).replace(/\0$/, '');
const parseMultiString = (bytes: Buffer): string[] => parseString(bytes).replace(/\0$/, '').split('\0');

const PARSERS: Partial<Record<number, (bytes: Buffer) => unknown>> = {
  [ValueType.REG_SZ]: parseString,
  [ValueType.REG_EXPAND_SZ]: parseString,
  [ValueType.REG_MULTI_SZ]: parseMultiString,
  [ValueType.REG_BINARY]: (bytes) => bytes,
  [ValueType.REG_DWORD]: (bytes) => bytes.readUInt32LE(),
  [ValueType.REG_DWORD_BIG_ENDIAN]: (bytes) => bytes.readUInt32BE(),
  [ValueType.REG_QWORD]: (bytes) => bytes.readBigUInt64LE(),
};

function parseValue(value: TypedBuffer | null): unknown {
  if (value === null) return null;
  return (PARSERS[value.type] ?? assert.fail(`Unhandled reg value type: ${value.type}`))(value);
}

const formatString = (value: string): Buffer => asBuffer(UTF16.encode(`${value}\0`));
const formatMultiString = (values: readonly string[]): Buffer => formatString(`${values.join('\0')}\0`);
const formatQWORD = (value: number | bigint): Buffer => integerBytes(value, 8);

function formatDWORD(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

function setter<Data>(type: number, format: (data: Data) => Buffer) {
  return (hkey: unknown, name: Name, data: Data): void => setValueRaw(hkey, name, type, format(data));
}

export const nativeReg = {
  HKEY: enumOf(PredefinedKey, 'HKEY_'),
  HKCR: PredefinedKey.HKEY_CLASSES_ROOT,
  HKCU: PredefinedKey.HKEY_CURRENT_USER,
  HKLM: PredefinedKey.HKEY_LOCAL_MACHINE,
  HKU: PredefinedKey.HKEY_USERS,
  Access: { ...enumOf({ DELETE: Right.DELETE }), ...enumOf(Right, 'KEY_') },
  ValueType: enumOf(ValueType, 'REG_'),
  CreateKeyOptions: enumOf(KeyOption, 'REG_OPTION_'),
  OpenKeyOptions: enumOf({ OPEN_LINK: KeyOption.REG_OPTION_OPEN_LINK }),
  GetValueFlags: { ...enumOf(GetValueFlag, 'RRF_'), ...enumOf({ NO_EXPAND: GetValueFlag.RRF_NOEXPAND }) },
  isHKEY,

  openKey: native(opening('open'), null),
  createKey: native(opening('create')),
  openCurrentUser: native((route, access: number = Right.KEY_ALL_ACCESS) =>
    handOut(
      route,
      new RouteKey(route, 0).obtain('RegOpenCurrentUser', (cell) => [access, cell]),
    ),
  ),
  loadAppKey: native((route, file: string, access: number) =>
    handOut(
      route,
      new RouteKey(route, 0).obtain('RegLoadAppKeyW', (cell) => [text(file), cell, access, 0, 0]),
    ),
  ),
  closeKey: native((route, hkey: unknown) => {
    if (hkey !== null && hkey !== undefined) keyOf(route, hkey).call('RegCloseKey');
  }),
  enumKeyNames: native((route, hkey: unknown) => keyOf(route, hkey).subkeyNames()),
  enumValueNames: native((route, hkey: unknown) => Array.from(keyOf(route, hkey).values(), ({ name }) => name)),
  renameKey: native((route, hkey: unknown, subKey: Name, name: string) =>
    keyOf(route, hkey).call('RegRenameKey', nameOf(subKey) || null, text(name)),
  ),
  copyTree: native((route, source: unknown, subKey: Name, target: unknown) =>
    keyOf(route, source).call('RegCopyTreeW', nameOf(subKey) || null, keyOf(route, target).handle),
  ),
  deleteKey: deletion('RegDeleteKeyW', (subKey: string) => [text(subKey)]),
  deleteTree: deletion('RegDeleteTreeW', (subKey: Name) => [nameOf(subKey) || null]),
  deleteValue: deletion('RegDeleteValueW', (name: Name) => [nameOf(name)]),
  deleteKeyValue: deletion('RegDeleteKeyValueW', (subKey: string, name: string) => [text(subKey), text(name)]),

  queryValueRaw,
  getValueRaw,
  queryValue: (...args: Parameters<typeof queryValueRaw>): unknown => parseValue(queryValueRaw(...args)),
  getValue: (...args: Parameters<typeof getValueRaw>): unknown => parseValue(getValueRaw(...args)),
  parseValue,
  parseString,
  parseMultiString,

  setValueRaw,
  setValueSZ: setter(ValueType.REG_SZ, formatString),
  setValueEXPAND_SZ: setter(ValueType.REG_EXPAND_SZ, formatString),
  setValueMULTI_SZ: setter(ValueType.REG_MULTI_SZ, formatMultiString),
  setValueDWORD: setter(ValueType.REG_DWORD, formatDWORD),
  setValueQWORD: setter(ValueType.REG_QWORD, formatQWORD),
  formatString,
  formatMultiString,
  formatDWORD,
  formatQWORD,
};
