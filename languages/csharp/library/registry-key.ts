/** Maps the overloads of RegistryKey and Registry to their rows. */
import { openOf } from '../../../analysis/interpret/location.js';
import { native, type Machine, type Model, type Result } from '../../../analysis/machine.js';
import { constant, numberOf, stringOf, UNDEFINED, ZERO, type Value } from '../../../analysis/state/values.js';
import type { ApiFunction } from '../../../win32/api.js';
import { PredefinedKey, Right, ValueType } from '../../../win32/constants.js';
import { DOTNET, WRITABLE } from '../../../win32/wrappers/dotnet.js';
import { remember } from '../../shared/maps.js';
import { consumeAndKeep, inert } from '../../shared/models.js';
import { isText } from '../../shared/text.js';
import type { Type } from '../syntax/types.js';
import { valueTypeOf } from './casts.js';
import { dereferenced, instance, isNullValue, kept } from './core.js';
import type { Member } from './index.js';

/** What the code of a call tells beside its values. */
export interface CallForm {
  /** Those of the arguments, in the order of the parameters. */
  readonly types: readonly Type[];
  /** The result is not stored, but has a member taken of it at once. */
  readonly isChained: boolean;
}

interface KeyMethod {
  /** The names of the parameters that every overload begins with. */
  readonly first: readonly string[];
  readonly returns?: string;
  model(form: CallForm): Model;
}

const READ = constant(Right.KEY_READ);
const READ_WRITE = constant(Right.KEY_READ | Right.KEY_WRITE);
const WRITING_RIGHTS = Right.KEY_SET_VALUE | WRITABLE;

const variants = new Map<string, ApiFunction>();

/** A row with some of its facts changed. Calls are told apart by their rows, so each variant is made once. */
function variantOf(row: ApiFunction, changes: Partial<ApiFunction>): ApiFunction {
  return remember(variants, JSON.stringify([row.name, Object.entries(changes)]), () => ({ ...row, ...changes }));
}

function run(machine: Machine, row: ApiFunction, args: readonly Value[]): Result {
  machine.keep(...args.slice(row.parameters.length));
  return machine.call(native(row), args.slice(0, row.parameters.length));
}

function plain(row: ApiFunction): Model {
  return instance((machine, args) => run(machine, row, args));
}

function viewOf(machine: Machine, key: Value): Value {
  return key.kind === 'constant' ? ZERO : (openOf(key)?.argument('view') ?? machine.derive());
}

/** `mode` is a truth value or a RegistryKeyPermissionCheck. Only that makes a key writable, whatever its rights. */
function maskOf(machine: Machine, usual: Value, mode: Value | undefined, rights?: Value): Value {
  if (mode && mode.kind !== 'constant') return machine.derive();
  const setting = mode?.kind === 'constant' ? mode.value : 'Default';
  const isWritable = setting === true || setting === 'ReadWriteSubTree';
  if (!rights) return setting === 'Default' ? usual : isWritable ? READ_WRITE : READ;
  const mask = numberOf(rights);
  if (mask === undefined) return machine.derive();
  // A key that was asked for nothing but writing can still be asked for its name.
  return constant(isWritable ? mask | WRITABLE : (mask & ~WRITING_RIGHTS) | Right.READ_CONTROL);
}

function opening(row: ApiFunction, { isChained }: CallForm, access?: string): ApiFunction {
  const close = isChained ? 'Keep it in a variable of its own, declared with `using`.' : row.advice?.close;
  return variantOf(row, { advice: { ...row.advice, close, access: access ?? row.advice?.access } });
}

const openSubKey = (form: CallForm) =>
  instance((machine, [key = UNDEFINED, name = UNDEFINED, third, fourth]) => {
    const hasRightsAlone =
      form.types[1] === 'RegistryRights' || (third?.kind === 'constant' && typeof third.value === 'number');
    const [mode, rights] = hasRightsAlone ? [undefined, third] : [third, fourth];
    const advice =
      'Pass `RegistryKeyPermissionCheck.ReadWriteSubTree` and the right: rights alone do not make it writable.';
    const row = opening(DOTNET.OpenSubKey, form, rights && advice);
    return run(machine, row, [key, name, maskOf(machine, READ, mode, rights), viewOf(machine, key)]);
  });

