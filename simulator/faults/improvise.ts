/** Makes whatever a program looks for exist, so that it can be explored without a seed. */
import type { Call, Registry } from '../registry/index.js';
import { holdsVariables } from '../routes/checks/path.js';
import { sameName, subjectOf, type Subject } from '../subject.js';
import { createEntry, entryOf, keyPathOf } from './entry.js';
import { Series } from './series.js';

/** Ends a program that goes on looking for new names until one is missing. */
const MOST_INVENTIONS = 64;

/** The forms that names take in a real registry: extensions and `.DEFAULT`, words, and class identifiers. */
const SUBKEYS = ['.sample', 'Sample', '{00000000-0000-0000-0000-000000000001}'];
const VALUES = { '': 'default', Number: 1, Text: 'sample text' };
const PATH = { type: 'REG_EXPAND_SZ', data: '%USERPROFILE%\\bin' } as const;

/** No Windows has other keys directly under this root, so programs ask for one to provoke an error. */
const NO_HIVE = /^HKEY_LOCAL_MACHINE\\(?!(?:HARDWARE|SAM|SECURITY)$)[^\\]+$/i;

export function improviseOn(registry: Registry): void {
  /** Each thing is invented once at most, so what the program deletes stays deleted. */
  const met = new Set<string>();
  const series = new Series();
  let inventions = 0;

  function isNew(...identity: unknown[]): boolean {
    return met.size < met.add(JSON.stringify(identity).toUpperCase()).size && inventions < MOST_INVENTIONS;
  }

  function fill(call: Call, { key }: Subject, entries: 'subkeys' | 'values'): void {
    const path = keyPathOf(call);
    if (!isNew(key, { entries }) || !registry.hasKey(path)) return;
    // A walk of the whole tree ends at the keys that were invented for it.
    if (
      entries === 'subkeys' &&
      registry.subkeyNames(path).length === 0 &&
      !SUBKEYS.some((name) => key.includes(`\\${name}`))
    ) {
      inventions++;
      for (const name of SUBKEYS) registry.createKey(keyPathOf(call, name));
    } else if (entries === 'values' && registry.valueNames(path).length === 0) {
      inventions++;
      for (const [name, value] of Object.entries(VALUES)) registry.setValue(path, name, value);
    }
  }

  function invent(call: Call, subject: Subject): void {
    const entry = entryOf(call, subject, registry);
    if (!entry || entry.exists || (entry.kind === 'key' && NO_HIVE.test(subject.key))) return;
    if (!series.isAmongFirst(subject)) return;
    inventions++;
    if (sameName(entry.name, 'Path') && holdsVariables(subject.key)) registry.setValue(entry.path, entry.name, PATH);
    else createEntry(entry, call, registry);
  }

  registry.intercept((call, proceed) => {
    const subject = subjectOf(call, registry);
    const { operation, entries } = call.api;
    if (!subject.key) return proceed();
    if (operation === 'enumerate' || operation === 'describe') {
      for (const kind of entries ? [entries] : (['subkeys', 'values'] as const)) fill(call, subject, kind);
    } else if (isNew(subject.key, subject.value)) {
      invent(call, subject);
    }
    return proceed();
  });
}
