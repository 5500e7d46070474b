/** The fixes and suggestions for each kind of fault. */
import type { Fault, Finding } from '../../../analysis/findings.js';
import type { Fix } from '../../language.js';
import { fixStaleSize, type ResetSyntax } from '../../shared/scripting/fix.js';
import type { Outline } from '../outline.js';
import { closeKeyAfterUse } from './close-key.js';
import { addMissingRight, askOnlyToRead, createInstead } from './opens.js';
import { compareStatus, useStatus } from './status.js';

const RESET: ResetSyntax = {
  bodies: new Set(['block', 'module']),
  leadsTo: (parent, child) =>
    /^(expression_statement|return_statement|assignment|named_expression|parenthesized_expression|not_operator|argument_list|call)$/.test(
      parent.type,
    ) ||
    (/^(if_statement|comparison_operator|boolean_operator)$/.test(parent.type) &&
      parent.firstNamedChild?.id === child.id),
  reset(argument, capacity) {
    const cell = /^(?:\w+\.)?(?:byref|pointer)\(\s*([\w.]+)\s*\)$/.exec(argument)?.[1];
    return cell === undefined ? undefined : { cell, statement: `${cell}.value = ${capacity}` };
  },
};

const SUGGESTERS: Partial<Record<Fault, (outline: Outline, finding: Finding) => Fix[]>> = {
  leakedKey: closeKeyAfterUse,
  missingRight: addMissingRight,
  excessRights: askOnlyToRead,
  neverCreated: createInstead,
  statusAsBoolean: compareStatus,
  statusAsHresult: compareStatus,
  lastError: useStatus,
};

export function fix(outline: Outline, finding: Finding): Fix[] {
  const { node, source } = outline.root;
  return SUGGESTERS[finding.fault]?.(outline, finding) ?? fixStaleSize(node, source.text, finding, RESET);
}