const createSubKey = (form: CallForm) =>
  instance((machine, [key = UNDEFINED, name = UNDEFINED, mode]) => {
    const args = [key, name, maskOf(machine, READ_WRITE, mode), viewOf(machine, key)];
    return run(machine, opening(DOTNET.CreateSubKey, form), args);
  });

/** The default of a read, and the type of value that it resembles. */
function defaultOf(machine: Machine, fallback: Value | undefined, type: Type): Value[] {
  if (!fallback || isNullValue(fallback)) return [];
  machine.keep(fallback);
  const resembled = valueTypeOf(type);
  // Any value will do for the row, but a zero would count as no default.
  return [
    machine.derive(),
    resembled === undefined ? machine.derive() : constant(resembled === 'none' ? -1 : resembled),
  ];
}

const getValue = ({ types }: CallForm) =>
  instance((machine, [key = UNDEFINED, name = UNDEFINED, fallback]) => {
    const given = defaultOf(machine, fallback, types[1]);
    const row = given.length > 0 ? variantOf(DOTNET.GetValue, { failure: 'never' }) : DOTNET.GetValue;
    return run(machine, row, [key, name, ...given]);
  });

/** SetValue throws for null data. Unless it is told another kind, it stores a string as REG_SZ. */
function write(
  machine: Machine,
  row: ApiFunction,
  place: readonly Value[],
  data: readonly Value[],
  type: Type,
): Result {
  const [value = UNDEFINED, kind] = data;
  const store: Model = () => {
    const stated = kind && numberOf(kind) !== 0 ? [kind] : [];
    const isString = type === 'string' || isText(value);
    machine.keep(value);
    return run(machine, isString ? variantOf(row, { writes: ValueType.REG_SZ }) : row, [...place, value, ...stated]);
  };
  return instance(store)(machine, [value]) ?? UNDEFINED;
}

const setValue = ({ types }: CallForm) =>
  instance((machine, args) => write(machine, DOTNET.SetValue, args.slice(0, 2), args.slice(2), types[1]));

function deleting(row: ApiFunction): Model {
  return instance((machine, [key = UNDEFINED, name = UNDEFINED, throwOnMissing]) => {
    const throws = !throwOnMissing || numberOf(throwOnMissing) === 1;
    return run(machine, throws ? row : variantOf(row, { throwsIfMissing: undefined }), [
      key,
      name,
      viewOf(machine, key),
    ]);
  });
}

/** The root and the rest of a path such as `HKEY_CURRENT_USER\Software`. */
function splitKeyName(machine: Machine, keyName: Value): [Value, Value] {
  const [first, ...rest] = (keyName.kind === 'text' && keyName.pieces) || [keyName];
  const [prefix = '', name = ''] = /^(HKEY_\w+)(?:\\|$)/i.exec(stringOf(first) ?? '') ?? [];
  const root = Object.entries(PredefinedKey).find(([each]) => each === name.toUpperCase())?.[1];
  if (root === undefined) return [machine.ask('root of', keyName), keyName];
  const head: Value = constant(stringOf(first)?.slice(prefix.length));
  return [constant(root), rest.reduce((path, piece) => machine.compute('concat', path, piece), head)];
}

function getValueByPath({ types }: CallForm): Model {
  return (machine, [keyName = UNDEFINED, name = UNDEFINED, fallback]) => {
    const args = [...splitKeyName(machine, keyName), name, ...defaultOf(machine, fallback, types[2])];
    return run(machine, DOTNET['Registry.GetValue'], args);
  };
}

function setValueByPath({ types }: CallForm): Model {
  return (machine, [keyName = UNDEFINED, name = UNDEFINED, ...data]) =>
    write(machine, DOTNET['Registry.SetValue'], [...splitKeyName(machine, keyName), name], data, types[2]);
}

