/** Plain objects. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { constant, stringOf, UNDEFINED, type Value } from '../../../analysis/state/values.js';
import { passThrough } from '../../shared/models.js';
import { named, type Models } from './models.js';

type Entry = readonly [name: Value, value: Value];

const ENTRIES = new WeakMap<Value, readonly Entry[]>();

/** `{ [name]: value }`. A name that is not known is kept beside its value, for the packages that take keys in this way. */
export const computedField: Model = (machine, [name = UNDEFINED, value = UNDEFINED]) => {
  const known = name.kind === 'constant' && !name.origin && !name.written ? stringOf(name) : undefined;
  return known === undefined ? withEntries(machine, [[name, value]]) : machine.record({ [known]: value });
};

function withEntries(machine: Machine, entries: readonly Entry[]): Value {
  machine.keep(...entries.flat());
  const object = machine.derive();
  ENTRIES.set(object, entries);
  return object;
}

/** The names and values of an object literal, computed names included. */
export function entriesOf(machine: Machine, object: Value): readonly Entry[] | undefined {
  return machine.fieldsOf(object)?.map(({ name, value }) => [constant(name), value]) ?? ENTRIES.get(object);
}

/** Joins the objects that an object literal with `...` is made of. */
export const recordOfParts: Model = (machine, parts) => {
  const records = parts.map((part) => (part.kind === 'constant' ? [] : machine.fieldsOf(part)));
  if (records.every((fields) => fields !== undefined)) {
    return machine.record(Object.fromEntries(records.flat().map(({ name, value }) => [name, value])));
  }
  const entries = parts.map((part) => entriesOf(machine, part));
  if (entries.every((each) => each !== undefined)) return withEntries(machine, entries.flat());
  machine.keep(...parts);
  return machine.derive();
};

function listOfFields(pick: (machine: Machine, name: Value, value: Value) => Value): Model {
  return (machine, [object = UNDEFINED]) => {
    const fields = machine.fieldsOf(object);
    return fields && machine.list(fields.map(({ name, value }) => pick(machine, constant(name), value)));
  };
}

export const keysOf: Model = listOfFields((_machine, name) => name);

const assignFields: Model = (machine, [target, ...sources]) => {
  const records = sources.map((source) => machine.fieldsOf(source));
  if (!target || !records.every((fields) => fields !== undefined)) return undefined;
  for (const { name, value } of records.flat()) machine.set(target, name, value);
  return target;
};

export const OBJECTS: Models = {
  externals: {
    ...named('freeze seal preventExtensions', passThrough, 'Object.'),
    'Object.assign': assignFields,
    'Object.keys': keysOf,
    'Object.values': listOfFields((_machine, _name, value) => value),
    'Object.entries': listOfFields((machine, name, value) => machine.list([name, value])),
  },
};
