import { family, parameters, type Row } from '../api.js';
import { Right } from '../constants.js';

const open: Row = {
  operation: 'open',
  returns: 'key',
  parameters: parameters({ key: 'key', subKeyName: 'subKey', accessLevel: 'access' }),
};

/** The npm package windows-registry: the methods of its `Key`, with the key as the first parameter. */
export const WINDOWS_REGISTRY = family(
  'windows-registry',
  {
    Key: open,
    openSubKey: open,
    close: { operation: 'close', failure: 'never', parameters: parameters({ key: 'key' }) },
    getValue: {
      operation: 'read',
      needs: Right.KEY_QUERY_VALUE,
      returns: 'value',
      parameters: parameters({ key: 'key', valueName: 'valueName' }),
    },
    setValue: {
      operation: 'write',
      needs: Right.KEY_SET_VALUE,
      parameters: parameters({ key: 'key', valueName: 'valueName', valueType: 'valueType', value: 'value' }),
    },
    deleteValue: {
      operation: 'delete',
      entries: 'values',
      needs: Right.KEY_SET_VALUE,
      parameters: parameters({ key: 'key', value: 'valueName' }),
    },
    deleteKey: { operation: 'delete', parameters: parameters({ key: 'key', subKeyName: ['subKey', null] }) },
    // The package keeps the handle that it creates to itself.
    createSubKey: {
      operation: 'other',
      parameters: parameters({ key: 'key', subKeyName: 'subKey', accessLevel: 'number' }),
    },
  },
  { failure: 'throws', managesBuffers: true, fixedType: true, advice: { close: 'Call its `close()` in a `finally`.' } },
);
