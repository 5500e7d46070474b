/** Where things are in the one tree that lies behind the predefined keys. */
import { PredefinedKey } from '../../../win32/constants.js';
import { foldCase } from '../text.js';

export type Path = readonly string[];

export const MACHINE: Path = ['MACHINE'];
export const USERS: Path = ['USER'];
export const CURRENT_USER: Path = [...USERS, 'S-1-5-21-0-0-0-1000'];
export const SOFTWARE: Path = [...MACHINE, 'SOFTWARE'];
export const MACHINE_CLASSES: Path = [...SOFTWARE, 'Classes'];
export const USER_CLASSES: Path = [...CURRENT_USER, 'Software', 'Classes'];
export const APPLICATION_HIVES: Path = ['A'];
export const WOW_NODE = 'WOW6432Node';

/** What a new registry holds. */
export const STANDARD_KEYS: readonly Path[] = [
  MACHINE_CLASSES,
  [...SOFTWARE, WOW_NODE],
  [...MACHINE, 'SYSTEM'],
  [...USERS, '.DEFAULT'],
  USER_CLASSES,
];

export const PREDEFINED_PATHS: ReadonlyMap<number, Path> = new Map([
  [PredefinedKey.HKEY_CLASSES_ROOT, MACHINE_CLASSES],
  [PredefinedKey.HKEY_CURRENT_USER, CURRENT_USER],
  [PredefinedKey.HKEY_LOCAL_MACHINE, MACHINE],
  [PredefinedKey.HKEY_USERS, USERS],
  [PredefinedKey.HKEY_CURRENT_CONFIG, [...MACHINE, 'SYSTEM', 'CurrentControlSet', 'Hardware Profiles', 'Current']],
  [PredefinedKey.HKEY_CURRENT_USER_LOCAL_SETTINGS, [...USER_CLASSES, 'Local Settings']],
]);

/** Doubled and trailing backslashes mean nothing. */
export function splitPath(text: string): string[] {
  return text.split('\\').filter((name) => name !== '');
}

function isSameName(a: string, b: string): boolean {
  return a === b || (a.length === b.length && foldCase(a) === foldCase(b));
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.every((name, index) => isSameName(path[index] ?? '', name));
}

/** The part of a path below the user's or the machine's Classes key. */
export function belowClasses(path: Path): Path | undefined {
  const root = [USER_CLASSES, MACHINE_CLASSES].find((classes) => startsWith(path, classes));
  return root && path.slice(root.length);
}

const DISPLAYED_ROOTS = Object.entries({
  HKEY_CURRENT_USER: CURRENT_USER,
  HKEY_USERS: USERS,
  HKEY_LOCAL_MACHINE: MACHINE,
});

/** The path as regedit shows it. */
export function displayPath(path: Path): string {
  const [name, root] = DISPLAYED_ROOTS.find(([, prefix]) => startsWith(path, prefix)) ?? ['\\REGISTRY', []];
  return [name, ...path.slice(root.length)].join('\\');
}
