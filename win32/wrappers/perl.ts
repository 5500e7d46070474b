import { ADVAPI32 } from '../advapi32.js';
import { family, parameters, type ApiFunction } from '../api.js';
import { Right } from '../constants.js';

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
  returns: 'key',
  ownership: 'scoped',
  allowsLeadingBackslash: true,
  advice: { access: 'Add it to the `Access` option.' },
  parameters: parameters({ parent: 'key', path: 'text', Access: 'access' }),
} as const;

const ON_KEY = parameters({ key: 'key' });
const ON_VALUE = parameters({ key: 'key', name: 'valueName' });

/** Win32::TieRegistry. A key is closed when the last reference to it goes. */
export const TIE_REGISTRY = family(
  'Win32::TieRegistry',
  {
    Open: OPENS,
    new: OPENS,
    CreateKey: OPENS,
    Connect: OPENS,
    FETCH: OPENS,
    GetValue: { operation: 'read', needs: Right.KEY_QUERY_VALUE, parameters: ON_VALUE },
    SetValue: { operation: 'write', failure: 'false', changes: true, needs: Right.KEY_SET_VALUE, parameters: ON_VALUE },
    STORE: { operation: 'write', needs: Right.KEY_SET_VALUE, parameters: ON_VALUE },
    DELETE: { operation: 'write', needs: Right.KEY_SET_VALUE, parameters: ON_VALUE },
    ValueNames: { operation: 'describe', needs: Right.KEY_QUERY_VALUE, parameters: ON_KEY },
    SubKeyNames: { operation: 'describe', needs: Right.KEY_ENUMERATE_SUB_KEYS, parameters: ON_KEY },
  },
  { failure: 'never', managesBuffers: true, fixedType: true, terminates: true },
);
