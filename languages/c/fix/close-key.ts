/** The suggestion for a leak: closing the key where it is lost. */
import type { Finding } from '../../../analysis/findings.js';
import type { Edit, Fix } from '../../language.js';
import { beginsLine, newLineAt, replace } from '../../shared/fix/layout.js';
import { closeKey } from '../../shared/fix/remedies.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { contains, JUMP, LOOP, type Editor } from './editor.js';
import { lifeOfKey, type KeyLife } from './key-life.js';
import { comesBefore } from './variables.js';

const RESULT_NAMES = ['result', 'outcome', 'returned'];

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

/** A `goto` keeps the key if it goes back within the block, or leads to a close. */
function losesKey(editor: Editor, exit: Syntax, { block, ends }: KeyLife): boolean {
  if (ends.some((end) => comesBefore(end, exit) || contains(exit, end))) return false;
  const name = exit.type === 'goto_statement' ? exit.field('label')?.text : undefined;
  const label = name && editor.mentionsOf(name).find((each) => each.parent?.type === 'labeled_statement');
  if (!label) return true;
  return !ends.some((end) => end.start > label.start) && !(contains(block, label) && label.start < exit.start);
}

/** The key is wanted up to its last use, so each jump out before then needs a close of its own. */
function closeThroughout(editor: Editor, life: KeyLife, close: string): Edit[] {
  const { key, block, start, uses, ends } = life;
  const statements = block.type === 'compound_statement' ? block.children : [block];
  const last = statements.findLast((each) => uses.some((use) => contains(each, use))) ?? statements.at(-1);
  const exits = exitsOf(block).filter((exit) => exit.start >= start && exit.end <= (last ?? block).end);
  const closeAt = (exit: Syntax): Edit[] =>
    editor.mentionsOf(key.text, exit).length > 0
      ? closeBeforeReturn(editor, exit, close)
      : editor.insertBefore(exit, close);
  const parts = exits.filter((exit) => losesKey(editor, exit, life)).map(closeAt);
  const isEnded = ends.some((end) => !exits.some((exit) => comesBefore(end, exit) && exit.parent !== block));
  if (!isEnded && !(last && JUMP.test(last.type)))
    parts.push(last ? editor.insertAfter(last, close) : editor.append(block, close));
  return parts.every((edits) => edits.length > 0) ? parts.flat() : [];
}

export function closeLeakedKey(editor: Editor, finding: Finding): Fix[] {
  const open = editor.nodeAt(finding.site);
  const life =
    open?.type === 'call_expression' && editor.isWritten(open) ? lifeOfKey(editor, open, finding) : undefined;
  if (!open || !life) return [];
  const name = editor.textOf(life.key);
  const close = `${open.text.startsWith('::') ? '::' : ''}${finding.data.closer ?? 'RegCloseKey'}(${name});`;
  return closeKey(name, closeThroughout(editor, life, close));
}
