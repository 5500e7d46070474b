/** The fixes and suggestions for each kind of fault. */
import type { Fault, Finding } from '../../../analysis/findings.js';
import type { Fix } from '../../language.js';
import { addRight, keepReadRights } from '../../shared/fix/masks.js';
import { renameType } from '../../shared/fix/path-type.js';
import type { SourceFile } from '../symbols.js';
import { closeLeakedKey } from './close-key.js';
import { withEditor, type Editor } from './editor.js';
import { correctSize, restoreSize, setSize } from './sizes.js';
import {
  compareInstead,
  dropStatus,
  replaceCode,
  replaceSignTest,
  replaceTruthTest,
  useReturnedStatus,
} from './status.js';

const FIXERS: Partial<Record<Fault, (editor: Editor, finding: Finding) => Fix[]>> = {
  staleSize: restoreSize,
  staleSizeInLoop: restoreSize,
  staleSizeOverruns: restoreSize,
  staleNameSizeOnRetry: restoreSize,
  sizeClearedByFailure: restoreSize,
  sizeNeverSet: setSize,
  sizeZero: setSize,
  sizeExceedsBuffer: correctSize,
  capacityFromText: correctSize,
  sizeOfPointer: correctSize,
  bytesForCharacters: correctSize,
  charactersForBytes: correctSize,
  leakedKey: closeLeakedKey,
  assignedForCompared: compareInstead,
  statusAsHresult: replaceSignTest,
  statusAsBoolean: replaceTruthTest,
  impossibleStatus: replaceCode,
  lastError: useReturnedStatus,
};

/** A mask is changed where it is written, which may be in another function than the report. */
function changeMask(file: SourceFile, { evidence: { argument, right } }: Finding): Fix[] {
  if (argument?.source !== file.source) return [];
  return withEditor(file, argument, (editor) => {
    const mask = editor.nodeAt(argument);
    if (!mask?.parent || !editor.isWritten(mask.parent)) return [];
    return right === undefined ? keepReadRights(argument) : addRight(argument, right);
  });
}

export function fixesFor(file: SourceFile, finding: Finding): Fix[] {
  if (finding.fault === 'missingRight' || finding.fault === 'excessRights') return changeMask(file, finding);
  if (finding.fault === 'ignoredStatus') return dropStatus(finding);
  if (finding.fault === 'pathAsPlainText') return renameType(finding, /^REG_SZ$/);
  const fixer = FIXERS[finding.fault];
  return fixer ? withEditor(file, finding.site, (editor) => fixer(editor, finding)) : [];
}
