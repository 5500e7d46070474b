/** The fixes and suggestions for each kind of fault. */
import type { Fault, Finding } from '../../../analysis/findings.js';
import type { Fix } from '../../language.js';
import { closeInFinally } from './close-key.js';
import {
  addForce,
  addLeadingBackslash,
  compareInSameForm,
  readOptionally,
  doubleBackslashes,
  quoteArgument,
  quoteProgram,
  changeTypeOfPath,
} from './commands.js';
import { addRight, askToRead, correctConstant, markDirection } from './declarations.js';
import type { Editor } from './editor.js';
import { compareStatus, useStatus } from './misread-status.js';
import { resetStaleSize } from './stale-size.js';
import { dropStatus, testForNull, testStatus } from './status.js';

const FIXERS: Partial<Record<Fault, readonly ((editor: Editor, finding: Finding) => Fix[])[]>> = {
  staleSize: [resetStaleSize],
  staleSizeInLoop: [resetStaleSize],
  staleSizeOverruns: [resetStaleSize],
  staleNameSizeOnRetry: [resetStaleSize],
  uncheckedOutput: [testStatus],
  uncheckedNull: [testForNull],
  ignoredStatus: [testStatus, dropStatus],
  statusAsBoolean: [compareStatus],
  statusAsHresult: [compareStatus],
  lastError: [useStatus],
  leakedKey: [closeInFinally],
  missingRight: [addRight],
  excessRights: [askToRead],
  lostData: [markDirection],
  wrongConstant: [correctConstant],
  pathAsPlainText: [changeTypeOfPath],
  unquotedProgram: [quoteProgram],
  pathOutsideQuotes: [quoteArgument],
  unansweredQuestion: [addForce],
  missingItem: [readOptionally],
  dwordIsText: [compareInSameForm],
  dwordIsNumber: [compareInSameForm],
  lostBackslash: [doubleBackslashes],
  missingBackslash: [addLeadingBackslash],
};

export function fix(editor: Editor, finding: Finding): Fix[] {
  return (FIXERS[finding.fault] ?? []).flatMap((fixer) => fixer(editor, finding));
}
