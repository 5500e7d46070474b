import { family, parameters, type Row } from '../api.js';
import { Right, ValueType } from '../constants.js';

const lookup: Omit<Row, 'parameters'> = {
  operation: 'read',
  needs: Right.KEY_QUERY_VALUE,
  failure: 'null',
  returns: 'value',
};
const query: Row = { ...lookup, parameters: parameters({ hkey: 'key', valueName: 'valueName' }) };
const get: Row = {
  ...lookup,
  parameters: parameters({ hkey: 'key', subKey: 'subKey', valueName: 'valueName', flags: ['restriction', 0] }),
};
const set: Row = {
  operation: 'write',
  needs: Right.KEY_SET_VALUE,
  parameters: parameters({ hkey: 'key', valueName: 'valueName', value: 'value' }),
};
const deleteSubKey: Row = {
  operation: 'delete',
  entries: 'subkeys',
  parameters: parameters({ hkey: 'key', subKey: 'subKey' }),
};

/** The npm package native-reg. What is missing gives null; any other failure throws. */
export const NATIVE_REG = family(
  'native-reg',
  {
    openKey: {
      operation: 'open',
      failure: 'null',
      returns: 'key',
      parameters: parameters({ hkey: 'key', subKey: 'subKey', access: 'access', options: ['options', 0] }),
    },
    createKey: {
      operation: 'open',
      entries: 'subkeys',
      returns: 'key',
      parameters: parameters({ hkey: 'key', subKey: 'subKey', access: 'access', options: ['options', 0] }),
    },
    openCurrentUser: {
      operation: 'open',
      returns: 'key',
      parameters: parameters({ access: ['access', Right.KEY_ALL_ACCESS] }),
    },
    loadAppKey: {
      operation: 'open',
      returns: 'key',
      parameters: parameters({ file: 'text', access: 'access' }),
    },
    closeKey: { operation: 'close', failure: 'never', parameters: parameters({ hkey: 'key' }) },
    enumKeyNames: {
      operation: 'other',
      listsNames: true,
      needs: Right.KEY_ENUMERATE_SUB_KEYS | Right.KEY_QUERY_VALUE,
      returns: 'value',
      parameters: parameters({ hkey: 'key' }),
    },
    enumValueNames: {
      operation: 'other',
      listsNames: true,
      needs: Right.KEY_QUERY_VALUE,
      returns: 'value',
      parameters: parameters({ hkey: 'key' }),
    },
    queryValue: query,
    queryValueRaw: query,
    getValue: get,
    getValueRaw: get,
    setValueSZ: { ...set, writes: ValueType.REG_SZ, advice: { expand: 'Use setValueEXPAND_SZ.' } },
    setValueEXPAND_SZ: { ...set, writes: ValueType.REG_EXPAND_SZ },
    setValueMULTI_SZ: set,
    setValueDWORD: set,
    setValueQWORD: set,
    setValueRaw: {
      ...set,
      parameters: parameters({ hkey: 'key', valueName: 'valueName', valueType: 'valueType', data: 'value' }),
    },
    deleteKey: deleteSubKey,
    deleteTree: deleteSubKey,
    deleteValue: {
      operation: 'delete',
      entries: 'values',
      needs: Right.KEY_SET_VALUE,
      parameters: parameters({ hkey: 'key', valueName: 'valueName' }),
    },
    deleteKeyValue: {
      operation: 'delete',
      parameters: parameters({ hkey: 'key', subKey: 'subKey', valueName: 'valueName' }),
    },
    renameKey: { operation: 'other', parameters: parameters({ hkey: 'key', subKey: 'subKey', newSubKey: 'text' }) },
    copyTree: {
      operation: 'other',
      parameters: parameters({ hkeySrc: 'key', subKey: 'subKey', hkeyDest: 'otherKey' }),
    },
  },
  {
    failure: 'throws',
    ownership: 'collected',
    managesBuffers: true,
    fixedType: true,
    advice: { close: 'Call `closeKey` in a `finally`.' },
  },
);
