/** Finds the code that can reach the registry without parsing or lowering the rest. */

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
