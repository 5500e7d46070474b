import { ADVAPI32 } from './advapi32.js';
import type { ApiFunction } from './api.js';
import { CFGMGR32, SETUPAPI } from './devices.js';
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
export const NATIVE_FUNCTIONS: readonly ApiFunction[] = [ADVAPI32, SHLWAPI, USER_SPECIFIC, SETUPAPI, CFGMGR32]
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
export const NATIVE_NAME_PATTERN =
  /Reg(?:Open|Create|Close|Connect|Load|UnLoad|Query|Get|Enum|Set|Delete|Notify|Copy|Rename|Flush|Save|Restore|Replace|Override|Disable|Enable|Write)(?:Key|Value|Tree|Info|Multiple|Current|User|Registry|App|MUI|Change|Predef|Reflection|US|Empty)|SH(?:(?:Get|Set|Query|Enum|Delete)Value|(?:Enum|Delete|DeleteEmpty|QueryInfo|Copy)Key|OpenRegStream)|SetupDi\w+RegKey|CM_Open_DevNode_Key/;

/** Every name holds one of these, and no name reaches further than `AROUND` to either side of it. */
const MARKS = ['Reg', 'SH', 'Open_Dev'];
const AROUND = 40;

/** The same test as `NATIVE_NAME_PATTERN`, several times faster on a long text. */
export function mentionsNativeName(text: string): boolean {
  for (const mark of MARKS) {
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) {
      if (NATIVE_NAME_PATTERN.test(text.slice(Math.max(0, at - AROUND), at + AROUND))) return true;
    }
  }
  return false;
}
