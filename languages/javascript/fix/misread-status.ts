/** Suggestions for a status that is read as a truth value, as an HRESULT, or from the last error. */
import type { Finding } from '../../../analysis/findings.js';
import type { Edit, Fix } from '../../language.js';
import { compareWithSuccess, suggestion } from '../../shared/fix/remedies.js';
import { consumerOf, lastName, type Node } from '../lower/ast.js';
import { replace, type Editor } from './editor.js';

/** The constant that holds a call's status. */
function constantFor(call: Node | undefined): Node | undefined {
  const holder = call && consumerOf(call);
  return holder?.type === 'VariableDeclarator' && holder.id.type === 'Identifier' ? holder.id : undefined;
}

/** The call, or each read of the variable that holds its status and nothing else. */
function holdersOf({ script }: Editor, call: Node): Node[] {
  const name = constantFor(call);
  const references = (name && script.bindingOf(name)?.references) ?? [];
  if (!name) return [call];
  const reads = references.filter((each) => each.isRead());
  return references.length - reads.length === 1 ? reads.map(({ identifier }) => identifier) : [];
}

function comparisonFor(editor: Editor, status: Node, success: string): Edit[] {
  const { parent } = status;
  const compare = (test: Node, operator: string): Edit[] => {
    const text = `${editor.textOf(status)} ${operator} ${success}`;
    return [replace(test, /^(Unary|Binary)Expression$/.test(test.parent?.type ?? '') ? `(${text})` : text)];
  };
  if (!parent) return [];
  if (parent.type === 'UnaryExpression' && parent.operator === '!') return compare(parent, '!==');
  if (parent.type === 'LogicalExpression' || ('test' in parent && parent.test === status))
    return compare(status, '===');
  if (parent.type !== 'BinaryExpression' || parent.left !== status) return [];
  if (parent.operator === '<' || parent.operator === '>=')
    return compare(parent, parent.operator === '<' ? '!==' : '===');
  return editor.textOf(parent.right) === 'true' ? [replace(parent.right, success)] : [];
}

export function compareStatus(editor: Editor, { site }: Finding): Fix[] {
  const call = editor.nodeAt(site);
  if (call?.type !== 'CallExpression') return [];
  const success = editor.lookUp('ERROR_SUCCESS', call) ? 'ERROR_SUCCESS' : '0';
  return compareWithSuccess(holdersOf(editor, call).flatMap((status) => comparisonFor(editor, status, success)));
}

export function useStatus(editor: Editor, finding: Finding): Fix[] {
  const name = constantFor(editor.nodeAt(finding.site));
  const read = editor.nodeAt(finding.path().at(-1)?.site);
  if (!name || read?.type !== 'CallExpression' || !/^(GetLastError|errno)$/.test(lastName(read.callee) ?? ''))
    return [];
  const status = editor.textOf(name);
  const isInScope = editor.lookUp(status, read) === editor.script.bindingOf(name);
  return isInScope ? suggestion(`Use \`${status}\` in place of the last error`, [replace(read, status)]) : [];
}
