/** Tells whether a file is written for .NET, or for Windows CE, whose own Reg functions ignore access masks. */
import type { Arm, Directives } from './directives.js';
import { OPAQUE } from './tokens.js';

const NOT_CODE = new RegExp(OPAQUE, 'g');
const ONLY_ON_CE =
  /\b(?:aygshell|pkfuncs|winuserm|regext|cfgmgrapi)\.h\b|\b(?:DEBUG|RETAIL|ERROR)MSG\s*\(\s*\w+\s*,\s*\(|\bCommandBar_|\bcoredll\b/i;
const OPEN_WITH_MASK = /\bReg(?:Open|Create)KeyEx[AW]?\s*\(/g;
const MASK = /\b(?:KEY|GENERIC|MAXIMUM)_/;

/** A desktop program that opens keys again and again with no right at all would never have worked. */
export function isWrittenForCe(text: string): boolean {
  const code = text.replace(NOT_CODE, (found) => (found.startsWith('/') ? ' ' : found));
  return ONLY_ON_CE.test(code) || (!MASK.test(code) && (code.match(OPEN_WITH_MASK)?.length ?? 0) > 1);
}

/** `RegistryKey^` or `Registry::CurrentUser`, which only C++/CLI has. */
export const MANAGED_KEY =
  /\bRegistry(?:Key\s*\^|\s*::\s*(?:Current(?:User|Config)|LocalMachine|ClassesRoot|Users)\s*->)/;

export function namesManagedKey(text: string): boolean {
  return MANAGED_KEY.test(text) && MANAGED_KEY.test(text.replace(NOT_CODE, ' '));
}

function namesCe(arm: Arm | undefined): boolean {
  return arm?.condition?.some(({ text }) => /(^|_)(UNDER_CE|WIN32_WCE|WINCE)$/.test(text)) ?? false;
}

/** Whether an offset lies in an `#if` arm that only a build for Windows CE compiles. */
export function isInCeArm(directives: Directives, offset: number): boolean {
  const isNegated = (arm: Arm | undefined): boolean => arm?.condition?.[0]?.text === '!';
  for (let arm = directives.armAt(offset); arm; arm = arm.outer) {
    if (namesCe(arm) ? !isNegated(arm) : namesCe(arm.previous) && isNegated(arm.previous)) return true;
  }
  return false;
}
