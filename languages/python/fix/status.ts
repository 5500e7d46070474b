/** Suggestions for a status that is read the wrong way. */
import type { Finding } from '../../../analysis/findings.js';
import type { Edit, Fix } from '../../language.js';
import { replace } from '../../shared/fix/layout.js';
import { compareWithSuccess, suggestion } from '../../shared/fix/remedies.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { Outline } from '../outline.js';
import { nodeAt, receiverOf, statementsAfter } from './nodes.js';

/** The call, or each mention of the variable that holds its status, until that is given another value. */
function holdersOf(outline: Outline, call: Syntax | undefined): Syntax[] {
  const { name, statement } = receiverOf(call) ?? {};
  if (!statement) return call ? [call] : [];
  const mentions = statementsAfter(statement)
    .flatMap((each) => outline.tokens.within(each))
    .flatMap((token) => (token.text === name && nodeAt(outline, { ...token, source: statement.source })) || []);
  const next = mentions.findIndex((each) => each.parent?.type === 'assignment' && each.parent.field('left') === each);
  return next < 0 ? mentions : mentions.slice(0, next);
}

function comparisonFor(status: Syntax, success: string): Edit[] {
  const { parent } = status;
  if (parent?.type === 'not_operator') return [replace(parent, `${status.text} != ${success}`)];
  if (parent?.type === 'boolean_operator' || parent?.field('condition') === status)
    return [replace(status, `${status.text} == ${success}`)];
  const sign = parent?.type === 'comparison_operator' && parent.children[0] === status && parent.child('<', '>=');
  return sign ? [replace(parent, `${status.text} ${sign.type === '<' ? '!=' : '=='} ${success}`)] : [];
}

export function compareStatus(outline: Outline, { site }: Finding): Fix[] {
  const isNamed =
    outline.imports.some(({ name }) => name === 'ERROR_SUCCESS') ||
    outline.units.some(({ names }) => names[0] === 'ERROR_SUCCESS');
  const holders = holdersOf(outline, nodeAt(outline, site));
  return compareWithSuccess(holders.flatMap((status) => comparisonFor(status, isNamed ? 'ERROR_SUCCESS' : '0')));
}

export function useStatus(outline: Outline, finding: Finding): Fix[] {
  const status = receiverOf(nodeAt(outline, finding.site))?.name;
  const read = nodeAt(outline, finding.path().at(-1)?.site);
  const list = read?.field('arguments');
  if (status === undefined || !read || list?.children.length !== 0) return [];
  const takesCode = /^(WinError|FormatError)$/.test(outline.tokens.namesIn(read).at(-1) ?? '');
  return suggestion(`Use \`${status}\` in place of the last error`, [
    takesCode ? replace(list, `(${status})`) : replace(read, status),
  ]);
}
