/** `wil::reg`, of the Windows Implementation Libraries. Most functions come twice: one throws, and one returns an HRESULT. */
import { family, parameters, type ApiFunction, type Row } from '../api.js';
import { Right, ValueType } from '../constants.js';

const { KEY_READ, KEY_WRITE, KEY_ALL_ACCESS, KEY_WOW64_64KEY, KEY_WOW64_32KEY } = Right;

/** The enumerators of `wil::reg::key_access`. */
export const KEY_ACCESS: ReadonlyMap<string, number> = new Map(
  Object.entries({ read: KEY_READ, write: KEY_WRITE, readwrite: KEY_ALL_ACCESS }).flatMap(([name, mask]) => [
    [name, mask],
    [`${name}64`, mask | KEY_WOW64_64KEY],
    [`${name}32`, mask | KEY_WOW64_32KEY],
  ]),
);

const KEY = { key: 'key', subKey: 'subKey' } as const;
const VALUE = { ...KEY, value_name: 'valueName' } as const;
const ACCESS = { access: ['access', KEY_READ] } as const;
const OPENS = {
  operation: 'open',
  ownership: 'scoped',
  advice: { access: 'Pass `wil::reg::key_access::readwrite` there.' },
} as const;
const READS = { operation: 'read', needs: Right.KEY_QUERY_VALUE, managesBuffers: true, fixedType: true } as const;
const CHANGES = { changes: true, needs: Right.KEY_SET_VALUE } as const;
const NO_THROW = { status: 'hresult' } as const;
const THROWS = { status: 'hresult', failure: 'throws' } as const;

function forEach(names: readonly string[], rowsOf: (name: string) => Record<string, Row>): Record<string, Row> {
  return Object.fromEntries(names.flatMap((name) => Object.entries(rowsOf(name))));
}

function twins(name: string, row: Row): Record<string, Row> {
  return { [name]: { ...row, ...THROWS }, [`${name}_nothrow`]: { ...row, ...NO_THROW } };
}

function opens(name: string): Record<string, Row> {
  const row = { ...OPENS, entries: name.startsWith('create') ? ('subkeys' as const) : undefined };
  return {
    [name]: { ...row, ...THROWS, returns: 'key', parameters: parameters({ ...KEY, ...ACCESS }) },
    [`${name}_nothrow`]: { ...row, ...NO_THROW, parameters: parameters({ ...KEY, hkey: 'newKey', ...ACCESS }) },
  };
}

function readsAndWrites(suffix: string): Record<string, Row> {
  const [get, set] = [`get_value${suffix}`, `set_value${suffix}`];
  const writes = suffix === '_string' ? ValueType.REG_SZ : undefined;
  const advice = { expand: 'Use `set_value_expanded_string`.' };
  return {
    [get]: { ...READS, ...THROWS, parameters: parameters(VALUE) },
    [`try_${get}`]: { ...READS, failure: 'never', parameters: parameters(VALUE) },
    [`${get}_nothrow`]: { ...READS, ...NO_THROW, parameters: parameters({ ...VALUE, return_value: 'structOut' }) },
    ...twins(set, {
      ...CHANGES,
      operation: 'write',
      writes,
      advice,
      parameters: parameters({ ...VALUE, data: 'value' }),
    }),
  };
}

/** A function with a `value_name` also has an overload without the `subKey`. */
export const WIL: Readonly<Record<string, ApiFunction>> = family(
  'wil',
  {
    ...forEach(['open_unique_key', 'open_shared_key', 'create_unique_key', 'create_shared_key'], opens),
    ...forEach(['', '_dword', '_qword', '_string', '_expanded_string', '_multistring'], readsAndWrites),
    ...twins('delete_value', { ...CHANGES, operation: 'delete', entries: 'values', parameters: parameters(VALUE) }),
    ...twins('delete_tree', { operation: 'delete', entries: 'subkeys', changes: true, parameters: parameters(KEY) }),
  },
  { text: 'wide' },
);
