/** Splits Pascal text into tokens. Any text can be split: what makes no sense is left for the parser to refuse. */
import { scanComments } from '../../shared/comments.js';
import type { Range } from '../../shared/parsing.js';
import { positionAt } from '../../shared/tokens.js';

export interface Token {
  readonly kind: 'name' | 'keyword' | 'number' | 'string' | 'symbol' | 'directive' | 'eof';
  /** Names, keywords and directives are in lower case. A directive lacks its `{$` and `}`. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const KEYWORDS = new Set(
  `and array as asm begin case class const constructor destructor dispinterface div do downto else end except exports
  file finalization finally for function goto if implementation in inherited initialization interface is label mod nil
  not of or packed procedure property raise record repeat resourcestring set shl shr then threadvar to try type until
  uses var while with xor`.split(/\s+/),
);

const QUOTED = String.raw`'{3}\r?\n[^]*?(?:\n[ \t]*'{3}|$)|'[^'\r\n]*'?`;

function commentPattern(text: string): string {
  // Only in its own modes does Free Pascal let comments nest.
  const nested = /\{\$mode\s+(obj)?fpc/i.test(text) ? String.raw`\{[^{}]*(?:\{[^{}]*\}[^{}]*)+\}|` : '';
  return String.raw`${nested}\/\/[^\r\n]*|\{[^}]*\}?|\(\*[^]*?(?:\*\)|$)`;
}

function tokenPattern(text: string): RegExp {
  const alternatives = [
    String.raw`(&?[a-z_\u00c0-\ufefe][\w\u00c0-\ufefe]*)`,
    `(${commentPattern(text)})`,
    String.raw`(${QUOTED}|#\$[\da-f]+|#\d+)`,
    String.raw`(\$[\da-f_]+|%[01_]+|&[0-7]+|\d[\d_]*(?:\.\d+)?(?:e[+-]?\d+)?)`,
    String.raw`[:<>+*/-]=|<>|\.\.|\S`,
  ];
  return new RegExp(alternatives.join('|'), 'gi');
}

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (const { 0: all, 1: word, 2: comment, 3: string, 4: number, index: start } of text.matchAll(tokenPattern(text))) {
    const end = start + all.length;
    if (word) {
      const lower = word.toLowerCase();
      const isKeyword = KEYWORDS.has(lower) && text[start - 1] !== '.';
      tokens.push({ kind: isKeyword ? 'keyword' : 'name', text: word[0] === '&' ? lower.slice(1) : lower, start, end });
    } else if (comment) {
      const body = comment[0] === '/' ? '' : bodyOf(comment);
      // `{$I %DATE%}` stands for a string that only the compiler knows.
      if (/^\$i(nclude)?\s+%/i.test(body)) tokens.push({ kind: 'name', text: body.toLowerCase(), start, end });
      else if (body[0] === '$')
        tokens.push({ kind: 'directive', text: body.slice(1).trim().toLowerCase(), start, end });
    } else {
      tokens.push({ kind: string ? 'string' : number ? 'number' : 'symbol', text: all, start, end });
    }
  }
  return tokens;
}

/** `tokens` are in the order of their offsets. */
export function tokensIn(tokens: readonly Token[], { start, end }: Range): readonly Token[] {
  return tokens.slice(positionAt(tokens, start), positionAt(tokens, end));
}

export function commentsOf(text: string): ReturnType<typeof scanComments> {
  const comments = scanComments(text, new RegExp(`(${commentPattern(text)})|${QUOTED}`, 'g'));
  return comments.map((comment) => ({ ...comment, value: bodyOf(comment.value) }));
}

function bodyOf(comment: string): string {
  if (comment[0] === '/') return comment.slice(2);
  return comment[0] === '{' ? comment.slice(1, -1) : comment.slice(2, -2);
}

export function numberIn(token: Token): number {
  return Number(token.text.replaceAll('_', '').replace('$', '0x').replace('%', '0b').replace('&', '0o'));
}

/** The characters of one piece of a string: quoted text, or a code such as `#13`. */
export function charactersIn({ text }: Token): string {
  return text[0] === '#' ? String.fromCharCode(Number(text.slice(1).replace('$', '0x'))) : text.slice(1, -1);
}
