/** A table from rows whose key lists, with spaces between them, the names that share an entry. */
export function byName<T>(rows: Iterable<readonly [names: string, entry: T]>): ReadonlyMap<string, T> {
  return new Map([...rows].flatMap(([names, entry]) => names.split(' ').map((name) => [name, entry] as const)));
}
