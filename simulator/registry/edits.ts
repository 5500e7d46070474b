/** Seeds and `.reg` files are first read into edits, so that one with a fault in it changes nothing. */
import { Limit, PredefinedKey } from '../../win32/constants.js';
import type { RawValue } from './store/key.js';
import { splitPath, type Path } from './store/layout.js';
import type { Place } from './store/place.js';

export interface KeyPath {
  /** A predefined key. */
  readonly root: number;
  readonly names: Path;
}

export interface Edit extends KeyPath {
  /** The values to set, and the names of those to delete. `null` deletes the key. */
  readonly values: (RawValue | string)[] | null;
}

const ROOTS = new Map<string, number>(
  (
    [
      ['HKEY_CLASSES_ROOT', 'HKCR'],
      ['HKEY_CURRENT_USER', 'HKCU'],
      ['HKEY_LOCAL_MACHINE', 'HKLM'],
      ['HKEY_USERS', 'HKU'],
      ['HKEY_CURRENT_CONFIG', 'HKCC'],
    ] as const
  ).flatMap(([long, short]) => [long, short].map((name) => [name, PredefinedKey[long]] as const)),
);

/** Why keys cannot have these names, if they cannot. */
export function problemWith(names: Path): string | undefined {
  if (names.length > Limit.depth) return `keys nest at most ${Limit.depth} deep`;
  if (names.some((name) => name.length > Limit.keyName)) return `a key name has at most ${Limit.keyName} characters`;
  return undefined;
}

/** The path, or why the text is not one. */
export function parseKeyPath(text: string): KeyPath | string {
  const [first = '', ...names] = splitPath(text);
  const root = ROOTS.get(first.toUpperCase());
  if (root === undefined) {
    return `"${first.slice(0, 80)}" is not a root key, such as HKEY_CURRENT_USER or HKLM, followed by a backslash`;
  }
  return problemWith(names) ?? { root, names };
}

export function requireKeyPath(text: string): KeyPath {
  const path = parseKeyPath(text);
  if (typeof path === 'string') throw new TypeError(`Bad key path: ${path}.`);
  return path;
}

export function applyEdit(root: Place, { names, values }: Edit): void {
  if (!values) {
    for (const key of root.find(names, 64, true)?.layers ?? []) key.delete();
    return;
  }
  const place = root.ensure(names, 64);
  const { top } = place;
  for (const value of values) {
    if (typeof value === 'string') place.deleteValue(value);
    else top.setValue(value);
  }
}
