/** Fits text into the columns of a terminal. */
import { printable } from '../terminal.js';

const WIDE = /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFF01-\uFF60\uFFE0-\uFFE6\p{Emoji_Presentation}]/u;
const COMBINING = /[\p{Mn}\p{Me}\p{Cf}]/u;
const TAB = '    ';
const ELLIPSIS = '…';
/** How much of a clipped line is kept before the range. */
const LEAD_COLUMNS = 12;

function widthOf(text: string): number {
  let width = 0;
  for (const character of text)
    width += character < '\x7F' ? 1 : COMBINING.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return width;
}

/** Breaks lines between words. A word that is longer than a line is left whole, so that it can be copied. */
export function wrap(text: string, width: number, firstIndent = '', indent = firstIndent): string[] {
  const [first = '', ...words] = text.trim().split(/\s+/);
  const lines: string[] = [];
  let line = firstIndent + first;
  for (const word of words) {
    if (widthOf(`${line} ${word}`) <= width) {
      line += ` ${word}`;
    } else {
      lines.push(line);
      line = indent + word;
    }
  }
  return [...lines, line];
}

/** As much as fits, from the start of the text or from its end. */
export function clip(text: string, width: number, keep: 'start' | 'end' = 'start'): string {
  if (widthOf(text) <= width) return text;
  const characters = Array.from(text);
  let room = width - ELLIPSIS.length;
  const fits = (character: string) => (room -= widthOf(character)) >= 0;
  if (keep === 'start') return characters.filter(fits).join('') + ELLIPSIS;
  return ELLIPSIS + characters.reverse().filter(fits).reverse().join('');
}

/** A line of source cut to `width` so that the range from `start` to `end` shows, and where that range then lies. */
export function excerpt(
  line: string,
  start: number,
  end: number,
  width: number,
): { text: string; lead: number; length: number } {
  // A generated line can be megabytes long.
  const shown = (from: number, to: number) =>
    printable(line.slice(from, Math.min(to, from + 2 * width)).replaceAll('\t', TAB));
  const range = shown(start, end);
  const before = shown(Math.max(0, start - 2 * width), start);
  const lead = clip(before, Math.max(LEAD_COLUMNS, width - widthOf(range) - ELLIPSIS.length), 'end');
  const text = clip((lead + range + shown(end, line.length)).trimEnd(), width);
  const length = Math.min(widthOf(range), widthOf(text) - widthOf(lead));
  return { text, lead: widthOf(lead), length: Math.max(1, length) };
}
