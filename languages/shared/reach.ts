/** Finds the code that can reach the registry without parsing or lowering the rest. */
import { wrapperNames, type Settings } from '../../analysis/settings.js';
import { mentionsNativeName } from '../../win32/functions.js';
import type { Range } from './parsing.js';

export function namesOwnWrapper(text: string, settings: Settings): boolean {
  return wrapperNames(settings).some((name) => text.includes(name));
}

/** Whether the text names a function of Windows, one of the project's own wrappers, or what `wrapper` matches. */
export function namesRegistry(text: string, wrapper: RegExp, settings: Settings): boolean {
  return wrapper.test(text) || mentionsNativeName(text) || namesOwnWrapper(text, settings);
}

/** The top-level code of a file. `functions` are in the order of their starts, and may lie inside one another. */
export function textOutside(text: string, functions: readonly Range[]): string {
  let [outside, from] = ['', 0];
  for (const { start, end } of functions) {
    outside += text.slice(from, Math.max(from, start));
    from = Math.max(from, end);
  }
  return outside + text.slice(from);
}

export interface Unit {
  /** The names by which other code refers to this function, macro or variable. */
  readonly names: readonly string[];
  readonly text: string;
}

const WORD = /[A-Za-z_$][\w$]*/g;

/** The units that `isSeed` picks, and those that mention one of those by name, and so on. */
export function reachingUnits<T extends Unit>(
  units: readonly T[],
  isSeed: (unit: T) => boolean,
  normalize: (name: string) => string = (name) => name,
): Set<T> {
  const reached = new Set(units.filter(isSeed));
  if (reached.size === 0 || reached.size === units.length) return reached;

  const mentions = new Map<string, T[]>(units.flatMap((unit) => unit.names.map((name) => [normalize(name), []])));
  for (const unit of units) {
    if (reached.has(unit)) continue;
    for (const word of unit.text.match(WORD) ?? []) mentions.get(normalize(word))?.push(unit);
  }
  // A set's iterator also visits what is added on the way.
  for (const unit of reached) {
    for (const name of unit.names) {
      for (const user of mentions.get(normalize(name)) ?? []) reached.add(user);
      mentions.delete(normalize(name));
    }
  }
  return reached;
}
