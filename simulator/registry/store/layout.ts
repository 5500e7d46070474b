/** Where things are in the one tree that lies behind the predefined keys. */
import { PredefinedKey } from '../../../win32/constants.js';
import { foldCase } from '../text.js';

export type Path = readonly string[];

export const MACHINE: Path = ['MACHINE'];
export const USERS: Path = ['USER'];
const USER_SID = 'S-1-5-21-0-0-0-1000';
export const CURRENT_USER: Path = [...USERS, USER_SID];
export const SOFTWARE: Path = [...MACHINE, 'SOFTWARE'];
export const MACHINE_CLASSES: Path = [...SOFTWARE, 'Classes'];
export const USER_CLASSES: Path = [...CURRENT_USER, 'Software', 'Classes'];
export const APPLICATION_HIVES: Path = ['A'];
export const WOW_NODE = 'WOW6432Node';

const CURRENT_CONTROL_SET: Path = [...MACHINE, 'SYSTEM', 'CurrentControlSet'];
const FIRST_CONTROL_SET: Path = [...MACHINE, 'SYSTEM', 'ControlSet001'];
const CLASSES_32: Path = [...MACHINE_CLASSES, WOW_NODE];
const CURRENT_PROFILE: Path = ['Hardware Profiles', 'Current'];

/** The symbolic links in a new registry. On Windows the user's classes are linked the other way round. */
export const STANDARD_LINKS: readonly (readonly [link: Path, target: Path])[] = [
  [[...SOFTWARE, WOW_NODE, 'Classes'], CLASSES_32],
  ...['AppID', 'PROTOCOLS', 'TypeLib'].map(
    (name) =>
      [
        [...CLASSES_32, name],
        [...MACHINE_CLASSES, name],
      ] as const,
  ),
  [CURRENT_CONTROL_SET, FIRST_CONTROL_SET],
  [[...USERS, `${USER_SID}_Classes`], USER_CLASSES],
];

/** What a new registry holds, with all above them. */
export const STANDARD_KEYS: readonly Path[] = [
  ...STANDARD_LINKS.flat(),
  ...[MACHINE_CLASSES, CLASSES_32].flatMap((classes) => ['CLSID', 'Interface'].map((name) => [...classes, name])),
  [...FIRST_CONTROL_SET, ...CURRENT_PROFILE, 'Software'],
  [...USERS, '.DEFAULT'],
];

export const PREDEFINED_PATHS: ReadonlyMap<number, Path> = new Map([
  [PredefinedKey.HKEY_CLASSES_ROOT, MACHINE_CLASSES],
  [PredefinedKey.HKEY_CURRENT_USER, CURRENT_USER],
  [PredefinedKey.HKEY_LOCAL_MACHINE, MACHINE],
  [PredefinedKey.HKEY_USERS, USERS],
  [PredefinedKey.HKEY_CURRENT_CONFIG, [...CURRENT_CONTROL_SET, ...CURRENT_PROFILE]],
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

export function isSamePath(a: Path, b: Path): boolean {
  return a.length === b.length && startsWith(a, b);
}

/** The part of a path below the user's or the machine's Classes key. */
export function belowClasses(path: Path): Path | undefined {
  const root = [USER_CLASSES, MACHINE_CLASSES].find((classes) => startsWith(path, classes));
  return root && path.slice(root.length);
}

const DISPLAYED_ROOTS = Object.entries({
  'HKEY_LOCAL_MACHINE\\SYSTEM\\CurrentControlSet': FIRST_CONTROL_SET,
  HKEY_CURRENT_USER: CURRENT_USER,
  HKEY_USERS: USERS,
  HKEY_LOCAL_MACHINE: MACHINE,
});

/** The path as programs spell it. */
export function displayPath(path: Path): string {
  const [name, root] = DISPLAYED_ROOTS.find(([, prefix]) => startsWith(path, prefix)) ?? ['\\REGISTRY', []];
  return [name, ...path.slice(root.length)].join('\\');
}
