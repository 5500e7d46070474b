/** The parts of a loop, and of an array method that is lowered to one. */
import type { Model } from '../../../analysis/machine.js';
import { readingOf } from '../../../analysis/state/readings.js';
import { indirect, originOf, same, UNDEFINED, withinRange } from '../../../analysis/state/values.js';
import { isText } from '../../shared/text.js';
import { isBuffer } from './buffers.js';
import { MOST_WORDS, store } from './collections.js';
import { FALSE, TRUE } from './models.js';
import { carried } from './results.js';

const SEARCHED = '#searched';

/** A loop over a buffer's elements may be looking for its terminator. */
export const itemsToIterate: Model = (machine, [collection = UNDEFINED]) => {
  if (collection.kind === 'constant' && !collection.value) machine.dereference(collection);
  if (collection.kind !== 'pointer' || machine.itemsOf(collection)) return collection;
  if (!isBuffer(collection)) return carried(machine, [collection]) ?? collection;
  machine.noteTerminatorTest(collection);
  return machine.derive(machine.read(collection));
};

/** One turn of `map` or `filter`. */
export const gather: Model = (machine, [results = UNDEFINED, value = UNDEFINED]) => {
  machine.keep(value);
  const items = machine.itemsOf(results);
  // Such a list is short, so a string that one turn builds is no counter that must be forgotten.
  if (items) return machine.list([...items, value.kind === 'constant' ? { ...value, steps: undefined } : value]);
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

export const somePosition: Model = () => withinRange([0, Infinity]);

/** One turn of `map` over an array literal. The results stay known for as long as they are registry functions. */
export const collect: Model = (machine, [results = UNDEFINED, value = UNDEFINED]) => {
  const items = machine.itemsOf(results);
  return items && value.kind === 'native' ? machine.list([...items, value]) : store(machine, [results, value]);
};
