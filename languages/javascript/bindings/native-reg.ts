/** native-reg. Its enums drop the prefixes of the Windows names. */
import { native, type Model } from '../../../analysis/machine.js';
import { constant, UNDEFINED, type Value } from '../../../analysis/state/values.js';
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

const FUNCTIONS: Readonly<Record<string, Model>> = {
  closeKey: (machine, [key = UNDEFINED]) =>
    key.kind === 'constant' && !key.value ? UNDEFINED : machine.call(native(NATIVE_REG.closeKey), [key]),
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
