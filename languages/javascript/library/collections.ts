/** Arrays. */
import type { Machine, Model } from '../../../analysis/machine.js';
import {
  constant,
  numberOf,
  same,
  stringOf,
  UNDEFINED,
  Unknown,
  withinRange,
  type Value,
} from '../../../analysis/state/values.js';
import { isText, joinedList } from '../../shared/text.js';
import { FALSE, isHost, named, TRUE, type Models } from './models.js';
import { carried } from './results.js';
import { plainText } from './text.js';

/** The longest list that is followed item by item as it changes. */
export const MOST_WORDS = 20;
const WORDS = new WeakMap<Value, readonly Value[]>();

/** The values are put in a collection that is not followed. */
export const store = (machine: Machine, values: readonly Value[]): Value => {
  machine.keep(...values);
  return carried(machine, values) ?? machine.derive();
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

function mayBeWord(item: Value): boolean {
  return isText(item) || item.kind === 'unknown' || item.kind === 'external' || numberOf(item) !== undefined;
}

const join: Model = (machine, [separator = constant(',')], list = UNDEFINED) => {
  const [first, ...rest] = machine.itemsOf(list) ?? [];
  if (!first && (list.kind !== 'unknown' || !list.fromCaller)) return undefined;
  if (!first) return joinedList(machine, list, separator) ?? plainText(machine, [list]);
  if (![first, ...rest].every(mayBeWord)) return undefined;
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

export const COLLECTIONS: Models = {
  externals: {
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
    map: (machine, [convert], list = UNDEFINED) =>
      isHost(convert, 'String') && wordsOf(machine, list) ? list : undefined,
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
