/** An object or a Map that a program fills with the names and data that it has parsed from a result. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { readingOf } from '../../../analysis/state/readings.js';
import { stringOf, UNDEFINED, type Unknown, type Value } from '../../../analysis/state/values.js';
import type { Models } from './models.js';

/** One name of each table, which stands for all of them, and for the data too. */
const NAMES = new WeakMap<Unknown, Unknown>();

function identityOf(table: Value | undefined): Unknown | undefined {
  return table?.kind === 'pointer' ? table.object : table?.kind === 'unknown' ? table : undefined;
}

function noteEntry(table: Value | undefined, name: Value | undefined): void {
  const identity = identityOf(table);
  if (identity && name?.kind === 'unknown' && readingOf(name)?.translated) NAMES.set(identity, name);
}

/** `table[name] = ...`, which gives the name back. */
export const nameOfEntry: Model = (_machine, [table, name]) => {
  noteEntry(table, name);
  return name;
};

function lookUp(machine: Machine, table: Value | undefined, name: string | undefined): Value | undefined {
  const identity = identityOf(table);
  const names = identity && NAMES.get(identity);
  if (!names || name === undefined) return undefined;
  const entry = names.part(`entry ${name}`);
  machine.noteSearch(names, [name], entry);
  return entry;
}

export const TABLES: Models = {
  methods: {
    set: (_machine, [name], table) => void noteEntry(table, name),
    get: (machine, [name = UNDEFINED], table) => lookUp(machine, table, stringOf(name)),
    has: (machine, [name = UNDEFINED], table) => lookUp(machine, table, stringOf(name)),
  },
  property: (machine, table, name) => (table.kind === 'pointer' ? lookUp(machine, table, name) : undefined),
};
