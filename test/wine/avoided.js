/** What is not sent to Wine 8, and why. */
import { PredefinedKey, Right, ValueType } from '../../win32/constants.js';

/** Absent from Wine, or stubs there. RegOverridePredefKey would take the other calls out of their sandbox. */
export const NOT_IN_WINE =
  /^(Ce|SHReg(Create|Delete)|Reg(RestoreKey|LoadAppKey|SaveKeyEx|ConnectRegistryEx|\w+ReflectionKey|\w+CacheEx|Override))/;

export const STRING_TYPES = [ValueType.REG_SZ, ValueType.REG_EXPAND_SZ, ValueType.REG_MULTI_SZ];

const longestName = (subKey) => Math.max(...(subKey ?? '').split('\\').map((name) => name.length));
/** For comparing paths, in whichever view. */
const pathOf = (...parts) => `${parts.join('\\')}\\`.replace(/\\+/g, '\\').toUpperCase().replace('WOW6432NODE\\', '');
const lacks = (key, rights) => key !== undefined && (key.rights & rights) !== rights;

/** Calls that crash Wine, or after which the two registries would hold different things. */
export const AVOIDED = [
  {
    title: 'Wine follows a NULL pointer',
    when: ({ name, api, given }) =>
      (given.newKey === null && api.name !== 'RegOpenKey') ||
      (api.entries === 'subkeys' && (given.nameBuffer === null || given.nameSize === null)) ||
      (given.bufferSize === null &&
        (api.probeFails || (api.library === 'shlwapi' && (given.buffer || given.fallback)))) ||
      (given.fallback && !given.buffer) ||
      (given.data === null && given.dataSize > 0 && name !== 'RegSetValueExW'),
  },
  {
    title: 'Wine follows an HUSKEY that is not open, and passes over a side that was deleted',
    when: ({ api, given, key }) => api.handle && 'key' in given && (!key || (key.deleted && api.operation !== 'close')),
  },
  {
    title: 'Wine reads the memory before a one-byte string',
    when: ({ given, width }) => width === 2 && given.dataSize === 1 && STRING_TYPES.includes(given.type),
  },
  {
    title: 'Wine copies a tree into itself without end, and checks handles only as it comes to need them',
    when({ api, given, key, otherKey }) {
      if (!api.name.includes('Copy')) return false;
      const [from, to] = [pathOf(key?.path, given.subKey), pathOf(otherKey?.path)];
      if (!key || !otherKey || otherKey.deleted || from.startsWith(to) || to.startsWith(from)) return true;
      const unreadable = given.subKey === null && lacks(key, Right.KEY_QUERY_VALUE | Right.KEY_ENUMERATE_SUB_KEYS);
      return unreadable || (api.library === 'shlwapi' && lacks(otherKey, Right.KEY_SET_VALUE));
    },
  },
  {
    title: "Wine's A functions take paths of at most 260 characters",
    when: ({ width, given }) => width === 1 && given.subKey?.length > 260,
  },
  {
    title: 'Wine allows a key name of 256 characters, and creates the keys above a longer one',
    when: ({ api, given }) =>
      longestName(given.subKey) === 256 ||
      (/Create|Set|US/.test(api.name) && longestName(given.subKey) > 256 && given.subKey.includes('\\')),
  },
  {
    title: 'In the 32-bit view Wine redirects all of HKEY_CLASSES_ROOT, and takes a leading backslash',
    when: ({ given, view }) =>
      view === Right.KEY_WOW64_32KEY &&
      (given.key === PredefinedKey.HKEY_CLASSES_ROOT || given.subKey?.startsWith('\\')),
  },
  {
    title: 'Under HKEY_CLASSES_ROOT, Wine takes a leading backslash only from some functions',
    when: ({ api, given }) =>
      api.name === 'RegDeleteKeyValue' &&
      given.key === PredefinedKey.HKEY_CLASSES_ROOT &&
      given.subKey.startsWith('\\'),
  },
  {
    title: 'Wine replaces the class of a key that exists, and gives it to the wrong key of a path',
    when({ api, given, key, otherKey, registry, targets, classedPaths }) {
      if (api.name === 'RegCreateKeyEx' && given.text && (registry.hasKey(targets[0]) || given.subKey?.includes('\\')))
        return true;
      const path = pathOf((otherKey ?? key)?.path, otherKey ? '' : given.subKey);
      if (/Copy|Rename/.test(api.name)) return classedPaths.some((classed) => pathOf(classed).startsWith(path));
      return (
        /Create|Set/.test(api.name) &&
        'subKey' in given &&
        classedPaths
          .map((classed) => pathOf(classed))
          .some((classed) => path === classed || (path.startsWith(classed) && !pathOf(key?.path).startsWith(classed)))
      );
    },
  },
  {
    title:
      'Wine loses a sibling when a new name sorts later, tells no parent of it, and checks the name before the rights',
    when({ api, given, key, watchedPaths }) {
      if (api.name !== 'RegRenameKey') return false;
      const oldName = pathOf(key?.path, given.subKey).split('\\').at(-2);
      const validName = /^[^\\]+$/.test(given.text ?? '');
      return validName
        ? given.text.toLowerCase() > oldName.toLowerCase() || watchedPaths.length > 0
        : lacks(key, Right.KEY_WRITE);
    },
  },
  {
    title: 'Renaming the sandbox would move a key out of it',
    when: ({ api, given, key }) => api.name === 'RegRenameKey' && /SIM\d+\\$/.test(pathOf(key?.path, given.subKey)),
  },
  {
    title: 'Wine reports a change when empty data is stored again',
    when: ({ given, values, watchedPaths }) =>
      given.dataSize === 0 && values[0]?.data.length === 0 && watchedPaths.length > 0,
  },
  {
    title: 'Wine reports a change when a key is created under an empty name',
    when: ({ api, given, watchedPaths }) =>
      api.name.startsWith('RegCreateKey') && !given.subKey && watchedPaths.length > 0,
  },
  {
    title: 'Wine does not signal that a watched key is deleted',
    when: ({ api, given, key, watchedPaths }) =>
      api.operation === 'delete' &&
      api.entries === 'subkeys' &&
      watchedPaths.some((path) => pathOf(path).startsWith(pathOf(key?.path, given.subKey))),
  },
  {
    title: 'Wine lets RegDeleteTree work without its rights',
    when: ({ api, key }) =>
      api.name === 'RegDeleteTree' && lacks(key, Right.DELETE | Right.KEY_ENUMERATE_SUB_KEYS | Right.KEY_QUERY_VALUE),
  },
  {
    title: 'Wine overwrites a saved hive, loads one twice, and leaves a file when it cannot save',
    when: ({ api, key, fileUsedBy }) =>
      fileUsedBy === api.name || (api.name === 'RegSaveKey' && (fileUsedBy || !key || key.deleted)),
  },
  {
    title: "Wine's user-specific writes need a FORCE flag, data, and keys that exist; they ignore rights and ANSI",
    when({ api, given, key, width, registry, targets }) {
      if (!api.handle || api.operation !== 'write') return false;
      const sides = { 2: [0], 8: [1], 10: [0, 1] }[given.number];
      const missing = !sides?.every((side) => targets[side] && registry.hasKey(targets[side]));
      const unconverted = width === 1 && STRING_TYPES.includes(given.type);
      return missing || unconverted || given.dataSize === 0 || lacks(key, Right.KEY_ALL_ACCESS);
    },
  },
];
