/** Wraps what follows a successful open in `try`, and closes the key in its `finally`. */
import type { TSESTree } from '@typescript-eslint/utils';
import type { Finding } from '../../../analysis/findings.js';
import type { Edit, Fix } from '../../language.js';
import {
  assignedBy,
  bare,
  consumerOf,
  contains,
  enclosingFunction,
  identifiersIn,
  keyName,
  lastName,
  memberName,
  type Binding,
  type Node,
} from '../lower/ast.js';
import { cellIn, handleIn } from './cells.js';
import { insert, siblingsOf, statementOf, type Editor } from './editor.js';

interface Opened {
  /** The variable of the key or of its cell. */
  readonly name: Node;
  readonly handle: string;
}

export function closeInFinally(editor: Editor, finding: Finding): Fix[] {
  const open = editor.nodeAt(finding.site);
  if (open?.type !== 'CallExpression' && open?.type !== 'NewExpression') return [];
  const opened = keyOf(editor, open, editor.nodeAt(finding.evidence.argument));
  const following = opened && statementsAfterSuccess(editor, open, opened);
  if (!following) return [];

  // `const key = out[0]` stays before the `try`, so that the `finally` can see it.
  const alias = aliasIn(editor, following[0], opened.name);
  const body = alias ? following.slice(1) : following;
  const [first, last] = [body[0], body.at(-1)];
  if (!first || !last || !editor.startsLine(first) || !editor.endsLine(last)) return [];
  if (body.some(({ type }) => /^(FunctionDeclaration|Export|Import)/.test(type))) return [];

  const uses = [opened.name, alias]
    .flatMap((name) => (name && editor.script.bindingOf(name)?.references) ?? [])
    .map(({ identifier }) => identifier)
    .filter((use) => body.some((statement) => contains(statement, use)));
  const calls = uses.map((use) => callUsing(use, open));
  if (!calls.every((call) => call !== undefined)) return [];
  const closes = calls.filter((call) => /close/i.test(lastName(call.callee) ?? ''));
  if (
    !closes.every(
      ({ parent }) =>
        parent.type === 'ExpressionStatement' && siblingsOf(parent) && parent.parent.parent?.type !== 'TryStatement',
    )
  )
    return [];
  const close = closes[0]
    ? editor.textOf(closes[0])
    : closingCall(editor, open, alias ? editor.textOf(alias) : opened.handle);
  if (!close) return [];
  const edits = wrap(
    editor,
    first,
    last,
    closes.map(({ parent }) => parent),
    close,
  );
  return [{ description: 'Close the key in a `finally`', edits, certain: false }];
}

function keyOf(editor: Editor, open: Node, argument: Node | undefined): Opened | undefined {
  const cell = argument?.parent === open ? cellIn(editor, argument, 8) : undefined;
  if (cell) return { name: cell.node, handle: handleIn(editor, cell) };
  const holder = consumerOf(open);
  const isKey = argument?.parent !== open && holder?.type === 'VariableDeclarator' && holder.id.type === 'Identifier';
  return isKey ? { name: holder.id, handle: lastName(holder.id) ?? '' } : undefined;
}

function leaves(statement: Node | undefined): boolean {
  if (statement?.type === 'BlockStatement') return leaves(statement.body.at(-1));
  return /^(Return|Throw|Continue|Break)Statement$/.test(statement?.type ?? '');
}

/** The rest of the block after the open and its test, or the branch that is taken on success. */
function statementsAfterSuccess(editor: Editor, open: Node, opened: Opened): readonly Node[] | undefined {
  let statement = statementOf(open);
  const siblings = statement && siblingsOf(statement);
  if (!statement || !siblings) return undefined;
  const holder = consumerOf(open);
  const target = assignedBy(holder);
  const result = target && editor.script.bindingOf(target);
  const next = siblings[siblings.indexOf(statement) + 1];
  const tests = (binding: Binding | undefined, test: Node): boolean =>
    binding?.references.some(({ identifier }) => contains(test, identifier)) ?? false;
  if (next?.type === 'IfStatement' && statement.type !== 'IfStatement' && tests(result, next.test)) statement = next;
  else if (result && target !== opened.name && !(next && tests(result, next))) return undefined;
  else if (result && target !== opened.name) statement = next ?? statement;

  if (statement.type !== 'IfStatement') return siblings.slice(siblings.indexOf(statement) + 1);
  const { test, consequent, alternate } = statement;
  if (test.type === 'LogicalExpression') return undefined;
  const isUsedIn = (branch: Node): boolean => tests(editor.script.bindingOf(opened.name), branch);
  const branch = isUsedIn(consequent) ? consequent : alternate;
  if (branch) return branch.type === 'BlockStatement' && isUsedIn(branch) ? branch.body : undefined;
  return leaves(consequent) ? siblings.slice(siblings.indexOf(statement) + 1) : undefined;
}