function closed(row: ApiFunction, isKey: boolean): Model {
  return (machine, [key = UNDEFINED]) => {
    if (key.kind === 'constant' || machine.openerOf(key) === DOTNET.OpenBaseKey) return UNDEFINED;
    return isKey || machine.openerOf(key) ? run(machine, row, [key]) : kept(machine, [key]);
  };
}

/** Dispose, on a RegistryKey, on a safe handle, or on anything else. */
export const disposed = (isKey: boolean): Model => closed(DOTNET.Dispose, isKey);

const openBaseKey: Model = (machine, [hive = UNDEFINED, view = ZERO]) =>
  hive.kind === 'constant' && numberOf(view) === 0 ? hive : run(machine, DOTNET.OpenBaseKey, [hive, view]);

/** A handle that it does not own stays the program's to close. One that is null is never closed. */
export const newSafeHandle: Model = (machine, [handle, owns]) => {
  if (!handle || numberOf(owns) === 0) return machine.derive();
  machine.keep(handle);
  return handle;
};

const method = (model: Model, first: readonly string[] = [], returns?: string): KeyMethod => ({
  first,
  returns,
  model: () => model,
});

export const KEY_METHODS: ReadonlyMap<string, KeyMethod> = new Map(
  Object.entries<KeyMethod>({
    OpenSubKey: { first: ['name'], returns: 'RegistryKey', model: openSubKey },
    CreateSubKey: { first: ['subkey'], returns: 'RegistryKey', model: createSubKey },
    GetValue: { first: ['name'], returns: 'object', model: getValue },
    GetValueKind: method(plain(DOTNET.GetValueKind), ['name'], 'RegistryValueKind'),
    GetValueNames: method(plain(DOTNET.GetValueNames), [], 'string[]'),
    GetSubKeyNames: method(plain(DOTNET.GetSubKeyNames), [], 'string[]'),
    GetAccessControl: method(plain(DOTNET.GetAccessControl)),
    SetAccessControl: method(plain(DOTNET.SetAccessControl)),
    SetValue: { first: ['name', 'value'], model: setValue },
    DeleteValue: method(deleting(DOTNET.DeleteValue), ['name']),
    DeleteSubKey: method(deleting(DOTNET.DeleteSubKey), ['subkey']),
    DeleteSubKeyTree: method(deleting(DOTNET.DeleteSubKeyTree), ['subkey']),
    Flush: method(instance(inert)),
    Close: method(instance(closed(DOTNET.Close, true))),
    Dispose: method(instance(disposed(true))),
  }),
);

export const KEY_PROPERTIES: ReadonlyMap<string, Member> = new Map(
  Object.entries<Member>({
    Name: { model: plain(DOTNET.Name), returns: 'string' },
    SubKeyCount: { model: plain(DOTNET.SubKeyCount), returns: 'int' },
    ValueCount: { model: plain(DOTNET.ValueCount), returns: 'int' },
    View: { model: instance((machine, [key = UNDEFINED]) => viewOf(machine, key)) },
    Handle: { model: dereferenced, returns: 'SafeRegistryHandle' },
  }),
);

export const REGISTRY_METHODS: ReadonlyMap<string, KeyMethod> = new Map(
  Object.entries<KeyMethod>({
    'Registry.GetValue': { first: ['keyName', 'valueName', 'defaultValue'], returns: 'object', model: getValueByPath },
    'Registry.SetValue': { first: ['keyName', 'valueName', 'value'], model: setValueByPath },
    'RegistryKey.OpenBaseKey': method(openBaseKey, ['hKey'], 'RegistryKey'),
    // The new object closes the handle, and takes itself to be writable.
    'RegistryKey.FromHandle': method(consumeAndKeep, ['handle'], 'RegistryKey'),
    'RegistryKey.OpenRemoteBaseKey': method(
      (machine, args) => run(machine, DOTNET.OpenRemoteBaseKey, args),
      ['hKey', 'machineName'],
      'RegistryKey',
    ),
  }),
);
