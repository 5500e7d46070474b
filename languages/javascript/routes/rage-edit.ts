/** rage-edit. Its promises resolve to `undefined` for what is missing. */
import type { Machine, Model, Result } from '../../../analysis/machine.js';
import { Speller } from '../../../analysis/state/spelling.js';
import { constant, stringOf, UNDEFINED, Unknown, type Value } from '../../../analysis/state/values.js';
import { RAGE_EDIT } from '../../../win32/wrappers/npm.js';
import { isText } from '../../shared/text.js';
import { entriesOf } from '../library/objects.js';
import { given, hostWith, named, type Models } from '../library/models.js';
import { textOfPieces } from '../library/rewriting.js';
import { addressOf, asUndefined, hasFailed, request, requestAll, typeOf, type Roles } from './request.js';

type KeyMethod = (machine: Machine, address: Roles, args: readonly Value[]) => Result;

/** It turns forward slashes into backslashes. */
function addressAt(machine: Machine, path: Value): Roles {
  const speller = new Speller();
  const text = isText(path) ? speller.spell(path).trim().replaceAll('/', '\\') : undefined;
  return addressOf(machine, text === undefined ? path : textOfPieces(machine, speller.piecesOf(text)));
}

function orReject(machine: Machine, result: Value): Result {
  return hasFailed(result) ? machine.raise(new Unknown()) : UNDEFINED;
}

function typeNamed(machine: Machine, type: Value | undefined): Value | undefined {
  const name = stringOf(type)?.replace(/^(?:REG_)?/i, 'REG_');
  return typeOf(machine, name === undefined ? type : constant(name));
}

const get: KeyMethod = (machine, address, [name]) => {
  const isNamed = name && (isText(name) || name.kind === 'unknown');
  const call = isNamed
    ? { row: RAGE_EDIT.get, roles: { ...address, valueName: name } }
    : { row: RAGE_EDIT.getKey, roles: address };
  return request(machine, call, asUndefined);
};

const set: KeyMethod = (machine, address, [name, value, type]) => {
  if (!name) return request(machine, { row: RAGE_EDIT.setKey, roles: address }, (result) => orReject(machine, result));
  const values = entriesOf(machine, name) ?? [[name, value]];
  const calls = values.map(([valueName, data]) => {
    // It infers the type from the data.
    const isNumber = data?.kind === 'constant' && stringOf(data) === undefined;
    const valueType = typeNamed(machine, given(type)) ?? (isNumber ? new Unknown() : undefined);
    return { row: RAGE_EDIT.set, roles: { ...address, valueName, value: data, valueType } };
  });
  return requestAll(machine, calls, (result) => orReject(machine, result));
};

const OPERATIONS: Readonly<Record<string, KeyMethod>> = {
  ...named('get getKey getValue', get),
  ...named('set setKey setValue', set),
  ...named<KeyMethod>('has hasKey hasValue', (machine, address, [valueName]) =>
    request(machine, { row: RAGE_EDIT.has, roles: { ...address, valueName } }),
  ),
  ...named<KeyMethod>('delete deleteKey deleteValue', (machine, address, [valueName]) =>
    request(machine, { row: RAGE_EDIT.delete, roles: { ...address, valueName } }, () => UNDEFINED),
  ),
};

/** A first argument that begins with a slash or a dot names a subkey, and any other names a value. */
function methodOf(path: Value, operation: KeyMethod): Model {
  return (machine, args) => {
    const [first, ...rest] = args;
    if (first && first.kind !== 'constant' && !machine.fieldsOf(first)) return undefined;
    const subKey = /^\.?([\\/].*)/.exec(stringOf(first) ?? '')?.[1];
    const whole = subKey === undefined ? path : machine.compute('concat', path, constant(subKey));
    return operation(machine, { ...addressAt(machine, whole), keyPath: undefined }, subKey === undefined ? args : rest);
  };
}

const construct: Model = (machine, [path = UNDEFINED]) => {
  const methods = Object.entries(OPERATIONS).map(([name, operation]) => [name, methodOf(path, operation)] as const);
  return request(machine, { row: RAGE_EDIT['new Registry'], roles: addressAt(machine, path) }, () =>
    hostWith('rage-edit', Object.fromEntries(methods), [path]),
  );
};

export const RAGE_EDIT_MODELS: Models = {
  external(path) {
    const [whole, name] = /^rage-edit(?:\.Registry)?(?:\.(\w+))?$/.exec(path) ?? [];
    if (name === undefined) return whole === undefined ? undefined : construct;
    const operation = Object.hasOwn(OPERATIONS, name) ? OPERATIONS[name] : undefined;
    return operation && ((machine, [key = UNDEFINED, ...args]) => operation(machine, addressAt(machine, key), args));
  },
};
