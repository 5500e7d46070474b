import { family, parameters, type ApiFunction, type Row } from '../api.js';
import { Right } from '../constants.js';

const OPENS = { operation: 'open', returns: 'key', ownership: 'collected' } as const;

const openKey: Row = {
  ...OPENS,
  parameters: parameters({
    key: 'key',
    sub_key: 'subKey',
    reserved: ['options', 0],
    access: ['access', Right.KEY_READ],
  }),
};

/** Python's `winreg`. Parameters have the names that keyword arguments use. */
export const WINREG = family(
  'winreg',
  {
    OpenKey: openKey,
    OpenKeyEx: openKey,
    CreateKey: { ...OPENS, entries: 'subkeys', parameters: parameters({ key: 'key', sub_key: 'subKey' }) },
    CreateKeyEx: {
      ...OPENS,
      entries: 'subkeys',
      parameters: parameters({
        key: 'key',
        sub_key: 'subKey',
        reserved: ['reserved', 0],
        access: ['access', Right.KEY_WRITE],
      }),
    },
    ConnectRegistry: { ...OPENS, parameters: parameters({ computer_name: 'machine', key: 'key' }) },
    CloseKey: { operation: 'close', failure: 'never', idempotent: true, parameters: parameters({ hkey: 'key' }) },
    Detach: {
      operation: 'open',
      returns: 'key',
      failure: 'never',
      advice: { close: 'A detached handle is not collected: pass it to `CloseKey` in a `finally`.' },
      parameters: parameters({ self: 'key' }),
    },
    QueryValue: {
      operation: 'read',
      returns: 'value',
      needs: Right.KEY_QUERY_VALUE,
      parameters: parameters({ key: 'key', sub_key: 'subKey' }),
    },
    QueryValueEx: {
      operation: 'read',
      reading: { unexpanded: true },
      returns: 'value',
      needs: Right.KEY_QUERY_VALUE,
      parameters: parameters({ key: 'key', name: 'valueName' }),
    },
    QueryInfoKey: { operation: 'describe', returns: 'value', parameters: parameters({ key: 'key' }) },
    QueryReflectionKey: { operation: 'describe', returns: 'value', parameters: parameters({ key: 'key' }) },
    EnumKey: {
      operation: 'enumerate',
      entries: 'subkeys',
      returns: 'name',
      needs: Right.KEY_ENUMERATE_SUB_KEYS,
      parameters: parameters({ key: 'key', index: 'index' }),
    },
    EnumValue: {
      operation: 'enumerate',
      entries: 'values',
      returns: 'name',
      needs: Right.KEY_QUERY_VALUE,
      parameters: parameters({ key: 'key', index: 'index' }),
    },
    SetValue: {
      operation: 'write',
      needs: Right.KEY_SET_VALUE,
      parameters: parameters({ key: 'key', sub_key: 'subKey', type: 'valueType', value: 'value' }),
    },
    SetValueEx: {
      operation: 'write',
      needs: Right.KEY_SET_VALUE,
      // Whatever `reserved` is, zero is passed on.
      parameters: parameters({
        key: 'key',
        value_name: 'valueName',
        reserved: 'number',
        type: 'valueType',
        value: 'value',
      }),
    },
    DeleteKey: { operation: 'delete', entries: 'subkeys', parameters: parameters({ key: 'key', sub_key: 'subKey' }) },
    DeleteKeyEx: {
      operation: 'delete',
      entries: 'subkeys',
      parameters: parameters({
        key: 'key',
        sub_key: 'subKey',
        access: ['view', Right.KEY_WOW64_64KEY],
        reserved: ['reserved', 0],
      }),
    },
    DeleteValue: {
      operation: 'delete',
      entries: 'values',
      needs: Right.KEY_SET_VALUE,
      parameters: parameters({ key: 'key', value: 'valueName' }),
    },
    FlushKey: { operation: 'other', parameters: parameters({ key: 'key' }) },
    SaveKey: { operation: 'other', parameters: parameters({ key: 'key', file_name: 'text' }) },
    LoadKey: { operation: 'other', parameters: parameters({ key: 'key', sub_key: 'subKey', file_name: 'text' }) },
    DisableReflectionKey: { operation: 'other', parameters: parameters({ key: 'key' }) },
    EnableReflectionKey: { operation: 'other', parameters: parameters({ key: 'key' }) },
  },
  {
    failure: 'throws',
    managesBuffers: true,
    fixedType: true,
    advice: {
      close: 'Open it in a `with` statement.',
      access: 'Ask for it in the fourth argument, `access`.',
    },
  },
);

const win32Open: Row = {
  ...OPENS,
  parameters: parameters({ key: 'key', subKey: 'subKey', reserved: ['options', 0], sam: ['access', Right.KEY_READ] }),
};

function like({ operation, parameters, returns, needs, entries, ownership }: ApiFunction): Row {
  return { operation, parameters, returns, needs, entries, ownership };
}

/** pywin32's `win32api`. Most of its functions are those of `winreg` under the names that Windows gives them. */
export const PYWIN32 = family(
  'win32api',
  {
    RegOpenKey: win32Open,
    RegOpenKeyEx: win32Open,
    RegCreateKey: like(WINREG.CreateKey),
    RegCreateKeyEx: {
      ...OPENS,
      entries: 'subkeys',
      parameters: parameters({ Key: 'key', SubKey: 'subKey', samDesired: 'access' }),
    },
    RegConnectRegistry: like(WINREG.ConnectRegistry),
    RegCloseKey: { ...like(WINREG.CloseKey), failure: 'never', idempotent: true },
    RegQueryValue: like(WINREG.QueryValue),
    RegQueryValueEx: like(WINREG.QueryValueEx),
    RegQueryInfoKey: like(WINREG.QueryInfoKey),
    RegEnumKey: like(WINREG.EnumKey),
    RegEnumValue: like(WINREG.EnumValue),
    RegSetValue: like(WINREG.SetValue),
    RegSetValueEx: like(WINREG.SetValueEx),
    RegDeleteKey: like(WINREG.DeleteKey),
    RegDeleteValue: like(WINREG.DeleteValue),
    RegFlushKey: like(WINREG.FlushKey),
  },
  { failure: 'throws', managesBuffers: true, fixedType: true, advice: { close: 'Call its `Close` in a `finally`.' } },
);
