/** Models for what the language itself does, and for the methods that end a path or wait. */
import type { Machine, Model, Result } from '../../../analysis/machine.js';
import { constant, originOf, stringOf, UNDEFINED, ZERO, type Value } from '../../../analysis/state/values.js';
import { Wait } from '../../../win32/constants.js';
import { isMissing } from '../../shared/models.js';
import { sizeOf, type Type } from '../syntax/types.js';

export function isNullValue(value: Value | undefined): boolean {
  return value?.kind === 'constant' && value.value === null;
}

/** Ends the path at a NullReferenceException, so that nothing after it is blamed as well. */
function unlessNull(machine: Machine, value: Value, then: () => Result | undefined): Result | undefined {
  if (!isNullValue(value)) return then();
  machine.dereference(value);
  return machine.exit();
}

/** A method or property. Its model gets the receiver as a first argument. */
export function instance(model: Model): Model {
  return (machine, args) => unlessNull(machine, args[0] ?? UNDEFINED, () => model(machine, args));
}

export const dereferenced = instance((_, [value]) => value);

/** The receiver of a method that is not modelled. That may be an extension, which a null does not upset. */
export const extended: Model = (machine, [value]) => (isNullValue(value) ? machine.derive() : value);

export const kept: Model = (machine, args) => {
  machine.keep(...args);
  return UNDEFINED;
};

/** The elements of an array or span, or the characters of a string. */
export function countOf(machine: Machine, value: Value): Value | undefined {
  if (value.kind === 'text' || stringOf(value) !== undefined) return machine.lengthOf(value);
  if (value.kind === 'pointer' && value.bytes) return machine.compute('/', value.bytes, constant(value.width ?? 1));
  const items = machine.itemsOf(value);
  return items && constant(items.length);
}

export function lengthOf(type: Type): Model {
  return instance((machine, [value = UNDEFINED]) => {
    return countOf(machine, value) ?? (type === 'string' ? machine.lengthOf(value) : machine.get(value, 'Length'));
  });
}

export function isOfType(type: Type): Model {
  return (machine, [value = UNDEFINED]) => {
    machine.noteTypeTest(value);
    return originOf(value) ? machine.derive() : machine.ask(`is ${type ?? ''}`, value);
  };
}

export const getType = instance((machine, [value = UNDEFINED]) => {
  machine.noteTypeTest(value);
  return machine.derive(value);
});

/** False for a null, as TryParse and File.Exists are. */
export const falseForNull: Model = (machine, args) => (isNullValue(args[0]) ? constant(false) : undefined);

export const equals: Model = (machine, [left = UNDEFINED, right = UNDEFINED, comparison]) => {
  if (isNullValue(left) || isNullValue(right)) return constant(isNullValue(left) && isNullValue(right));
  const isEqual = machine.compute('==', left, right);
  // Texts that differ may still be equal in another letter case.
  return comparison ? machine.derive(left, right) : isEqual;
};

export const assertTrue: Model = (machine, [condition]) =>
  condition && machine.branch(condition, (holds) => (holds ? UNDEFINED : machine.exit()));

/** Ends the path on which the registry gave a null. */
export const assertFound: Model = (machine, [value]) => (isMissing(value) ? machine.exit() : value);

export const assertEqual: Model = (machine, args) => assertTrue(machine, [equals(machine, args.slice(0, 2)) as Value]);

export const throwIfNegative: Model = (machine, [code]) =>
  code && machine.branch(machine.compute('<', code, ZERO), (fails) => (fails ? machine.raise(code) : UNDEFINED));

/** Vanara's Win32Error has these, and programs write their own. On anything but a status they are unseen code. */
export function onStatus(model: (machine: Machine, succeeded: Value) => Result): Model {
  return (machine, [status, ...others]) => {
    const isStatus = status && others.length === 0 && originOf(status)?.part === 'status';
    return isStatus ? model(machine, machine.compute('==', status, ZERO)) : undefined;
  };
}

function wait(
  machine: Machine,
  handles: readonly Value[],
  timeout: Value | undefined,
  then: (index?: number) => Value,
): Result {
  const isEndless = timeout === undefined || (timeout.kind === 'constant' && timeout.value === -1);
  return machine.wait(handles, !isEndless, then);
}

export const waitOne: Model = (machine, [handle, timeout]) =>
  handle && wait(machine, [handle], timeout, (index) => constant(index !== undefined));

export const waitAny: Model = (machine, [handles, timeout]) => {
  const items = handles && machine.itemsOf(handles);
  return items && wait(machine, items, timeout, (index) => constant(index ?? Wait.WAIT_TIMEOUT));
};

/** Marshal.SizeOf, of a value or of a `typeof`. */
export function marshalledSize(type: Type): Model {
  const named = type?.replace('typeof ', '');
  const bytes = named === 'char' || named === 'bool' ? undefined : sizeOf(named);
  return (machine) => (bytes ? constant(bytes) : machine.derive());
}
