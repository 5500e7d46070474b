import { family, parameters, type Row } from '../api.js';
import { Right, ValueType } from '../constants.js';

/** Win32::Registry leaves the standard rights, such as DELETE, out of its KEY_ALL_ACCESS. */
export const RUBY_ALL_ACCESS = Right.KEY_READ | Right.KEY_WRITE | Right.KEY_CREATE_LINK;

const opens = (access: number): Row => ({
  operation: 'open',
  returns: 'key',
  ownership: 'collected',
  parameters: parameters({ self: 'key', subkey: 'subKey', desired: ['access', access], opt: ['options', 0] }),
});

/** One turn of the method's loop, which ends quietly on any error. */
const enumerates = (entries: 'subkeys' | 'values'): Row => ({
  operation: 'enumerate',
  entries,
  returns: 'name',
  failure: 'null',
  needs: entries === 'subkeys' ? Right.KEY_ENUMERATE_SUB_KEYS : Right.KEY_QUERY_VALUE,
  parameters: parameters({ self: 'key', index: 'index' }),
});

const NAMED = parameters({ self: 'key', name: 'valueName' });
const read: Row = { operation: 'read', returns: 'value', needs: Right.KEY_QUERY_VALUE, parameters: NAMED };
const write: Row = { operation: 'write', needs: Right.KEY_SET_VALUE, parameters: NAMED };
const writeString: Row = {
  ...write,
  writes: ValueType.REG_SZ,
  parameters: parameters({ self: 'key', name: 'valueName', data: 'value' }),
};
const deleteValue: Row = { operation: 'delete', entries: 'values', needs: Right.KEY_SET_VALUE, parameters: NAMED };
const describe: Row = { operation: 'describe', returns: 'value', parameters: parameters({ self: 'key' }) };

/** The methods of Ruby's Win32::Registry. */
export const RUBY_REGISTRY = family(
  'Win32::Registry',
  {
    open: opens(Right.KEY_READ),
    create: { ...opens(RUBY_ALL_ACCESS), entries: 'subkeys' },
    close: { operation: 'close', failure: 'never', parameters: parameters({ self: 'key' }) },
    '[]': read,
    read: { ...read, tellsType: true },
    read_s: { ...read, reads: ValueType.REG_SZ },
    read_s_expand: { ...read, reads: ValueType.REG_EXPAND_SZ },
    read_i: { ...read, reads: ValueType.REG_DWORD },
    read_bin: read,
    '[]=': writeString,
    write: { ...write, parameters: parameters({ self: 'key', name: 'valueName', type: 'valueType', data: 'value' }) },
    write_s: writeString,
    write_i: write,
    write_bin: write,
    delete: deleteValue,
    delete_value: deleteValue,
    delete_key: { operation: 'delete', entries: 'subkeys', parameters: parameters({ self: 'key', name: 'subKey' }) },
    each_key: enumerates('subkeys'),
    keys: enumerates('subkeys'),
    each_value: enumerates('values'),
    each: enumerates('values'),
    values: enumerates('values'),
    info: describe,
    num_keys: describe,
    num_values: describe,
    max_key_length: describe,
    max_value_name_length: describe,
    max_value_length: describe,
    descriptor_length: describe,
    wtime: describe,
    flush: { operation: 'other', parameters: parameters({ self: 'key' }) },
  },
  {
    failure: 'throws',
    managesBuffers: true,
    fixedType: true,
    advice: {
      close: 'Give the call a block, which closes the key.',
      expand: 'Pass REG_EXPAND_SZ to `write`.',
      access: 'Ask for it in the argument after the path.',
    },
  },
);
