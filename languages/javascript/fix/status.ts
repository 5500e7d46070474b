/** Tests a status or a result, or drops it on purpose. */
import type { TSESTree } from '@typescript-eslint/utils';
import type { Finding } from '../../../analysis/findings.js';
import type { Edit, Fix } from '../../language.js';
import { assignedBy, consumerOf, isFunction, lastName, type Node } from '../lower/ast.js';
import { insert, siblingsOf, type Editor } from './editor.js';

function callAt(
  editor: Editor,
  { site }: Finding,
): { name: string; holder: Node | undefined; call: TSESTree.CallExpression } | undefined {
  const call = editor.nodeAt(site);
  if (call?.type !== 'CallExpression') return undefined;
  const consumer = consumerOf(call);
  const holder = consumer?.type === 'AwaitExpression' ? consumerOf(consumer) : consumer;
  return { call, holder, name: lastName(call.callee) ?? 'The call' };
}

/** The variable that receives a result, and the statement that it does so in. */
function receiverOf(holder: Node | undefined): { variable: string; statement: Node } | undefined {
  const target = assignedBy(holder);
  const statement = holder?.parent;
  if (target?.type !== 'Identifier' || !statement || !siblingsOf(statement)) return undefined;
  return /^(VariableDeclaration|ExpressionStatement)$/.test(statement.type)
    ? { variable: target.name, statement }
    : undefined;
}

/** A `throw` must not skip the close of the call's key further down the block. */
function throwIf(
  editor: Editor,
  condition: string,
  failure: string,
  statement: Node,
  call: TSESTree.CallExpression,
): Edit {
  const siblings = siblingsOf(statement) ?? [];
  const later = siblings.slice(siblings.indexOf(statement) + 1);
  const keyOf = ({ arguments: [key] }: TSESTree.CallExpression): string | undefined => key && editor.textOf(key);
  const close = later
    .flatMap((each) =>
      each.type === 'ExpressionStatement' && each.expression.type === 'CallExpression' ? each.expression : [],
    )
    .find((each) => /close/i.test(lastName(each.callee) ?? '') && keyOf(each) === keyOf(call));
  if (!close) return editor.insertAfter(statement, `if (${condition}) ${failure}`);
  if (close.parent === later[0]) return editor.insertAfter(close.parent, `if (${condition}) ${failure}`);
  return editor.insertBlockAfter(statement, `if (${condition})`, [editor.textOf(close), failure]);
}

export function testStatus(editor: Editor, finding: Finding): Fix[] {
  const found = callAt(editor, finding);
  const { route } = finding.evidence;
  // Any other launcher tells of the exit code later.
  if (!found || found.name === 'async' || (route === 'command' && found.name !== 'spawnSync')) return [];
  const { name, holder, call } = found;
  const test = (status: string, statement: Node): Edit => {
    if (route) {
      const condition = route === 'command' ? `${status}.status !== 0` : `!${status}`;
      return editor.insertAfter(
        statement,
        `if (${condition}) throw new Error('${finding.data.function ?? name} failed')`,
      );
    }
    const success = editor.lookUp('ERROR_SUCCESS', call) ? 'ERROR_SUCCESS' : '0';
    const failure = `throw new Error(\`${name} failed with \${${status}}\`)`;
    return throwIf(editor, `${status} !== ${success}`, failure, statement, call);
  };
  const receiver = receiverOf(holder);
  let edits: Edit[];
  if (receiver) {
    edits = [test(receiver.variable, receiver.statement)];
  } else if (holder?.type === 'ExpressionStatement' && siblingsOf(holder) && holder.parent.type !== 'SwitchCase') {
    const status = editor.freshName(route ? 'result' : 'status', holder);
    edits = [insert(holder.range[0], `const ${status} = `), test(status, holder)];
  } else {
    return [];
  }
  return [{ description: 'Test the status, and throw if it is an error', edits, certain: false }];
}

export function testForNull(editor: Editor, finding: Finding): Fix[] {
  const found = callAt(editor, finding);
  const receiver = receiverOf(found?.holder);
  // With a callback, the result goes there.
  if (!found || !receiver || found.call.arguments.some(isFunction)) return [];
  const test = `if (${receiver.variable} === ${finding.data.null ?? 'null'}) throw new Error('${found.name} found nothing')`;
  return [
    {
      description: `Test \`${receiver.variable}\` for ${finding.data.null ?? 'null'}`,
      edits: [editor.insertAfter(receiver.statement, test)],
      certain: false,
    },
  ];
}

export function dropStatus(editor: Editor, finding: Finding): Fix[] {
  const holder = callAt(editor, finding)?.holder;
  if (holder?.type !== 'ExpressionStatement') return [];
  return [
    {
      description: 'Drop the status on purpose, with `void`',
      edits: [insert(holder.range[0], 'void ')],
      certain: false,
    },
  ];
}
