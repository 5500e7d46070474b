/** Arrays and plain objects. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { constant, numberOf, same, UNDEFINED, withinRange, type Value } from '../../../analysis/state/values.js';
import { passThrough } from '../../shared/models.js';
import { isText } from '../../shared/text.js';
import { isBuffer } from './buffers.js';
import { FALSE, named, TRUE, type Models } from './models.js';
import { plainText } from './text.js';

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

export const somePosition: Model = () => withinRange([0, Infinity]);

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
  if (list?.kind !== 'pointer') return grow('length')(machine, values, list);
  machine.keep(...values);
  machine.callUnseen(list);
  return recount(machine, list, 'length');
};

/** The count of what has been collected is often the index of the next entry, so it must be seen to change. */
function recount(machine: Machine, collection: Value, property: string): Value {
  const count = withinRange([1, Infinity]);
  machine.set(collection, property, count);
  return count;
}

function grow(property: string): Model {
  return (machine, values, collection) => {
    if (collection?.kind !== 'unknown') return undefined;
    const result = machine.callUnseen(...values, collection);
    recount(machine, collection, property);
    return result;
  };
}

const join: Model = (machine, [separator = constant(',')], list = UNDEFINED) => {
  const [first, ...rest] = machine.itemsOf(list) ?? [];
  if (!first) return list.kind === 'unknown' && list.fromCaller ? plainText(machine, [list]) : undefined;
  if (![first, ...rest].every((item) => isText(item) || item.kind === 'unknown')) return undefined;
  const pieces = rest.flatMap((item) => [separator, item]);
  return pieces.reduce((text, piece) => machine.compute('concat', text, piece), first);
};

/** `new Array(1)` is a cell. A longer one is not followed. */
const newArray: Model = (machine, args) => {
  const [length, other] = args;
  if (!length || other) return machine.list(args);
  return numberOf(length) === 1 ? machine.list([UNDEFINED]) : undefined;
};

const fillCell: Model = (machine, [value = UNDEFINED], list) => {
  if (!list || machine.itemsOf(list)?.length !== 1) return undefined;
  machine.write(list, value);
  return list;
};

/** One turn of `map` over an array literal. The results stay known for as long as they are registry functions. */
export const collect: Model = (machine, [results = UNDEFINED, value = UNDEFINED]) => {
  const items = machine.itemsOf(results);
  return items && value.kind === 'native' ? machine.list([...items, value]) : store(machine, [results, value]);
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
    Array: newArray,
    'Array.of': (machine, items) => machine.list(items),
    'Array.isArray'(machine, [value = UNDEFINED]) {
      if (machine.itemsOf(value)) return TRUE;
      return value.kind === 'constant' || value.kind === 'text' ? FALSE : machine.derive();
    },
  },
  methods: {
    includes,
    ...named('push unshift', addTo),
    ...named('add set', grow('size')),
    join,
    fill: fillCell,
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
