/** Suggestions for a status that is dropped, or read the wrong way. */
import type { Finding } from '../../../analysis/findings.js';
import type { Edit, Fix } from '../../language.js';
import { insertAt, replace } from '../../shared/fix/layout.js';
import { compareWithSuccess, suggestion } from '../../shared/fix/remedies.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { CSharpFile } from '../file.js';
import { callAt, laterMentions, nodeAt, statementAround } from './tree.js';

const SIGN_TESTS: Readonly<Record<string, string>> = { '<': '!=', '>=': '==' };

export function dropStatus(file: CSharpFile, { site }: Finding): Fix[] {
  const statement = statementAround(nodeAt(file, site));
  const isDropped = statement?.type === 'expression_statement' && statement.start === site.start;
  return suggestion('Drop the status on purpose with `_ =`', isDropped ? [insertAt(site.start, '_ = ')] : []);
}

/** The call, or else each mention of the variable that holds its status until that is assigned again. */
function holdersOf(file: CSharpFile, { site }: Finding): Syntax[] {
  const call = callAt(file, site)?.node;
  const statement = statementAround(call);
  const isStored = /^(variable_declarator|assignment_expression)$/.test(call?.parent?.type ?? '');
  if (!call || !statement || !isStored) return call ? [call] : [];
  const later = laterMentions(call.parent?.children[0]?.text ?? '', statement);
  const next = later.findIndex(
    (each) => each.parent?.type === 'assignment_expression' && each.parent.start === each.start,
  );
  return next < 0 ? later : later.slice(0, next);
}

export function replaceSignTest(file: CSharpFile, finding: Finding): Fix[] {
  const edits = holdersOf(file, finding).flatMap((status): Edit[] => {
    const [left, operator, right] = status.parent?.type === 'binary_expression' ? status.parent.parts : [];
    const equality = left === status && right?.text === '0' ? SIGN_TESTS[operator?.type ?? ''] : undefined;
    return operator && equality ? [replace(operator, equality)] : [];
  });
  return compareWithSuccess(edits);
}

export function useReturnedStatus(file: CSharpFile, finding: Finding): Fix[] {
  const [holder] = holdersOf(file, finding);
  const read = callAt(file, finding.path().at(-1)?.site);
  if (holder?.type !== 'identifier' || !read?.name.text.startsWith('GetLast')) return [];
  return suggestion(`Use \`${holder.text}\` in place of the last error`, [replace(read.node, holder.text)]);
}
