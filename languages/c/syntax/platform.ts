/** Tells from a file's text whether it is written for Windows CE, whose own Reg functions ignore access masks. */
import type { Arm, Directives } from './directives.js';

const ONLY_ON_CE =
  /\b(?:aygshell|pkfuncs|winuserm|regext|cfgmgrapi)\.h\b|\b(?:DEBUG|RETAIL|ERROR)MSG\s*\(\s*\w+\s*,\s*\(|\bCommandBar_|\bcoredll\b/i;
const OPEN_WITH_MASK = /\bReg(?:Open|Create)KeyEx[AW]?\s*\(/g;
const MASK = /\b(?:KEY|GENERIC|MAXIMUM)_/;

/** A desktop program that opens keys again and again with no right at all would never have worked. */
export function isWrittenForCe(text: string): boolean {
  return ONLY_ON_CE.test(text) || (!MASK.test(text) && (text.match(OPEN_WITH_MASK)?.length ?? 0) > 1);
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
