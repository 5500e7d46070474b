/** Maps the overloads of RegistryKey and Registry to their rows. */
import { native, type Machine, type Model, type Result } from '../../../analysis/machine.js';
import { constant, numberOf, stringOf, UNDEFINED, type Value } from '../../../analysis/state/values.js';
import type { ApiFunction } from '../../../win32/api.js';
import { predefinedKeyOf, Right } from '../../../win32/constants.js';
import { DOTNET, isPermanentKey, WRITABLE } from '../../../win32/wrappers/dotnet.js';
import { inert } from '../../shared/models.js';
import { dereferenced, instance, isNullValue, kept } from './core.js';
import type { Member } from './index.js';

interface KeyMethod {
  /** The names of the parameters that every overload begins with. */
  readonly first: readonly string[];
  readonly returns?: string;
  /** `exists`: the program has made sure of what it asks for. */
  model(exists: boolean): Model;
}

/** The same calls where they cannot give null. */
const CERTAIN = {
  OpenSubKey: { ...DOTNET.OpenSubKey, failure: 'never' },
  GetValue: { ...DOTNET.GetValue, failure: 'never' },
  'Registry.GetValue': { ...DOTNET['Registry.GetValue'], failure: 'never' },
} as const;

const READ = constant(Right.KEY_READ);
const READ_WRITE = constant(Right.KEY_READ | Right.KEY_WRITE);

function run(machine: Machine, row: ApiFunction, args: readonly Value[]): Result {
  machine.keep(...args.slice(row.parameters.length));
  return machine.call(native(row), args.slice(0, row.parameters.length));
}

function plain(row: ApiFunction, first: readonly string[], returns?: string): KeyMethod {
  return { first, returns, model: () => instance((machine, args) => run(machine, row, args)) };
}

/** `mode` is a truth value, a RegistryKeyPermissionCheck or RegistryRights. */
function maskOf(machine: Machine, usual: Value, mode: Value | undefined, rights?: Value): Value {
  const given = rights ?? mode;
  if (!given) return usual;
  if (given.kind !== 'constant') return machine.derive();
  // With RegistryRights, whether the key counts as writable is another matter than its mask.
  if (typeof given.value === 'number') return constant(given.value | WRITABLE);
  if (given.value === 'Default') return usual;
  return given.value === true || given.value === 'ReadWriteSubTree' ? READ_WRITE : READ;
}

function isPredefined(key: Value): boolean {
  return predefinedKeyOf(numberOf(key) ?? 0) !== undefined;
}

const openSubKey = (exists: boolean) =>
  instance((machine, [key = UNDEFINED, name = UNDEFINED, mode, rights]) => {
    const path = stringOf(name);
    const isThere = exists || path === '' || (path !== undefined && isPredefined(key) && isPermanentKey(path));
    return run(machine, (isThere ? CERTAIN : DOTNET).OpenSubKey, [key, name, maskOf(machine, READ, mode, rights)]);
  });

const createSubKey = instance((machine, [key = UNDEFINED, name = UNDEFINED, mode]) =>
  run(machine, DOTNET.CreateSubKey, [key, name, maskOf(machine, READ_WRITE, mode)]),
);

const getValue = (exists: boolean) =>
  instance((machine, args) => {
    const hasDefault = args[2] !== undefined && !isNullValue(args[2]);
    return run(machine, (exists || hasDefault ? CERTAIN : DOTNET).GetValue, args);
  });

/** The default stands in for a missing value only: a missing key gives null. */
const getValueByPath =
  (exists: boolean): Model =>
  (machine, args) => {
    const path = /^HKEY_\w+\\?(.*)/is.exec(stringOf(args[0]) ?? '')?.[1];
    const isThere = exists || (path !== undefined && isPermanentKey(path) && !isNullValue(args[2]));
    return run(machine, (isThere ? CERTAIN : DOTNET)['Registry.GetValue'], args);
  };

function closed(row: ApiFunction, isKey: boolean): Model {
  return (machine, [key = UNDEFINED]) => {
    if (key.kind === 'constant') return UNDEFINED;
    return isKey || machine.openerOf(key) ? run(machine, row, [key]) : kept(machine, [key]);
  };
}

/** Dispose, on a RegistryKey, on a safe handle, or on anything else. */
export const disposed = (isKey: boolean): Model => closed(DOTNET.Dispose, isKey);

/** A base key is a predefined one under another name, and disposing of it does nothing. */
const openBaseKey: Model = (machine, [hive]) => (hive?.kind === 'constant' ? hive : machine.derive());

/** The new object closes the handle, and takes itself to be writable. */
const fromHandle: Model = (machine, args) => {
  machine.use(...args);
  machine.keep(...args);
  return machine.derive();
};

/** A handle that it does not own stays the program's to close. One that is null is never closed. */
export const newSafeHandle: Model = (machine, [handle, owns]) => {
  if (!handle || numberOf(owns) === 0) return machine.derive();
  machine.keep(handle);
  return handle;
};

export const KEY_METHODS: ReadonlyMap<string, KeyMethod> = new Map(
  Object.entries<KeyMethod>({
    OpenSubKey: { first: ['name'], returns: 'RegistryKey', model: openSubKey },
    CreateSubKey: { first: ['subkey'], returns: 'RegistryKey', model: () => createSubKey },
    GetValue: { first: ['name'], returns: 'object', model: getValue },
    GetValueKind: plain(DOTNET.GetValueKind, ['name']),
    GetValueNames: plain(DOTNET.GetValueNames, [], 'string[]'),
    GetSubKeyNames: plain(DOTNET.GetSubKeyNames, [], 'string[]'),
    GetAccessControl: plain(DOTNET.GetAccessControl, []),
    SetAccessControl: plain(DOTNET.SetAccessControl, []),
    SetValue: plain(DOTNET.SetValue, ['name', 'value']),
    DeleteValue: plain(DOTNET.DeleteValue, ['name']),
    DeleteSubKey: plain(DOTNET.DeleteSubKey, ['subkey']),
    DeleteSubKeyTree: plain(DOTNET.DeleteSubKeyTree, ['subkey']),
    Flush: { first: [], model: () => instance(inert) },
    Close: { first: [], model: () => instance(closed(DOTNET.Close, true)) },
    Dispose: { first: [], model: () => instance(disposed(true)) },
  }),
);

export const KEY_PROPERTIES: ReadonlyMap<string, Member> = new Map(
  Object.entries<Member>({
    Name: { model: plain(DOTNET.Name, []).model(true), returns: 'string' },
    SubKeyCount: { model: plain(DOTNET.SubKeyCount, []).model(true), returns: 'int' },
    ValueCount: { model: plain(DOTNET.ValueCount, []).model(true), returns: 'int' },
    View: { model: instance(inert) },
    Handle: { model: dereferenced, returns: 'SafeRegistryHandle' },
  }),
);

export const REGISTRY_METHODS: ReadonlyMap<string, KeyMethod> = new Map(
  Object.entries<KeyMethod>({
    'Registry.GetValue': { first: ['keyName', 'valueName', 'defaultValue'], returns: 'object', model: getValueByPath },
    'RegistryKey.OpenBaseKey': { first: ['hKey'], returns: 'RegistryKey', model: () => openBaseKey },
    'RegistryKey.FromHandle': { first: ['handle'], returns: 'RegistryKey', model: () => fromHandle },
    'RegistryKey.OpenRemoteBaseKey': {
      first: ['hKey', 'machineName'],
      returns: 'RegistryKey',
      model: () => (machine, args) => run(machine, DOTNET.OpenRemoteBaseKey, args),
    },
  }),
);
