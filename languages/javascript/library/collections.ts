/** Arrays and plain objects. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { readingOf } from '../../../analysis/state/readings.js';
import {
  constant,
  indirect,
  numberOf,
  originOf,
  same,
  stringOf,
  UNDEFINED,
  Unknown,
  withinRange,
  type Value,
} from '../../../analysis/state/values.js';
import { passThrough } from '../../shared/models.js';
import { isText, joinedList } from '../../shared/text.js';
import { isBuffer } from './buffers.js';
import { FALSE, isHost, named, TRUE, type Models } from './models.js';
import { carried } from './results.js';
import { plainText } from './text.js';

const MOST_WORDS = 20;
const SEARCHED = '#searched';
const WORDS = new WeakMap<Value, readonly Value[]>();
const ENTRIES = new WeakMap<Value, readonly Entry[]>();

/** The values are put in a collection that is not followed. */
const store = (machine: Machine, values: readonly Value[]): Value => {
  machine.keep(...values);
  return carried(machine, values) ?? machine.derive();
};

/** One turn of `map` or `filter`. */
export const gather: Model = (machine, [results = UNDEFINED, value = UNDEFINED]) => {
  machine.keep(value);
  const items = machine.itemsOf(results);
  if (items) return machine.list([...items, value]);
  return readingOf(results) ? results : (carried(machine, [value]) ?? results);
};

/** The start of `map`. The results are followed one by one if the list may be the arguments of a program. */
export const resultsFor: Model = (machine, [list = UNDEFINED]) => {
  const items = machine.itemsOf(list) ?? [];
  return isText(items[0]) && items.length <= MOST_WORDS ? machine.list([]) : machine.derive();
};

/** The start of `some`, after which a `find` in the same list is taken to succeed. */
export const notYetFound: Model = (machine, [list = UNDEFINED]) => {
  if (readingOf(list)) machine.set(list, SEARCHED, TRUE);
  return FALSE;
};

/** What a search of a list gives when it finds nothing. That of a listing says where it is from. */
export const noneOf: Model = (machine, [list = UNDEFINED]) => {
  const origin = originOf(list);
  const isListing = readingOf(list)?.items === 'list' && origin?.direct && !same(machine.get(list, SEARCHED), TRUE);
  return isListing ? { ...UNDEFINED, origin: indirect(origin) } : UNDEFINED;
};

/** Joins the lists that an array literal with `...` is made of. */
export const listOfParts = (machine: Machine, parts: readonly Value[]): Value => {
  const lists = parts.map((part) => machine.itemsOf(part));
  if (lists.every((items) => items !== undefined)) return machine.list(lists.flat());
  // Two unknowns stand for any number of words, since a command may have a place for one.
  const words = parts.flatMap((part) => wordsOf(machine, part) ?? [new Unknown(), new Unknown()]);
  const list = store(machine, parts);
  WORDS.set(list, words);
  return list;
};

/** The items of a list, of which some may have been spread from a list that is not known. */
export function wordsOf(machine: Machine, list: Value): readonly Value[] | undefined {
  return machine.itemsOf(list) ?? WORDS.get(list);
}

/** `{ [name]: value }`. A name that is not known is kept beside its value, for the packages that take keys in this way. */
export const computedField: Model = (machine, [name = UNDEFINED, value = UNDEFINED]) => {
  const known = name.kind === 'constant' && !name.origin && !name.written ? stringOf(name) : undefined;
  return known === undefined ? withEntries(machine, [[name, value]]) : machine.record({ [known]: value });
};

type Entry = readonly [Value, Value];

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

/** A loop over a buffer's elements may be looking for its terminator. */
export const itemsToIterate: Model = (machine, [collection = UNDEFINED]) => {
  if (collection.kind === 'constant' && !collection.value) machine.dereference(collection);
  if (!isBuffer(collection))
    return (
      (!machine.itemsOf(collection) && collection.kind === 'pointer' && carried(machine, [collection])) || collection
    );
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

/** A list that begins with a string may be the arguments of a program, so it is followed item by item. */
function addTo(end: 'first' | 'last'): Model {
  return (machine, values, list) => {
    if (list?.kind !== 'pointer') return grow('length')(machine, values, list);
    const before = machine.itemsOf(list);
    const after = before && (end === 'last' ? [...before, ...values] : [...values, ...before]);
    if (!after || stringOf(after[0]) === undefined || after.length > MOST_WORDS)
      return addOutOfSight(machine, values, list);
    after.forEach((item, index) => machine.set(list, String(index), item));
    machine.set(list, 'length', constant(after.length));
    return constant(after.length);
  };
}

/** What the list holds is no longer known, but the values put in it are left as they are. */
function addOutOfSight(machine: Machine, values: readonly Value[], list: Value): Value {
  const result = carried(machine, [list, ...values]);
  machine.keep(...values);
  machine.callUnseen(list);
  if (result) machine.write(list, result);
  return recount(machine, list, 'length');
}

/** `list.push(...items)`. */
export const pushAll: Model = (machine, [list = UNDEFINED, given = UNDEFINED]) => {
  const items = machine.itemsOf(given);
  if (items) return addTo('last')(machine, items, list);
  return list.kind === 'pointer' ? addOutOfSight(machine, [given], list) : undefined;
};

const concat: Model = (machine, parts, list = UNDEFINED) => {
  const lists = parts.map((part) => (isText(part) ? machine.list([part]) : part));
  return wordsOf(machine, list) && listOfParts(machine, [list, ...lists]);
};

/** `words.filter(Boolean)`. A word that is not known is taken to stay. */
const withoutBlanks: Model = (machine, [test], list = UNDEFINED) => {
  const items = isHost(test, 'Boolean') ? machine.itemsOf(list) : undefined;
  if (stringOf(items?.[0]) === undefined) return undefined;
  return machine.list(items?.filter((item) => item.kind !== 'constant' || item.value) ?? []);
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
  if (!first && (list.kind !== 'unknown' || !list.fromCaller)) return undefined;
  if (!first) return joinedList(machine, list, separator) ?? plainText(machine, [list]);
  if (
    ![first, ...rest].every(
      (item) => isText(item) || ['unknown', 'external'].includes(item.kind) || numberOf(item) !== undefined,
    )
  )
    return undefined;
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
    push: addTo('last'),
    unshift: addTo('first'),
    concat,
    filter: withoutBlanks,
    map: (machine, [convert], list = UNDEFINED) => (isHost(convert, 'String') && wordsOf(machine, list) ? list : undefined),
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
