/** native-reg. Its enums drop the prefixes of the Windows names. */
import { native, type Model } from '../../../analysis/machine.js';
import { constant, originOf, UNDEFINED, type Value } from '../../../analysis/values.js';
import type { ApiFunction } from '../../../win32/api.js';
import { WINDOWS_CONSTANTS } from '../../../win32/constants.js';
import { NATIVE_REG } from '../../../win32/wrappers/native-reg.js';
import { pure } from '../../shared/models.js';
import { FALSE, named, TRUE, type Models } from '../library/models.js';

const PREFIXES = new Map(
  Object.entries({
    HKEY: 'HKEY_',
    Access: 'KEY_',
    ValueType: 'REG_',
    GetValueFlags: 'RRF_',
    OpenKeyOptions: 'REG_OPTION_',
    CreateKeyOptions: 'REG_OPTION_',
  }),
);

const parse: Model = (machine, [value = UNDEFINED]) => {
  machine.dereference(value);
  return machine.derive(value);
};

/** A value whose name was listed a moment ago is there, but for a race. */
function lookup(row: ApiFunction): Model {
  const certain = native({ ...row, failure: 'never' });
  return (machine, args) => {
    const isListed = args.some((value) => originOf(value)?.call.request.api === NATIVE_REG.enumValueNames);
    return machine.call(isListed ? certain : native(row), args);
  };
}

const FUNCTIONS: Readonly<Record<string, Model>> = {
  closeKey: (machine, [key = UNDEFINED]) =>
    key.kind === 'constant' && !key.value ? UNDEFINED : machine.call(native(NATIVE_REG.closeKey), [key]),
  queryValue: lookup(NATIVE_REG.queryValue),
  queryValueRaw: lookup(NATIVE_REG.queryValueRaw),
  getValue: lookup(NATIVE_REG.getValue),
  getValueRaw: lookup(NATIVE_REG.getValueRaw),
  isHKEY: (machine, [key = UNDEFINED]) => machine.branch(key, (holds) => (holds ? TRUE : FALSE)),
  parseValue: (machine, [value = UNDEFINED]) => (value.kind === 'constant' ? value : machine.derive(value)),
  ...named('parseString parseMultiString', parse),
  ...named('formatString formatMultiString formatDWORD formatQWORD', pure),
};

export const NATIVE_REG_MODELS: Models = {
  externals: Object.fromEntries<Model | Value>([
    ...Object.values(NATIVE_REG).map((row) => [`native-reg.${row.name}`, native(row)] as const),
    ...Object.entries(FUNCTIONS).map(([name, model]) => [`native-reg.${name}`, model] as const),
  ]),
  external(path) {
    const [, group = '', name = ''] = /^native-reg\.(\w+)\.(\w+)$/.exec(path) ?? [];
    const prefix = PREFIXES.get(group);
    const value = prefix && (WINDOWS_CONSTANTS.get(prefix + name) ?? WINDOWS_CONSTANTS.get(name));
    return typeof value === 'number' ? constant(value) : undefined;
  },
};
