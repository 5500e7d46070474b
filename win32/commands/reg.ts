/** The syntax of reg.exe and setx. */

import { PredefinedKey, Right, ValueType } from '../constants.js';
import { type Arguments, parseArguments, type Syntax } from './switches.js';

/** Both tools exit with 1 whatever the cause: a missing key or value, denied access, or wrong syntax. */
export const ExitCode = { success: 0, failure: 1, /** From `reg compare`. */ different: 2 } as const;

const VIEW_SWITCHES = { 'reg:32': 'flag', 'reg:64': 'flag' } as const;
const ONE_VIEW = Object.keys(VIEW_SWITCHES);

interface RegSyntax extends Syntax {
  /** The switch without which it asks before it overwrites or deletes. */
  readonly force?: 'f' | 'y';
}

function withView({ switches, exclusive = [], ...rest }: RegSyntax): RegSyntax {
  return { ...rest, switches: { ...switches, ...VIEW_SWITCHES }, exclusive: [...exclusive, ONE_VIEW] };
}

export const REG_OPERATIONS = {
  query: withView({
    operands: ['key'],
    // With /f, a bare /v searches the names of values.
    switches: {
      v: 'optional',
      ve: 'flag',
      s: 'flag',
      se: 'argument',
      f: 'argument',
      k: 'flag',
      d: 'flag',
      c: 'flag',
      e: 'flag',
      t: 'argument',
      z: 'flag',
    },
    exclusive: [['v', 've']],
  }),
  add: withView({
    operands: ['key'],
    switches: { v: 'argument', ve: 'flag', t: 'argument', s: 'argument', d: 'argument', f: 'flag' },
    exclusive: [['v', 've']],
    force: 'f',
  }),
  delete: withView({
    operands: ['key'],
    switches: { v: 'argument', ve: 'flag', va: 'flag', f: 'flag' },
    exclusive: [['v', 've', 'va']],
    force: 'f',
  }),
  copy: withView({ operands: ['key', 'otherKey'], switches: { s: 'flag', f: 'flag' }, force: 'f' }),
  compare: withView({
    operands: ['key', 'otherKey'],
    switches: { v: 'argument', ve: 'flag', oa: 'flag', od: 'flag', os: 'flag', on: 'flag', s: 'flag' },
    exclusive: [
      ['v', 've'],
      ['oa', 'od', 'os', 'on'],
    ],
  }),
  export: withView({ operands: ['key', 'file'], switches: { y: 'flag' }, force: 'y' }),
  import: withView({ operands: ['file'], switches: {} }),
  save: withView({ operands: ['key', 'file'], switches: { y: 'flag' }, force: 'y' }),
  restore: withView({ operands: ['key', 'file'], switches: {} }),
  load: withView({ operands: ['key', 'file'], switches: {} }),
  unload: withView({ operands: ['key'], switches: {} }),
};

export type RegOperation = keyof typeof REG_OPERATIONS;

/** The roots that reg.exe knows, by their short names. It takes the long ones too, in any case, and prints those. */
export const HIVES = {
  HKLM: 'HKEY_LOCAL_MACHINE',
  HKCU: 'HKEY_CURRENT_USER',
  HKCR: 'HKEY_CLASSES_ROOT',
  HKU: 'HKEY_USERS',
  HKCC: 'HKEY_CURRENT_CONFIG',
} as const satisfies Record<string, keyof typeof PredefinedKey>;

/** What `reg add /t` takes, in any case. Without `/t` it writes REG_SZ. */
const REG_TYPES = [
  'REG_SZ',
  'REG_MULTI_SZ',
  'REG_EXPAND_SZ',
  'REG_DWORD',
  'REG_DWORD_LITTLE_ENDIAN',
  'REG_DWORD_BIG_ENDIAN',
  'REG_QWORD',
  'REG_BINARY',
  'REG_NONE',
] as const satisfies (keyof typeof ValueType)[];

export function typeNamed(name: string): number | undefined {
  const known = REG_TYPES.find((type) => type === name.toUpperCase());
  return known && ValueType[known];
}

/** The predefined key that a short or long name stands for. */
export function hiveNamed(name: string): number | undefined {
  const hive = Object.entries(HIVES).find((names: string[]) => names.includes(name.toUpperCase()));
  return hive && PredefinedKey[hive[1]];
}

export interface KeyPath {
  readonly machine?: string;
  readonly root: number;
  readonly subKey: string;
}

/** Reads `[\\machine\]ROOT[\subkey]`. Spaces may come first: the package default-browser relies on that. */
export function parseKeyPath(path: string): KeyPath | undefined {
  const [, machine, hive = '', subKey = ''] = /^(?:\\\\([^\\]+)\\)?([^\\]+)(?:\\([^]*))?$/.exec(path.trimStart()) ?? [];
  const root = hiveNamed(hive);
  return root === undefined ? undefined : { ...(machine !== undefined && { machine }), root, subKey };
}

export interface RegCommand extends Arguments {
  readonly operation: RegOperation;
  /** KEY_WOW64_32KEY or KEY_WOW64_64KEY, or 0 for the view of the process. */
  readonly view: number;
}

/** Reads the arguments that follow the program's name. Undefined if the first is no operation. */
export function parseReg([first = '', ...rest]: readonly string[]): RegCommand | undefined {
  const operation = first.toLowerCase() as RegOperation;
  if (!Object.hasOwn(REG_OPERATIONS, operation)) return undefined;
  const parsed = parseArguments(REG_OPERATIONS[operation], rest);
  const given = (name: string, flag: number): number => (parsed.switches.has(name) ? flag : 0);
  return {
    ...parsed,
    operation,
    view: given('reg:32', Right.KEY_WOW64_32KEY) | given('reg:64', Right.KEY_WOW64_64KEY),
  };
}

/** `setx NAME DATA [/m]`. With `/k` or `/f` the data comes from a registry value or a file. */
export const SETX: Syntax = {
  operands: ['name', 'data'],
  switches: {
    m: 'flag',
    s: 'argument',
    u: 'argument',
    p: 'optional',
    k: 'argument',
    f: 'argument',
    a: 'argument',
    r: 'argument',
    d: 'argument',
    x: 'flag',
  },
};

/** setx cuts longer data to this many characters, and still succeeds. */
export const SETX_LIMIT = 1024;

/** Where environment variables are stored: the user's, and with `setx /m` the machine's. */
export const ENVIRONMENT_KEYS = {
  user: { root: PredefinedKey.HKEY_CURRENT_USER, subKey: 'Environment' },
  machine: {
    root: PredefinedKey.HKEY_LOCAL_MACHINE,
    subKey: String.raw`SYSTEM\CurrentControlSet\Control\Session Manager\Environment`,
  },
} as const satisfies Record<string, KeyPath>;
