/** Places a statement in the layout around it: its indentation, its line ends and its braces. */
import type { Edit } from '../../language.js';
import type { Range } from '../parsing.js';

/** A statement that another is placed beside. */
export interface Anchor extends Range {
  /** For the lone body of an `if` or a loop: what makes a block of it, such as `['{', '}']`. */
  readonly wrap?: readonly [string, string];
  /** Where that `if` or loop begins, since its head may go on over several lines. */
  readonly head?: number;
}

export function insertAt(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

export function replace({ start, end }: Range, text: string): Edit {
  return { start, end, text };
}

function lineStartOf(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

/** The indentation of the line that holds an offset. */
export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStartOf(text, offset), offset))?.[0] ?? '';
}

/** Whether only indentation stands before an offset on its line. */
export function beginsLine(text: string, offset: number): boolean {
  return lineStartOf(text, offset) + indentAt(text, offset).length === offset;
}

/** A line break of the file's own kind, and the indentation of the line that holds an offset. */
export function newLineAt(text: string, offset: number): string {
  return (text[lineStartOf(text, offset) - 2] === '\r' ? '\r\n' : '\n') + indentAt(text, offset);
}

/** The end of the code on a line, or of a comment that follows it. Undefined if more code follows. */
function lineEndAfter(text: string, offset: number): number | undefined {
  const rest = /[ \t]*(?:(?:\/\/|#).*|\/\*(?:(?!\*\/).)*\*\/[ \t]*)?(?=[\r\n]|$)/y;
  rest.lastIndex = offset;
  return rest.test(text) && text[rest.lastIndex - 1] !== '\\' ? rest.lastIndex : undefined;
}

/** Makes a block of a lone body. It stays on one line if it began on the line of its head. */
function wrapped(text: string, { start, end, head }: Anchor, [open, close]: readonly [string, string]): [Edit, Edit] {
  const headEnd = text.slice(0, start).trimEnd().length;
  const bodyEnd = lineEndAfter(text, end);
  if (!beginsLine(text, start) || bodyEnd === undefined)
    return [insertAt(start, `${open} `), insertAt(end, ` ${close}`)];
  const newLine = newLineAt(text, head ?? headEnd);
  const hugsHead =
    open === '{' && /\) \{\r?$/m.test(text) && !/\/[/*]/.test(text.slice(lineStartOf(text, headEnd), headEnd));
  return [insertAt(headEnd, (hugsHead ? ' ' : newLine) + open), insertAt(bodyEnd, newLine + close)];
}

/** Joins the edits that meet at one offset, since their order would otherwise be lost. */
function joined(edits: readonly Edit[]): Edit[] {
  return edits.reduce<Edit[]>((all, edit) => {
    const last = all.at(-1);
    return last?.end === edit.start
      ? [...all.slice(0, -1), { ...last, end: edit.end, text: last.text + edit.text }]
      : [...all, edit];
  }, []);
}

function within(text: string, anchor: Anchor, edit: Edit): Edit[] {
  if (!anchor.wrap) return [edit];
  const [open, close] = wrapped(text, anchor, anchor.wrap);
  return joined([open, edit, close]);
}

/** Puts `statement` before the anchor: on a line of its own if the anchor has one, and else with `separator`. */
export function insertBefore(text: string, anchor: Anchor, statement: string, separator = ' '): Edit[] {
  const { start } = anchor;
  return within(
    text,
    anchor,
    insertAt(start, statement + (beginsLine(text, start) ? newLineAt(text, start) : separator)),
  );
}

/** Puts `statement` after the anchor, and after a comment on the anchor's last line. */
export function insertAfter(text: string, anchor: Anchor, statement: string, separator = ' '): Edit[] {
  const { start, end } = anchor;
  const lineEnd = beginsLine(text, start) ? lineEndAfter(text, end) : undefined;
  const edit =
    lineEnd === undefined
      ? insertAt(end, separator + statement)
      : insertAt(lineEnd, newLineAt(text, start) + statement);
  return within(text, anchor, edit);
}
