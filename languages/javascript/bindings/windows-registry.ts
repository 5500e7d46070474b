/** windows-registry. A `Key` object stands for its handle. */
import { native, type Model } from '../../../analysis/machine.js';
import { UNDEFINED, type Value } from '../../../analysis/state/values.js';
import type { ApiFunction } from '../../../win32/api.js';
import { WINDOWS_REGISTRY } from '../../../win32/wrappers/windows-registry.js';
import type { Models } from '../library/models.js';

const { Key, openSubKey, close, getValue, setValue, deleteValue, deleteKey, createSubKey } = WINDOWS_REGISTRY;

function method(row: ApiFunction, then?: Model): Model {
  return (machine, args, key) => {
    if (!key || machine.openerOf(key)?.library !== row.library) return undefined;
    const given = [key, ...args].slice(0, row.parameters.length);
    return machine.call(native(row), given, then && (() => then(machine, [], key) ?? UNDEFINED));
  };
}

/** The `Key` that `createSubKey` returns shares its parent's handle, so closing either closes the parent. */
const shareHandle: Model = (machine, _args, parent = UNDEFINED) => {
  machine.keep(parent);
  return machine.derive();
};

const FUNCTIONS: Readonly<Record<string, ApiFunction>> = {
  openKeyFromPredefined: Key,
  openKeyFromKeyObject: openSubKey,
  queryValueForKeyObject: getValue,
  setValueForKeyObject: setValue,
  createKey: createSubKey,
  deleteKey,
  deleteValue,
  closeKey: close,
};

export const WINDOWS_REGISTRY_MODELS: Models = {
  externals: {
    // With two arguments it wraps a handle that is open already.
    'windows-registry.Key': (machine, args) => (args.length === 3 ? machine.call(native(Key), args) : undefined),
    ...Object.fromEntries(
      Object.entries(FUNCTIONS).map(([name, row]): [string, Value] => [
        `windows-registry.registry.${name}`,
        { ...native(row), name },
      ]),
    ),
  },
  methods: {
    ...Object.fromEntries(
      [openSubKey, close, getValue, setValue, deleteValue, deleteKey].map((row) => [row.name, method(row)]),
    ),
    createSubKey: method(createSubKey, shareHandle),
  },
};