function aliasIn(editor: Editor, statement: Node | undefined, cell: Node): TSESTree.Identifier | undefined {
  const [only, other] = statement?.type === 'VariableDeclaration' ? statement.declarations : [];
  if (!only?.init || other) return undefined;
  const init = editor.textOf(bare(only.init));
  const reads =
    init === lastName(cell) ||
    new RegExp(`^${editor.textOf(cell).replace(/\W/g, '\\$&')}(\\[0]|\\.(deref|read\\w+)\\(0?\\))$`).test(init);
  return reads ? identifiersIn(only.id)[0] : undefined;
}

/** The call that a key is given to. A key that is used in any other way may be handed on, and must stay open. */
function callUsing(use: Node, open: Node): TSESTree.CallExpression | undefined {
  if (enclosingFunction(use) !== enclosingFunction(open)) return undefined;
  let consumer = consumerOf(use);
  if (consumer?.type === 'MemberExpression') {
    const reads = /^(deref|read)/.test(memberName(consumer) ?? '');
    consumer = consumerOf(consumer);
    if (reads && consumer) consumer = consumerOf(consumer);
  }
  if (consumer?.type !== 'CallExpression' || /^(push|set|add)$/.test(lastName(consumer.callee) ?? '')) return undefined;
  // The cell itself is passed only to be filled again.
  const refills = consumer.arguments.slice(1).includes(use as TSESTree.Expression);
  return refills ? undefined : consumer;
}

/** Spells the close in the way that the open is spelled. */
function closingCall(
  editor: Editor,
  open: TSESTree.CallExpression | TSESTree.NewExpression,
  handle: string,
): string | undefined {
  const callee = bare(open.callee);
  if (/^(Key|openSubKey)$/.test(lastName(callee) ?? '')) return `${handle}.close()`;
  const names = editor.script.outline.apiNames
    .filter((node) => /RegCloseKey/.test(editor.textOf(node)))
    .map(declaredName);
  if (/^(open|create)Key$/.test(lastName(callee) ?? '')) names.push('closeKey');
  for (const name of names) {
    if (name && editor.lookUp(name, open)) return `${name}(${handle})`;
    if (name && callee.type === 'MemberExpression') return `${editor.textOf(callee.object)}.${name}(${handle})`;
  }
  return undefined;
}

/** The variable or property that a declaration of RegCloseKey is kept in. */
function declaredName(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  const holder = node.parent && consumerOf(node.parent);
  return holder?.type === 'VariableDeclarator'
    ? lastName(holder.id)
    : holder?.type === 'Property'
      ? keyName(holder)
      : undefined;
}

function wrap(editor: Editor, first: Node, last: Node, closes: readonly Node[], close: string): Edit[] {
  const { text, newline, sourceCode } = editor;
  const indent = editor.indentOf(first);
  const step = editor.indentStep(first);
  const start = editor.insertBefore(first, '').start;
  const end = editor.lineEnd(last.range[1]);
  const removals = closes.map((statement): Edit => {
    const [from, to] = statement.range;
    const isAlone = editor.startsLine(statement) && !text.slice(to, editor.lineEnd(to)).trim();
    if (!isAlone) return { start: from, end: to + (/^[ \t]*/.exec(text.slice(to))?.[0].length ?? 0), text: '' };
    const line = editor.lineStart(from);
    return line > start
      ? { start: line - newline.length, end: editor.lineEnd(to), text: '' }
      : { start: from, end: to, text: '' };
  });
  const indents = Array.from(text.slice(start, end).matchAll(/^(?=[ \t]*\S)/gm), ({ index }) => start + index)
    .filter((at) => !removals.some((removal) => removal.start < at && at < removal.end))
    // A line that begins inside a string is part of its value.
    .filter((at) => {
      const inside = sourceCode.getNodeByRangeIndex(at);
      return !inside || inside.range[0] === at || !/^(TemplateElement|Literal)$/.test(inside.type);
    })
    .map((at) => insert(at, at === start ? `${indent}try {${newline}${step}` : step));
  const ending = ['', `${indent}} finally {`, indent + step + close + editor.semicolonLike(last), `${indent}}`].join(
    newline,
  );
  return [...indents, ...removals, insert(end, ending)].sort((a, b) => a.start - b.start);
}
