import type { Finding } from '../../../analysis/findings.js';
import { textOf } from '../../../analysis/form/sites.js';
import type { Fix } from '../../language.js';
import { writeExpandable } from './remedies.js';

/** Renames the type in the reported call, where `spelling` shows that its sibling REG_EXPAND_SZ is in scope too. */
export function renameType({ site, evidence: { argument } }: Finding, spelling: RegExp): Fix[] {
  const isInCall = argument?.source === site.source && site.start <= argument.start && argument.end <= site.end;
  if (!isInCall || !spelling.test(textOf(argument))) return [];
  const at = argument.end - 'SZ'.length;
  return writeExpandable([{ start: at, end: at, text: 'EXPAND_' }]);
}
