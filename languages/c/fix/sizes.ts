/** The fixes for a size that is stale, unset or wrong: setting it to the buffer's capacity. */
import type { Finding } from '../../../analysis/findings.js';
import type { Edit, Fix } from '../../language.js';
import { indentAt, newLineAt, replace } from '../../shared/fix/layout.js';
import { resetSize } from '../../shared/fix/remedies.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { capacityToRestore, wholeCapacity, type SizeAtCall } from './capacity.js';
import { ancestorsOf, bare, contains, JUMP, LOOP, operatorOf, statementOf, type Editor } from './editor.js';
import { lastStored } from './variables.js';

/** A size that is given as `&size`, at a call that is not part of a macro. */
function sizeAtCall(editor: Editor, { evidence: { argument } }: Finding): SizeAtCall | undefined {
  const offer = editor.file.offers.find(({ size }) => size.start === argument?.start && size.end === argument.end);
  const [address, buffer] = [editor.nodeAt(argument), editor.nodeAt(offer?.buffer.site)];
  const size = address && operatorOf(bare(address)) === '&' ? bare(address).field('argument') : undefined;
  const call =
    address && ancestorsOf(address).find((node) => node.type === 'call_expression' && buffer && contains(node, buffer));
  return offer && size && buffer && call && editor.isWritten(call)
    ? { editor, call, offer, size, buffer: bare(buffer) }
    : undefined;
}

function mentionsBetween({ editor, size }: SizeAtCall, start: number, end: number): Syntax[] {
  return editor.mentionsOf(size.text).filter((mention) => start <= mention.start && mention.end <= end);
}

/** `else if (call)` becomes `else { reset; if (call) }`, one level further in. */
function insideElse({ editor }: SizeAtCall, statement: Syntax, reset: string): Edit[] {
  const { text, indentation } = editor;
  const [site, old] = [editor.siteOf(statement), editor.textOf(statement)];
  // Indenting would change a directive or a string that goes on over several lines.
  if (/^\s*#|\\\r?$|R"/m.test(old) || !editor.isWritten(statement)) return [];
  if (indentAt(text, site.start).length > indentAt(text, editor.siteOf(statement.parent ?? statement).start).length)
    return editor.insertBefore(statement, reset);
  const newLine = newLineAt(text, site.start);
  const indented = old.replace(/\n(?=[^\r\n])/g, `\n${indentation}`);
  return [replace(site, ['{', indentation + reset, indentation + indented, '}'].join(newLine))];
}

/** Before a statement whose head holds the call, unless that head uses the size first. */
function beforeStatement(at: SizeAtCall, statement: Syntax, reset: string): Edit[] {
  if (mentionsBetween(at, statement.start, at.call.start).length > 0) return [];
  const isElseIf = statement.type === 'if_statement' && statement.parent?.type === 'else_clause';
  return isElseIf ? insideElse(at, statement, reset) : at.editor.insertBefore(statement, reset);
}

function continuesIn(node: Syntax): Syntax[] {
  if (node.type === 'continue_statement') return [node];
  return LOOP.test(node.type) || !node.text.includes('continue') ? [] : node.children.flatMap(continuesIn);
}

/** For a call in the condition of a loop: at each end of a turn, and before the first turn unless it is set there. */
function aroundLoop(at: SizeAtCall, loop: Syntax, reset: string, isFirstTurnRight: boolean): Edit[] {
  const { editor, call } = at;
  const [body, condition] = [loop.field('body'), loop.field('condition')];
  if (!body || !condition || !contains(condition, call) || mentionsBetween(at, condition.start, call.start).length > 0)
    return [];
  const last = body.type === 'compound_statement' ? body.children.at(-1) : body;
  const parts = [
    ...(isFirstTurnRight || loop.type === 'do_statement' ? [] : [beforeStatement(at, loop, reset)]),
    ...continuesIn(body).map((jump) => editor.insertBefore(jump, reset)),
    ...(last && JUMP.test(last.type) ? [] : [editor.append(body, reset)]),
  ];
  return parts.every((edits) => edits.length > 0) ? parts.flat() : [];
}

function placeReset(at: SizeAtCall, value: string, isEverSet: boolean): Edit[] {
  const { editor, call, size } = at;
  const statement = statementOf(call);
  const reset = `${editor.textOf(size)} = ${value};`;
  if (!LOOP.test(statement.type) || contains(statement.field('initializer'), call))
    return beforeStatement(at, statement, reset);
  const stored = isEverSet ? lastStored(editor, size.text, call) : undefined;
  const outer = ancestorsOf(statement).find(({ type }) => LOOP.test(type));
  const isFresh =
    stored && (!outer || contains(outer, stored)) && mentionsBetween(at, stored.end, call.start).length === 0;
  return aroundLoop(at, statement, reset, isFresh === true);
}

export function restoreSize(editor: Editor, finding: Finding): Fix[] {
  const at = sizeAtCall(editor, finding);
  if (!at) return [];
  const capacity = capacityToRestore(at, finding.evidence.capacity);
  const stored = lastStored(editor, at.size.text, at.call);
  const value = capacity ?? (stored && editor.textOf(stored));
  const edits = value === undefined || /^0$|[{}\n]/.test(value) ? [] : placeReset(at, value, true);
  return edits.length > 0 ? [resetSize(editor.textOf(at.size), edits, capacity !== undefined)] : [];
}

/** Replaces what was stored in the size, if nothing else has used that and the buffer was there by then. */
function replaceStored(at: SizeAtCall, capacity: string): Edit[] {
  const { editor, call, size, buffer } = at;
  const stored = lastStored(editor, size.text, call);
  if (!stored || !editor.isWritten(statementOf(stored)) || mentionsBetween(at, stored.end, call.start).length > 0)
    return [];
  const isSameTurn = ancestorsOf(call).every((node) => !LOOP.test(node.type) || contains(node.field('body'), stored));
  const isMentionedLater = (name: string): boolean =>
    editor.mentionsOf(name).some(({ start }) => start > stored.end && start < call.start);
  return isSameTurn && !buffer.text.match(/[A-Za-z_]\w*/g)?.some(isMentionedLater)
    ? [replace(editor.siteOf(stored), capacity)]
    : [];
}

function giveCapacity(editor: Editor, finding: Finding, certain: boolean): Fix[] {
  const at = sizeAtCall(editor, finding);
  const capacity = at && wholeCapacity(at);
  if (!at || capacity === undefined) return [];
  const replaced = replaceStored(at, capacity);
  const edits = replaced.length > 0 ? replaced : placeReset(at, capacity, false);
  return edits.length > 0
    ? [{ description: `Set \`${editor.textOf(at.size)}\` to \`${capacity}\``, edits, certain }]
    : [];
}

export function setSize(editor: Editor, finding: Finding): Fix[] {
  return giveCapacity(editor, finding, true);
}

/** It may be the buffer that is wrong, so this is only a suggestion. */
export function correctSize(editor: Editor, finding: Finding): Fix[] {
  return giveCapacity(editor, finding, false);
}
