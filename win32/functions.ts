import { ADVAPI32 } from './advapi32.js';
import type { ApiFunction } from './api.js';
import { CFGMGR32, SETUPAPI } from './devices.js';
import { KERNEL, NTDLL } from './ntdll.js';
import { OFFREG } from './offreg.js';
import { RAPI } from './rapi.js';
import { SHLWAPI, USER_SPECIFIC } from './shlwapi.js';

/** A function under one of its names. */
export interface Spelling {
  readonly name: string;
  readonly api: ApiFunction;
  /** Bytes per character. Absent for an unsuffixed name, which the build settings decide. */
  readonly width?: 1 | 2;
}

/** The functions that Windows itself exports. Wrappers are in `wrappers/`. */
export const NATIVE_FUNCTIONS: readonly ApiFunction[] = [
  ADVAPI32,
  SHLWAPI,
  USER_SPECIFIC,
  SETUPAPI,
  CFGMGR32,
  NTDLL,
  KERNEL,
  OFFREG,
]
  .flatMap((rows): ApiFunction[] => Object.values(rows))
  .concat(RAPI);

function spellingsOf(api: ApiFunction): Spelling[] {
  const { name, text } = api;
  if (text !== 'suffixed') return [{ name, api, width: text === 'wide' ? 2 : undefined }];
  return [
    { name, api },
    { name: `${name}A`, api, width: 1 },
    { name: `${name}W`, api, width: 2 },
  ];
}

const SPELLINGS = new Map(NATIVE_FUNCTIONS.flatMap(spellingsOf).map((spelling) => [spelling.name, spelling]));

export function findFunction(name: string): Spelling | undefined {
  return SPELLINGS.get(name);
}

/** Matches the stem of every native function's name, for a quick look at a file's text. */
export const NATIVE_NAME_PATTERN = new RegExp(
  [
    /Reg(?:Open|Create|Close|Connect|Load|UnLoad|Query|Get|Enum|Set|Delete|Notify|Copy|Rename|Flush|Save|Restore|Replace|Override|Disable|Enable|Write)(?:Key|Value|Tree|Info|Multiple|Current|User|Registry|App|MUI|Change|Predef|Reflection|US|Empty)/,
    /SH(?:(?:Get|Set|Query|Enum|Delete)Value|(?:Enum|Delete|DeleteEmpty|QueryInfo|Copy)Key|OpenRegStream|Reg(?:Duplicate|[GS]etPath))|AssocQueryKey/,
    /SetupDi\w+Reg(?:Key|istryProperty)|CM_(?:(?:Open|Delete)_\w+_Key|[GS]et_\w+_Registry_Property)/,
    /\b(?:Nt|Zw)(?:Open|Create|Query|Enumerate|Set|Delete|Rename|Flush)(?:Value)?Key|IoOpenDevice\w*RegistryKey/,
    /\bOR(?:Open|Create|Close|Save|Delete|QueryInfo|Enum|Get|Set)(?:Hive|Key|Value)/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

/** Every name holds one of these, and no name reaches further than `AROUND` to either side of it. */
const MARKS = ['Reg', 'SH', 'CM_', 'Zw', 'Nt', 'OR', 'Query'];
const AROUND = 40;
/** The next word of the name. It rules out most of what else holds a mark, such as `ERROR_` and `SHORT`. */
const AFTER_MARK = /[A-Z][a-z]|istry/y;

/** The same test as `NATIVE_NAME_PATTERN`, several times faster on a long text. */
export function mentionsNativeName(text: string): boolean {
  for (const mark of MARKS) {
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + mark.length)) {
      AFTER_MARK.lastIndex = at + mark.length;
      if (AFTER_MARK.test(text) && NATIVE_NAME_PATTERN.test(text.slice(Math.max(0, at - AROUND), at + AROUND)))
        return true;
    }
  }
  return false;
}
