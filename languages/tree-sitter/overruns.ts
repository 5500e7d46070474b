/**
 * The scanners of two grammars write past the 1,024 bytes in which they save their state. Whether that traps or silently
 * damages the parser's memory depends on addresses, so such a text must not be parsed at all.
 */
import { LIMITS } from '../../analysis/limits.js';

const TAB_WIDTH = 8;
/** Ruby's scanner saves the length of a here document's name in one byte, beside three bytes of flags. */
const HEREDOC = { mostBytes: 255, overhead: 4 };

/** Python's scanner saves two bytes for each open level. */
function isIndentedTooDeeply(text: string): boolean {
  const levels: number[] = [];
  for (const [indent] of text.matchAll(/^[ \t]*(?=[^\s#])/gm)) {
    const width = indent.replaceAll('\t', ' '.repeat(TAB_WIDTH)).length;
    while ((levels.at(-1) ?? -1) >= width) levels.pop();
    if (levels.push(width) > LIMITS.nesting) return true;
  }
  return false;
}

/** All that begin on one line are open at once. */
function hasLongHeredocNames(text: string): boolean {
  return (text.match(/<<.*/g) ?? []).some((line) => {
    const names = line.match(/(?<=<<[-~]?)(?:\w+|(["'`]).*?\1)/g) ?? [];
    return names.reduce((bytes, name) => bytes + name.length + HEREDOC.overhead, 0) > HEREDOC.mostBytes;
  });
}

export function overrunsScanner(grammar: string, text: string): boolean {
  return grammar === 'python' ? isIndentedTooDeeply(text) : grammar === 'ruby' && hasLongHeredocNames(text);
}
