import { ADVAPI32 } from '../advapi32.js';
import { family, parameters, type ApiFunction } from '../api.js';
import { PredefinedKey, Right, ValueType } from '../constants.js';

const EXPORTED = [
  'RegCloseKey',
  'RegConnectRegistry',
  'RegCreateKey',
  'RegCreateKeyEx',
  'RegDeleteKey',
  'RegDeleteValue',
  'RegEnumKey',
  'RegEnumKeyEx',
  'RegEnumValue',
  'RegFlushKey',
  'RegGetKeySecurity',
  'RegLoadKey',
  'RegNotifyChangeKeyValue',
  'RegOpenKey',
  'RegOpenKeyEx',
  'RegQueryInfoKey',
  'RegQueryMultipleValues',
  'RegQueryValue',
  'RegQueryValueEx',
  'RegReplaceKey',
  'RegRestoreKey',
  'RegSaveKey',
  'RegSetKeySecurity',
  'RegSetValue',
  'RegSetValueEx',
  'RegUnLoadKey',
] as const;

/** Win32API::Registry: the functions of advapi32, true on success. Buffers grow by themselves. */
export const WIN32API_REGISTRY: readonly ApiFunction[] = EXPORTED.map((name) => ({
  ...ADVAPI32[name],
  library: 'Win32API::Registry',
  failure: 'false',
  managesBuffers: true,
  terminates: true,
}));

const OPENS = {
  operation: 'open',
  failure: 'null',
  nullIfDenied: true,
  returns: 'key',
  ownership: 'scoped',
  allowsLeadingBackslash: true,
  advice: { access: 'Add it to the `Access` option.', readOnly: 'Open it with `{ Access => KEY_READ }`.' },
  parameters: parameters({ parent: 'key', path: 'subKey', Access: 'access' }),
} as const;

const ON_KEY = parameters({ key: 'key' });
const ON_VALUE = parameters({ key: 'key', name: 'valueName' });
const LISTS = { operation: 'describe', listsNames: true, returns: 'value' } as const;
const WRITES = {
  operation: 'write',
  needs: Right.KEY_SET_VALUE,
  writes: ValueType.REG_SZ,
  advice: { expand: "Give the type 'REG_EXPAND_SZ' after the data." },
  parameters: parameters({ key: 'key', name: 'valueName', data: 'value', type: 'valueType' }),
} as const;

/** The names that a path may begin with, besides those of Windows. */
export const TIED_HIVES: ReadonlyMap<string, number> = new Map([
  ['Classes', PredefinedKey.HKEY_CLASSES_ROOT],
  ['CUser', PredefinedKey.HKEY_CURRENT_USER],
  ['LMachine', PredefinedKey.HKEY_LOCAL_MACHINE],
  ['Users', PredefinedKey.HKEY_USERS],
  ['CConfig', PredefinedKey.HKEY_CURRENT_CONFIG],
]);

/** Win32::TieRegistry. A key is closed when the last reference to it goes. */
export const TIE_REGISTRY = family(
  'Win32::TieRegistry',
  {
    Open: OPENS,
    new: OPENS,
    CreateKey: { ...OPENS, entries: 'subkeys' },
    Connect: OPENS,
    FETCH: OPENS,
    GetValue: { operation: 'read', needs: Right.KEY_QUERY_VALUE, parameters: ON_VALUE },
    SetValue: { ...WRITES, failure: 'false', changes: true },
    STORE: WRITES,
    STORE_KEY: {
      operation: 'write',
      allowsLeadingBackslash: true,
      parameters: parameters({ key: 'key', path: 'subKey' }),
    },
    KEYS: { ...LISTS, entries: 'subkeys', parameters: ON_KEY },
    DELETE: { operation: 'write', needs: Right.KEY_SET_VALUE, parameters: ON_VALUE },
    ValueNames: { ...LISTS, entries: 'values', needs: Right.KEY_QUERY_VALUE, parameters: ON_KEY },
    SubKeyNames: { ...LISTS, entries: 'subkeys', needs: Right.KEY_ENUMERATE_SUB_KEYS, parameters: ON_KEY },
  },
  { failure: 'never', managesBuffers: true, fixedType: true, terminates: true },
);
