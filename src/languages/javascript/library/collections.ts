/** Arrays and plain objects. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { constant, numberOf, same, UNDEFINED, type Value } from '../../../analysis/values.js';
import { passThrough } from '../../shared/models.js';
import { isBuffer } from './buffers.js';
import { FALSE, named, TRUE, type Models } from './models.js';

/** The values are put in a collection that is not followed. */
export const store: Model = (machine, values) => {
  machine.keep(...values);
  return machine.derive();
};

/** Joins the lists that an array literal with `...` is made of. */
export const listOfParts: Model = (machine, parts) => {
  const lists = parts.map((part) => machine.itemsOf(part));
  if (lists.every((items) => items !== undefined)) return machine.list(lists.flat());
  machine.keep(...parts);
  return machine.derive();
};

/** Joins the objects that an object literal with `...` is made of. */
export const recordOfParts: Model = (machine, parts) => {
  const records = parts.map((part) => (part.kind === 'constant' ? [] : machine.fieldsOf(part)));
  if (records.every((fields) => fields !== undefined)) {
    return machine.record(Object.fromEntries(records.flat().map(({ name, value }) => [name, value])));
  }
  machine.keep(...parts);
  return machine.derive();
};

/** A loop over a buffer's elements may be looking for its terminator. */
export const itemsToIterate: Model = (machine, [collection = UNDEFINED]) => {
  if (collection.kind === 'constant' && !collection.value) machine.dereference(collection);
  if (!isBuffer(collection)) return collection;
  machine.noteTerminatorTest(collection);
  return machine.derive(machine.read(collection));
};

function listOfFields(pick: (machine: Machine, name: Value, value: Value) => Value): Model {
  return (machine, [object = UNDEFINED]) => {
    const fields = machine.fieldsOf(object);
    return fields && machine.list(fields.map(({ name, value }) => pick(machine, constant(name), value)));
  };
}

export const keysOf: Model = listOfFields((_machine, name) => name);

const includes: Model = (machine, [wanted], list) => {
  const items = list && machine.itemsOf(list);
  if (!items || !wanted) return undefined;
  const search = (index: number): ReturnType<Machine['branch']> => {
    const item = items[index];
    if (!item) return FALSE;
    return same(item, wanted)
      ? TRUE
      : machine.branch(machine.compute('==', wanted, item), (found) => (found ? TRUE : search(index + 1)));
  };
  return search(0);
};

/** What a list holds is no longer known, but the values put in it are left as they are. */
const addTo: Model = (machine, values, list) => {
  if (list?.kind !== 'pointer') return undefined;
  machine.keep(...values);
  return machine.callUnseen(list);
};

const assignFields: Model = (machine, [target, ...sources]) => {
  const records = sources.map((source) => machine.fieldsOf(source));
  if (!target || !records.every((fields) => fields !== undefined)) return undefined;
  for (const { name, value } of records.flat()) machine.set(target, name, value);
  return target;
};

export const COLLECTIONS: Models = {
  externals: {
    ...named('freeze seal preventExtensions', passThrough, 'Object.'),
    'Object.assign': assignFields,
    'Object.keys': keysOf,
    'Object.values': listOfFields((_machine, _name, value) => value),
    'Object.entries': listOfFields((machine, name, value) => machine.list([name, value])),
    'Array.of': (machine, items) => machine.list(items),
    'Array.isArray'(machine, [value = UNDEFINED]) {
      if (machine.itemsOf(value)) return TRUE;
      return value.kind === 'constant' || value.kind === 'text' ? FALSE : machine.derive();
    },
  },
  methods: {
    includes,
    ...named('push unshift', addTo),
    at(machine, [position], list) {
      const index = numberOf(position);
      return index === undefined ? undefined : list && machine.itemsOf(list)?.at(index);
    },
  },
  property(machine, object, name) {
    const items = name === 'length' ? machine.itemsOf(object) : undefined;
    return items && constant(items.length);
  },
};
