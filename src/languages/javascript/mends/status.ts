/** Tests a status or a result, or drops it on purpose. */
import type { Finding } from '../../../analysis/findings.js';
import type { Edit, Mend } from '../../language.js';
import { consumerOf, lastName, type Node } from '../syntax/ast.js';
import { insert, siblingsOf, type Editor } from './editor.js';

function callAt(editor: Editor, { site }: Finding): { name: string; holder: Node | undefined; call: Node } | undefined {
  const call = editor.nodeAt(site);
  if (call?.type !== 'CallExpression') return undefined;
  const consumer = consumerOf(call);
  const holder = consumer?.type === 'AwaitExpression' ? consumerOf(consumer) : consumer;
  return { call, holder, name: lastName(call.callee) ?? 'The call' };
}

/** The variable that receives a result, and the statement that it does so in. */
function receiverOf(holder: Node | undefined): { variable: string; statement: Node } | undefined {
  const target =
    holder?.type === 'VariableDeclarator'
      ? holder.id
      : holder?.type === 'AssignmentExpression'
        ? holder.left
        : undefined;
  const statement = holder?.parent;
  if (target?.type !== 'Identifier' || !statement || !siblingsOf(statement)) return undefined;
  return /^(VariableDeclaration|ExpressionStatement)$/.test(statement.type)
    ? { variable: target.name, statement }
    : undefined;
}

export function testStatus(editor: Editor, finding: Finding): Mend[] {
  const found = callAt(editor, finding);
  if (!found || found.name === 'async') return [];
  const { name, holder } = found;
  const test = (status: string): string => {
    const success = editor.lookUp('ERROR_SUCCESS', found.call) ? 'ERROR_SUCCESS' : '0';
    return `if (${status} !== ${success}) throw new Error(\`${name} failed with \${${status}}\`)`;
  };
  const receiver = receiverOf(holder);
  let edits: Edit[];
  if (receiver) {
    edits = [editor.insertAfter(receiver.statement, test(receiver.variable))];
  } else if (holder?.type === 'ExpressionStatement' && siblingsOf(holder) && holder.parent.type !== 'SwitchCase') {
    const status = editor.freshName('status', holder);
    edits = [insert(holder.range[0], `const ${status} = `), editor.insertAfter(holder, test(status))];
  } else {
    return [];
  }
  return [{ description: 'Test the status, and throw if it is an error', edits, certain: false }];
}

export function testForNull(editor: Editor, finding: Finding): Mend[] {
  const found = callAt(editor, finding);
  const receiver = receiverOf(found?.holder);
  if (!found || !receiver) return [];
  const test = `if (${receiver.variable} === null) throw new Error('${found.name} found nothing')`;
  return [
    {
      description: `Test \`${receiver.variable}\` for null`,
      edits: [editor.insertAfter(receiver.statement, test)],
      certain: false,
    },
  ];
}

export function dropStatus(editor: Editor, finding: Finding): Mend[] {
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
