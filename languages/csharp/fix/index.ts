/** The fixes and suggestions for each kind of fault. */
import type { Fault, Finding } from '../../../analysis/findings.js';
import type { Fix } from '../../language.js';
import type { CSharpFile } from '../file.js';
import type { CompilationUnit } from '../lower/unit.js';
import { addMissingRight, createKey, dropExcessRights, expandPath, tolerateMissing } from './calls.js';
import { closeLeakedKey } from './leaks.js';
import { fixStaleSize } from './stale-size.js';
import { dropStatus, replaceSignTest, useReturnedStatus } from './status.js';

const FIXERS: Partial<Record<Fault, (file: CSharpFile, finding: Finding) => Fix[]>> = {
  leakedKey: closeLeakedKey,
  missingRight: addMissingRight,
  excessRights: dropExcessRights,
  deleteThrows: tolerateMissing,
  neverCreated: createKey,
  pathAsPlainText: expandPath,
  ignoredStatus: dropStatus,
  statusAsHresult: replaceSignTest,
  lastError: useReturnedStatus,
};

export function fixesFor(finding: Finding, { file, sizes }: CompilationUnit): Fix[] {
  const { fault, evidence } = finding;
  if (!fault.startsWith('stale')) return FIXERS[fault]?.(file, finding) ?? [];
  const sized = evidence.argument?.source === file.source ? sizes.get(evidence.argument.start) : undefined;
  return sized ? fixStaleSize(finding, sized) : [];
}
