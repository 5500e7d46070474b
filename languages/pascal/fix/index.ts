/** The fixes and suggestions for each kind of fault. */
import type { Fault, Finding } from '../../../analysis/findings.js';
import type { Fix } from '../../language.js';
import { addMissingRight, askFirst, compareStatus, createKey, dropExcessRights, expandPath } from './calls.js';
import { closeLeakedKey } from './leaks.js';
import { fixStaleSize } from './stale-size.js';
import type { Code } from './tree.js';

const FIXERS: Partial<Record<Fault, (code: Code, finding: Finding) => Fix[]>> = {
  leakedKey: closeLeakedKey,
  missingRight: addMissingRight,
  excessRights: dropExcessRights,
  readThrows: askFirst,
  neverCreated: createKey,
  pathAsPlainText: expandPath,
  statusAsHresult: compareStatus,
  statusAsBoolean: compareStatus,
};

export function fixesFor(code: Code, finding: Finding): Fix[] {
  const fixer = finding.fault.startsWith('stale') ? fixStaleSize : FIXERS[finding.fault];
  return fixer?.(code, finding) ?? [];
}
