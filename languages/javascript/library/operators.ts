/** The operators that the program form does not have. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { isData, isNamedItem, isTable } from '../../../analysis/state/readings.js';
import { constant, numberOf, originOf, stringOf, UNDEFINED, type Value } from '../../../analysis/state/values.js';
import { discard } from '../../shared/models.js';
import { FALSE, given, TRUE } from './models.js';

/** Numbers and BigInts are one to the analysis. A sign-extended handle stays exact as a negative number. */
export function toNumber(value: bigint): number {
  return Number(BigInt.asIntN(64, value));
}

// `?.` and defaults act only on what is known to be missing: that an unknown is would be a guess about the caller.
export const isKnownNull: Model = (machine, [value = UNDEFINED]) =>
  isNamedItem(value)
    ? machine.compute('==', value, UNDEFINED)
    : constant(value.kind === 'constant' && (value.value ?? null) === null);
export const isLeftOut: Model = (machine, [value = UNDEFINED]) =>
  isNamedItem(value) ? machine.compute('==', value, UNDEFINED) : constant(!given(value));

/** `void`. What a launcher gives back holds the status. */
export const dropOnPurpose: Model = (machine, [value = UNDEFINED]) =>
  discard(machine, (value.kind === 'host' && value.holds) || [value]);

/** An operand of `==` or of a sign, which is no longer in the form that a package gave it. */
export const loosely: Model = (_machine, [value = UNDEFINED]) => (isData(value) ? value.part('converted') : value);

/** What a loader stores is there whenever it matters. A number or a string that is assigned late may not be. */
export const unlessPrimitive: Model = (machine, [value]) => (value?.kind === 'constant' ? machine.derive() : value);

export function comparison(operator: '==' | '!='): Model {
  return (machine, [left = UNDEFINED, right = UNDEFINED]) => machine.compute(operator, left, right);
}

export const power: Model = (machine, args) => {
  const [base, exponent] = args.map(numberOf);
  return base === undefined || exponent === undefined ? machine.derive(...args) : constant(base ** exponent);
};

function isKey(value: Value): boolean {
  const origin = originOf(value);
  return value.kind === 'unknown' && origin?.part === 'newKey' && origin.direct;
}

/** What `typeof` may give, where that is known. */
function typesOf(machine: Machine, value: Value): readonly string[] | undefined {
  switch (value.kind) {
    case 'constant':
      return typeof value.value === 'number' && originOf(value)?.part !== 'status'
        ? ['number', 'bigint']
        : [typeof value.value];
    case 'text':
      return ['string'];
    case 'pointer':
      return ['object'];
    case 'function':
    case 'class':
    case 'native':
      return ['function'];
    default:
      if (isKey(value)) return machine.openerOf(value)?.returns === 'key' ? ['object'] : ['object', 'number', 'bigint'];
      return originOf(value)?.part === 'status' && originOf(value)?.direct ? ['number'] : undefined;
  }
}

export const typeOf: Model = (machine, [value]) => {
  const [only, other] = (value && typesOf(machine, value)) ?? [];
  return only && !other ? constant(only) : machine.derive();
};

/** `typeof value === type`. */
export const hasType: Model = (machine, [value, type]) => {
  const name = stringOf(type);
  if (!value || name === undefined) return undefined;
  if (isNamedItem(value)) return name === 'undefined' ? machine.compute('==', value, UNDEFINED) : value;
  const types = typesOf(machine, value);
  if (types && !types.includes(name)) return FALSE;
  if (types && value.kind === 'constant') return constant(name !== 'bigint');
  if (types?.length === 1) return TRUE;
  // A key is told from a status by its type, which the binding decides. Either answer could be the false one.
  if (types) machine.keep(value);
  return value.kind === 'unknown' ? value.part(`typeof ${name}`) : machine.derive();
};

/** `name in object`. */
export const hasField: Model = (machine, [name, object]) => {
  if (!name || !object) return undefined;
  const fields = machine.fieldsOf(object);
  const text = stringOf(name);
  if (isTable(object) && text !== undefined) return machine.get(object, text);
  return fields && text !== undefined
    ? constant(fields.some((field) => field.name === text))
    : object.kind === 'unknown' && !object.origin
      ? machine.ask('in', name, object)
      : machine.derive(name);
};

export const isInstance: Model = (machine, [value, type]) => {
  if (!value || !type) return undefined;
  if (value.kind === 'constant' || value.kind === 'text' || (isKey(value) && !machine.openerOf(value)?.returns))
    return FALSE;
  const isError =
    (type.kind === 'host' && type.tag === 'Error') || (type.kind === 'class' && type.definition.name.endsWith('Error'));
  if (value.kind === 'pointer') {
    if (type.kind === 'class' && value.object.instanceOf === type.definition) return TRUE;
    const isThrowable = machine.fieldsOf(value)?.some(({ name }) => name === 'stack');
    if (isError && isThrowable !== undefined && (type.kind === 'host' || !isThrowable)) return constant(isThrowable);
  }
  if (isError && isKey(value)) return FALSE;
  const name = type.kind === 'class' ? type.definition.name : type.kind === 'host' ? type.tag : '';
  return originOf(value) ? machine.derive() : machine.ask(`instanceof ${name}`, value, type);
};
