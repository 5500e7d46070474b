/** Suggestions for a status that is read the wrong way. */
import type { Finding } from '../../../analysis/findings.js';
import { textOf } from '../../../analysis/form/sites.js';
import type { Edit, Fix } from '../../language.js';
import { beginsLine, insertAt, replace } from '../../shared/fix/layout.js';
import { compareWithSuccess, suggestion } from '../../shared/fix/remedies.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { operatorOf, valueStoredIn, type Editor } from './editor.js';
import { receiverOf } from './variables.js';

const SUCCESS = 'ERROR_SUCCESS';
const SIGN_TESTS: Readonly<Record<string, '==' | '!='>> = { SUCCEEDED: '==', NT_SUCCESS: '==', FAILED: '!=' };

/** The expression around a node that has the same value: its parentheses, its casts, an assignment of it. */
function outermost(node: Syntax): Syntax {
  const { parent } = node;
  const isSame =
    /^(cast|assignment|parenthesized)_expression$/.test(parent?.type ?? '') && parent?.children.at(-1) === node;
  return isSame && !parent.parent?.type.match(/^(if|while|do)_statement$/) ? outermost(parent) : node;
}

/** The call, and each mention of the variable that holds its status, until that is given the result of another. */
function holdersOf(editor: Editor, { site }: Finding): Syntax[] {
  const call = editor.nodeAt(site);
  if (call?.type !== 'call_expression' || !editor.isWritten(call)) return [];
  const variable = receiverOf(call);
  const later = variable ? editor.mentionsOf(variable.text).filter(({ start }) => start > call.end) : [];
  const next = later.findIndex((mention) => valueStoredIn(mention)?.text.includes('('));
  return [call, ...(next < 0 ? later : later.slice(0, next))];
}

function isCondition(node: Syntax): boolean {
  const { parent } = node;
  if (!parent) return false;
  if (/^(&&|\|\|)$/.test(operatorOf(parent) ?? '')) return true;
  const isClause = /^(condition_clause|parenthesized_expression)$/.test(parent.type);
  return isClause ? parent.parent?.type !== 'switch_statement' : parent.field('condition') === node;
}

/** Puts a comparison of `status` in the place of `test`. */
function compare(editor: Editor, test: Syntax, status: Syntax, operator: '==' | '!='): Edit[] {
  if (!editor.isWritten(test)) return [];
  if (operatorOf(test.parent) === '!' && test.parent)
    return compare(editor, test.parent, status, operator === '==' ? '!=' : '==');
  const operand = status.type === 'assignment_expression' ? `(${editor.textOf(status)})` : editor.textOf(status);
  const text = `${operand} ${operator} ${SUCCESS}`;
  const needsParentheses = /^(binary|cast)_expression$/.test(test.parent?.type ?? '') && !isCondition(test);
  return [replace(editor.siteOf(test), needsParentheses ? `(${text})` : text)];
}

function forEachTest(editor: Editor, finding: Finding, rewrite: (status: Syntax) => Edit[]): Fix[] {
  if (finding.data.success !== SUCCESS) return [];
  const holders = holdersOf(editor, finding).filter((holder) => !valueStoredIn(holder));
  return compareWithSuccess(holders.map(outermost).flatMap(rewrite));
}

export function replaceSignTest(editor: Editor, finding: Finding): Fix[] {
  return forEachTest(editor, finding, (status) => {
    const test = status.parent?.type === 'argument_list' ? status.parent.parent : status.parent;
    const isSign = /^(<|>=)$/.test(operatorOf(test) ?? '') && test?.children[0] === status;
    const operator = isSign
      ? operatorOf(test) === '<'
        ? '!='
        : '=='
      : SIGN_TESTS[test?.field('function')?.text ?? ''];
    return test && operator ? compare(editor, test, status, operator) : [];
  });
}

export function replaceTruthTest(editor: Editor, finding: Finding): Fix[] {
  return forEachTest(editor, finding, (status) => {
    const truth = /^[=!]=$/.test(operatorOf(status.parent) ?? '')
      ? status.parent?.children.find((side) => /^true$/i.test(side.text))
      : undefined;
    if (truth) return [replace(editor.siteOf(truth), SUCCESS)];
    return isCondition(status) || operatorOf(status.parent) === '!' ? compare(editor, status, status, '==') : [];
  });
}

export function replaceCode(editor: Editor, finding: Finding): Fix[] {
  const { code = '', instead = '' } = finding.data;
  const tests = holdersOf(editor, finding).flatMap((holder) => outermost(holder).parent ?? []);
  const names = tests.flatMap((test) => test.children.filter((side) => side.text === code && editor.isWritten(side)));
  return suggestion(
    `Test for ${instead}`,
    names.map((name) => replace(editor.siteOf(name), instead)),
  );
}

export function useReturnedStatus(editor: Editor, finding: Finding): Fix[] {
  const [call] = holdersOf(editor, finding);
  const variable = call && receiverOf(call);
  const read = editor.nodeAt(finding.path().at(-1)?.site);
  if (!variable || !read || !/^(:: )?GetLastError \( \)$/.test(read.text) || !editor.isWritten(read)) return [];
  const name = editor.textOf(variable);
  return suggestion(`Use \`${name}\` in place of the last error`, [replace(editor.siteOf(read), name)]);
}

/** The name shows that it is a call, and not a macro that may be a statement. */
export function dropStatus({ site, data }: Finding): Fix[] {
  const isCall = textOf(site)
    .split('(')[0]
    ?.trim()
    .endsWith(data.function ?? '');
  const isStatement = /^\s*;/.test(site.source.text.slice(site.end, site.end + 8));
  const startsStatement =
    beginsLine(site.source.text, site.start) &&
    !/[=,?:|&(]\s*$/.test(site.source.text.slice(Math.max(0, site.start - 80), site.start));
  return isCall && isStatement && startsStatement
    ? suggestion('Drop the status on purpose, with `(void)`', [insertAt(site.start, '(void)')])
    : [];
}

export function compareInstead(editor: Editor, finding: Finding): Fix[] {
  const assignments = holdersOf(editor, finding).flatMap((holder) => (valueStoredIn(holder) && holder.parent) ?? []);
  const operator = assignments
    .find((each) => isCondition(outermost(each)) && editor.isWritten(each))
    ?.field('operator');
  return operator ? suggestion('Compare with `==`', [replace(editor.siteOf(operator), '==')]) : [];
}
