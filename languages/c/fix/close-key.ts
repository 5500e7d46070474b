/** The suggestion for a leak: closing the key where it is lost. */
import type { Finding } from '../../../analysis/findings.js';
import type { Edit, Fix } from '../../language.js';
import { beginsLine, newLineAt, replace } from '../../shared/fix/layout.js';
import { closeKey } from '../../shared/fix/remedies.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import {
  ancestorsOf,
  bare,
  contains,
  JUMP,
  LOOP,
  operatorOf,
  statementOf,
  valueStoredIn,
  type Editor,
} from './editor.js';
import { comesBefore, receiverOf } from './variables.js';

/** Where a key is known to be open: in `block`, from `start` on. */
interface Life {
  readonly block: Syntax;
  readonly start: number;
  /** The calls' arguments that name it, up to the next open into the same variable. */
  readonly uses: readonly Syntax[];
}

const RESULT_NAMES = ['result', 'outcome', 'returned'];

/** The variable that the key is put in: by the registry function, or by the helper that called it. */
function keyOf(editor: Editor, open: Syntax, { evidence }: Finding): Syntax | undefined {
  const args = (open.field('arguments')?.children ?? []).map(bare);
  const given = editor.nodeAt(evidence.argument, open);
  const addresses = (given ? [bare(given)] : args).filter((argument) => operatorOf(argument) === '&');
  if (addresses.length > 0) return addresses.length === 1 ? addresses[0]?.field('argument') : undefined;
  const receiver = receiverOf(open);
  const isKey =
    receiver && editor.mentionsOf(receiver.text).some((each) => /^(const )?HKEY /.test(statementOf(each).text));
  return isKey ? receiver : undefined;
}

/** The `if` that tests whether the key was opened. */
function guardOf(editor: Editor, open: Syntax, key: Syntax): Syntax | undefined {
  const statement = statementOf(open);
  if (statement.type === 'if_statement') return statement;
  const names = [key, receiverOf(open)].flatMap((node) => node?.text ?? []);
  return statement.parent?.children.find((sibling) => {
    const condition =
      sibling.type === 'if_statement' && sibling.start > open.start ? sibling.field('condition') : undefined;
    return condition && names.some((name) => editor.mentionsOf(name, condition).length > 0);
  });
}

function lifeOf(editor: Editor, open: Syntax, key: Syntax): Life | undefined {
  const later = editor.mentionsOf(key.text).filter(({ start }) => start > open.end);
  const next = later.findIndex(
    (each) => operatorOf(each.parent) === '&' || valueStoredIn(each)?.type === 'call_expression',
  );
  const guard = guardOf(editor, open, key);
  const isUse = (mention: Syntax): boolean => ancestorsOf(mention).some(({ type }) => type === 'argument_list');
  const uses = (next < 0 ? later : later.slice(0, next)).filter(isUse);
  const [then, otherwise] = [guard?.field('consequence'), guard?.field('alternative')?.children[0]];
  // A test that goes on to use the key may fail with the key open, or without it.
  if (!guard || !then || uses.some((use) => contains(guard.field('condition'), use))) return undefined;
  if (uses.length === 0) {
    const condition = editor.textOf(guard.field('condition') ?? guard);
    return /==\s*ERROR_SUCCESS|ERROR_SUCCESS\s*==/.test(condition) && !/\|\||&&/.test(condition)
      ? { block: then, start: then.start, uses }
      : undefined;
  }
  const branch = [then, otherwise].find((each) => uses.some((use) => contains(each, use)));
  const leaves = JUMP.test((then.type === 'compound_statement' ? then.children.at(-1) : then)?.type ?? '');
  const block = branch ?? (leaves ? guard.parent : undefined);
  return block && { block, start: branch?.start ?? guard.end, uses };
}

/** A result that is worked out with the key is kept in a variable while the key is closed. */
function closeBeforeReturn(editor: Editor, exit: Syntax, close: string): Edit[] {
  const { text, routine } = editor;
  const [value] = exit.children;
  const name = RESULT_NAMES.find((each) => editor.mentionsOf(each).length === 0);
  const type = editor.file.isCpp
    ? 'const auto'
    : routine.head.returns
        .filter((token) => !/^(static|_*inline|extern)$/.test(token.text))
        .map((token) => token.text)
        .join(' ');
  if (!value || !name || !type || exit.type !== 'return_statement' || !editor.isWritten(exit)) return [];
  const site = editor.siteOf(exit);
  const statements = [`${type} ${name} = ${editor.textOf(value)};`, close, `return ${name};`];
  const isInBlock = exit.parent?.type === 'compound_statement' && beginsLine(text, site.start);
  return [replace(site, isInBlock ? statements.join(newLineAt(text, site.start)) : `{ ${statements.join(' ')} }`)];
}

/** The jumps that leave a block. `held` matches those that a loop or `switch` within the block catches. */
function exitsOf(node: Syntax, held = /^$/): Syntax[] {
  if (JUMP.test(node.type)) return held.test(node.type) ? [] : [node];
  if (/_expression$|^(expression_statement|declaration)$/.test(node.type)) return [];
  const caught = LOOP.test(node.type)
    ? /^(break|continue)/
    : node.type === 'switch_statement'
      ? new RegExp(`^break|${held.source}`)
      : held;
  return node.children.flatMap((child) => exitsOf(child, caught));
}

/** A `goto` keeps the key if it stays within the block, or leads to a close. */
function losesKey(editor: Editor, exit: Syntax, { block }: Life, closes: readonly Syntax[]): boolean {
  if (closes.some((close) => comesBefore(close, exit))) return false;
  const name = exit.type === 'goto_statement' ? exit.field('label')?.text : undefined;
  const label =
    name === undefined ? undefined : editor.mentionsOf(name).find((each) => each.parent?.type === 'labeled_statement');
  return (
    !label ||
    (!closes.some((close) => close.start > label.start) && !(contains(block, label) && label.start < exit.start))
  );
}

export function closeLeakedKey(editor: Editor, finding: Finding): Fix[] {
  const open = editor.nodeAt(finding.site);
  const key = open?.type === 'call_expression' && editor.isWritten(open) ? keyOf(editor, open, finding) : undefined;
  const life = open && key && lifeOf(editor, open, key);
  if (!key || !life) return [];
  const { block, start, uses } = life;
  const [name, closer = 'RegCloseKey'] = [editor.textOf(key), finding.data.closer];
  const close = `${open.text.startsWith('::') ? '::' : ''}${closer}(${name});`;
  const closes = uses.filter((use) => /Close|Release/.test(use.parent?.parent?.field('function')?.text ?? ''));

  // The key is wanted up to its last use, so each jump out before then needs a close of its own.
  const statements = block.type === 'compound_statement' ? block.children : [block];
  const last = statements.findLast((each) => uses.some((use) => contains(each, use))) ?? statements.at(-1);
  const exits = exitsOf(block).filter((exit) => exit.start >= start && exit.end <= (last ?? block).end);
  const parts = exits
    .filter((exit) => losesKey(editor, exit, life, closes))
    .map((exit) =>
      editor.mentionsOf(key.text, exit).length > 0
        ? closeBeforeReturn(editor, exit, close)
        : editor.insertBefore(exit, close),
    );
  const isClosedAtEnd = closes.some((each) => !exits.some((exit) => comesBefore(each, exit)));
  if (!isClosedAtEnd && !(last && JUMP.test(last.type)))
    parts.push(last ? editor.insertAfter(last, close) : editor.append(block, close));
  return parts.every((edits) => edits.length > 0) ? closeKey(name, parts.flat()) : [];
}
