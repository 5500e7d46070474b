/** Closes a leaked key on every way out: with `with` for a handle of winreg, and in a `finally` for one of ctypes. */
import type { Finding } from '../../../analysis/findings.js';
import type { Edit, Fix } from '../../language.js';
import { beginsLine, indentAt, insertAt, newLineAt, replace } from '../../shared/fix/layout.js';
import { closeKey } from '../../shared/fix/remedies.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { isWinregFunction } from '../library/winreg.js';
import type { Outline } from '../outline.js';
import { nodeAt, receiverOf, statementsAfter } from './nodes.js';

/** The statements up to the last that uses the key. None if the key is used beyond them, or gets another value. */
function lifeOf({ tokens, root }: Outline, key: string, candidates: readonly Syntax[]): Syntax[] {
  const life = candidates.slice(0, candidates.findLastIndex((each) => tokens.namesIn(each).includes(key)) + 1);
  const last = life.at(-1);
  let home = last;
  while (home && home.type !== 'function_definition') home = home.parent;
  const isUsedLater = last && tokens.namesIn({ start: last.end, end: (home ?? root).end }).includes(key);
  // Indenting a string that spans lines would change it.
  const isFragile = life.some((each) => each.descendants('string').some(({ text }) => text.includes('\n')));
  return isUsedLater || isFragile || !life.every(({ start }) => beginsLine(root.source.text, start)) ? [] : life;
}

function indentUnitAt(text: string, { start }: Syntax): string {
  return indentAt(text, start).includes('\t') ? '\t' : '    ';
}

/** Indents each line that is not blank, from the one after `start` to the one that holds `end`. */
function indent(text: string, start: number, end: number, unit: string): Edit[] {
  const lines = text.slice(start, end).matchAll(/\n(?=[ \t]*\S)/g);
  return Array.from(lines, ({ index }) => insertAt(start + index + 1, unit));
}

function useWith(outline: Outline, call: Syntax): Fix[] {
  const { text } = outline.root.source;
  const { name, statement } = receiverOf(call) ?? {};
  const last = name && statement && lifeOf(outline, name, statementsAfter(statement)).at(-1);
  if (!last) return [];
  return closeKey(name, [
    replace(statement, `with ${call.text} as ${name}:`),
    ...indent(text, statement.end, last.end, indentUnitAt(text, statement)),
  ]);
}

const leaves = (branch: Syntax | undefined): boolean =>
  /^(return|raise|continue|break)_statement$/.test(branch?.children.at(-1)?.type ?? '');

/** The statement that leaves when the open fails. */
function guardOf({ tokens }: Outline, call: Syntax): Syntax | undefined {
  const status = receiverOf(call);
  let guard = status ? statementsAfter(status.statement)[0] : call.parent;
  if (!status && guard?.type === 'comparison_operator') guard = guard.parent;
  const test = guard?.type === 'if_statement' && !guard.field('alternative') ? guard.field('condition') : undefined;
  const testsFailure = test?.type === 'comparison_operator' ? test.child('!=') : test?.type !== 'not_operator';
  const isAbout = test && (!status || tokens.namesIn(test).includes(status.name));
  return isAbout && testsFailure && leaves(guard?.field('consequence')) ? guard : undefined;
}

function useFinally(outline: Outline, call: Syntax, cell: Syntax | undefined): Fix[] {
  const { text } = outline.root.source;
  const key = cell?.field('arguments')?.children[0];
  const library = call.field('function')?.field('object');
  const guard = guardOf(outline, call);
  const life = key?.type === 'identifier' && guard ? lifeOf(outline, key.text, statementsAfter(guard)) : [];
  const [first, last] = [life[0], life.at(-1)];
  // A close on some of the paths would become a second one.
  const closes = life.some((each) => outline.tokens.namesIn(each).includes('RegCloseKey'));
  if (!key || !library || !first || !last || closes) return [];
  const [newLine, unit] = [newLineAt(text, first.start), indentUnitAt(text, first)];
  const lineEnd = last.end + text.slice(last.end).search(/\r?\n|$/);
  return closeKey(key.text, [
    insertAt(first.start, `try:${newLine}${unit}`),
    ...indent(text, first.start, last.end, unit),
    insertAt(lineEnd, `${newLine}finally:${newLine}${unit}${library.text}.RegCloseKey(${key.text})`),
  ]);
}

export function closeKeyAfterUse(outline: Outline, { site, evidence, data }: Finding): Fix[] {
  const call = nodeAt(outline, site);
  if (call?.type !== 'call') return [];
  const isHandle = isWinregFunction(data.function ?? '') && data.function !== 'Detach';
  return isHandle ? useWith(outline, call) : useFinally(outline, call, nodeAt(outline, evidence.argument));
}
