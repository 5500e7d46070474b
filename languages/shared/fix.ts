/** The part of a fix that is the same in every language: placing a statement in the layout around it. */
import type { Edit, Fix } from '../language.js';

export interface Anchor {
  readonly start: number;
  readonly end: number;
  /** For the lone body of an `if` or a loop: what makes a block of it, such as `['{', '}']`. */
  readonly wrap?: readonly [string, string];
}

/** Puts `statement` before the anchor: on a line of its own if the anchor has one, and else after `separator`. */
export function insertBefore(text: string, anchor: Anchor, statement: string, separator = ' '): Edit[] {
  const { start, end, wrap } = anchor;
  if (wrap) {
    return [
      { start, end: start, text: `${wrap[0]} ${statement}${separator}` },
      { start: end, end, text: ` ${wrap[1]}` },
    ];
  }
  const indent = text.slice(start === 0 ? 0 : text.lastIndexOf('\n', start - 1) + 1, start);
  if (/\S/.test(indent)) return [{ start, end: start, text: statement + separator }];
  const lineEnd = text[start - indent.length - 2] === '\r' ? '\r\n' : '\n';
  return [{ start, end: start, text: statement + lineEnd + indent }];
}

/** The fix for a stale size. */
export function resetSize(size: string, edits: readonly Edit[], certain: boolean): Fix {
  return { description: `Reset \`${size}\` before the call`, edits, certain };
}
