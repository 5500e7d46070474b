/** Tells from a file's text whether it is written for narrow `TCHAR`s. */
import { isPossible, type Target } from './build.js';
import type { Directives } from './directives.js';
import { OPAQUE } from './tokens.js';

/** Functions whose first string is one of `TCHAR`s. */
const GENERIC = [
  'Reg(?:(?:Open|Create|Delete)Key|(?:Query|Set|Delete|Get)Value)(?:Ex)?',
  'lstr(?:cpyn?|cat|cmpi?|len)|wsprintf|_tcs[a-z_]+|_(?:f|s|sn)?tprintf(?:_s)?|_tfopen|_tgetenv',
  'StringC(?:ch|b)(?:Copy|Cat|Printf)|Path(?:Append|Combine)|OutputDebugString|MessageBox|Set(?:DlgItem|Window)Text',
  'LoadLibrary(?:Ex)?|GetModuleHandle|(?:Create|Open)(?:File|Mutex|Event|Service|Window|WindowEx)|FindWindow',
  '[GS]etEnvironmentVariable|ExpandEnvironmentStrings|(?:Get|Write)PrivateProfile(?:String|Int)|ShellExecute',
].join('|');

const PLAIN_ARGUMENTS = String.raw`(?:(?:[^()";/]|\([^()";]*\)){0,200},)?`;
const NARROW_CALL = String.raw`(?<![\w.>])(?:${GENERIC})\s*\(${PLAIN_ARGUMENTS}\s*(?=")`;
const NARROW_VARIABLE = String.raw`\b(?:TCHAR\s+\w+\s*\[[^\]\n]*\]|LPC?TSTR\s+\w+|TCHAR\s*\*\s*\w+)\s*=\s*(?=")`;
const EVIDENCE = `${NARROW_CALL}|${NARROW_VARIABLE}`;
const ANY_EVIDENCE = new RegExp(EVIDENCE);
const EVIDENCE_IN_CODE = new RegExp(`(${EVIDENCE})|${OPAQUE}`, 'g');

/** Whether a line that a wide build would compile gives a narrow literal where `TCHAR`s are due. */
export function isWrittenNarrow(directives: Directives, wide: Target): boolean {
  if (!ANY_EVIDENCE.test(directives.text)) return false;
  for (const { 1: evidence, index } of directives.text.matchAll(EVIDENCE_IN_CODE)) {
    if (evidence && isPossible(directives.armAt(index), directives, wide)) return true;
  }
  return false;
}
