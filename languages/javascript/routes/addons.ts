/** The synchronous addons: registry-js, @vscode/windows-registry, windows-native-registry and winreglib. */
import type { Machine, Model, Result } from '../../../analysis/machine.js';
import { constant, stringOf, UNDEFINED, Unknown, type Value } from '../../../analysis/state/values.js';
import type { ApiFunction } from '../../../win32/api.js';
import { HIVES } from '../../../win32/commands/reg.js';
import { PredefinedKey, Right, ValueType } from '../../../win32/constants.js';
import { NATIVE_REGISTRY, REGISTRY_JS, VSCODE_REGISTRY, WINREGLIB } from '../../../win32/wrappers/npm.js';
import type { Models } from '../library/models.js';
import { addressOf, asUndefined, hasFailed, request, rootNamed, typeOf } from './request.js';
import { versionOf } from './versions.js';

type Finish = (result: Value, machine: Machine) => Result;

/** `(hive, path, name?, type?, data?)`. */
function byHive(row: ApiFunction, view = 0, finish: Finish = (result) => result): Model {
  return (machine, [hive = UNDEFINED, subKey, valueName, type, value]) => {
    const takesNumbers = row.spelling?.hives === 'number';
    const key = takesNumbers && stringOf(hive) === undefined ? hive : rootNamed(machine, hive);
    const valueType = takesNumbers ? type : typeOf(machine, type);
    const roles = { hive, key, subKey, valueName, valueType, value, view: constant(view) };
    return request(machine, { row, roles }, (result) => finish(result, machine));
  };
}

/** Before 1.3.0 a missing string is an empty one. */
const orEmpty: Finish = (result, machine) => {
  const isOld = /^1\.[0-2]\./.test(versionOf('@vscode/windows-registry', machine.site.source.path) ?? '');
  return isOld && hasFailed(result) ? constant('') : asUndefined(result);
};

function throwing(row: ApiFunction): Model {
  return (machine, [path = UNDEFINED, valueName]) =>
    request(machine, { row, roles: { ...addressOf(machine, path), valueName } }, (result) =>
      hasFailed(result) ? machine.raise(new Unknown()) : result,
    );
}

const NATIVE_HIVES = { CR: HIVES.HKCR, CU: HIVES.HKCU, LM: HIVES.HKLM, U: HIVES.HKU, CC: HIVES.HKCC };

function membersOf<Item>(
  prefix: string,
  items: Readonly<Record<string, Item>>,
  make: (item: Item, name: string) => Model | Value,
) {
  return Object.fromEntries(Object.entries(items).map(([name, item]) => [prefix + name, make(item, name)]));
}

const registryJs = (row: ApiFunction): Model => byHive(row, Right.KEY_WOW64_64KEY);

export const ADDONS: Models = {
  externals: {
    ...membersOf('registry-js.', REGISTRY_JS, registryJs),
    ...Object.fromEntries(Object.values(REGISTRY_JS).map((row) => [`registry-js.${row.name}Safe`, registryJs(row)])),
    ...membersOf('registry-js.HKEY.', PredefinedKey, (_, name) => constant(name)),
    ...membersOf('registry-js.RegistryValueType.', ValueType, (_, name) => constant(name)),
    '@vscode/windows-registry.GetStringRegKey': byHive(VSCODE_REGISTRY.GetStringRegKey, 0, orEmpty),
    '@vscode/windows-registry.GetDWORDRegKey': byHive(VSCODE_REGISTRY.GetDWORDRegKey, 0, asUndefined),
    ...membersOf('windows-native-registry.', NATIVE_REGISTRY, (row) => byHive(row)),
    ...membersOf('windows-native-registry.HK.', NATIVE_HIVES, (name) => constant(PredefinedKey[name])),
    ...Object.fromEntries(
      Object.entries(ValueType).map(([name, type]) => [
        `windows-native-registry.${name.replace('_', '.')}`,
        constant(type),
      ]),
    ),
    ...membersOf('winreglib.', WINREGLIB, throwing),
  },
};
