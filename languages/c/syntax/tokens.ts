/** Splits C and C++ text into tokens. */
import type { Range } from '../../shared/parsing.js';

export interface Token {
  readonly kind: 'word' | 'number' | 'string' | 'character' | 'mark';
  readonly text: string;
  /** Where it stands in the file. A token from a macro's body takes the range of the macro's use. */
  readonly start: number;
  readonly end: number;
  /** Which macros produced it, and may not be expanded again inside it. */
  readonly from?: readonly string[];
}

const COMMENT = String.raw`\/\/[^\r\n\\]*(?:\\(?:\r?\n)?[^\r\n\\]*)*|\/\*[^]*?(?:\*\/|$)`;
const STRING = String.raw`R"(?<fence>[^\s()\\"]{0,16})\([^]*?(?:\)\k<fence>"|$)|"[^"\\\n]*(?:\\(?:\r\n|[^])[^"\\\n]*)*"?`;
const CHARACTER = String.raw`'(?:\\.|[^'\\\n]){1,10}'`;
const MARK = String.raw`\.\.\.|->\*?|<<=?|>>=?|<=>|##|::|\+\+|--|&&|\|\||[-+*/%&|^!=<>]=|[^\s\\]`;

/** Whatever may hold a brace or a semicolon that does not count. */
export const OPAQUE = `${COMMENT}|${STRING}|${CHARACTER}`;

export const DIRECTIVE = String.raw`#(?:[^\r\n\\/"]+|\\\r?\n|\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\\r\n])*"|[\\/"])*`;

const TOKEN = new RegExp(
  `${COMMENT}|((?:u8|[LuU])?(?:${STRING}))|((?:u8|[LuU])?${CHARACTER})` +
    String.raw`|([A-Za-z_$\u00c0-\ufefe][\w$\u00c0-\u2fff\u3001-\ufefe]*)|(\.?\d(?:[eEpP][-+]|'\w|[\w.])*)|(${MARK})`,
  'g',
);

export function tokenize(text: string, { start, end }: Range): Token[] {
  const tokens: Token[] = [];
  const part = text.slice(start, end);
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(part));) {
    const [whole, string, , character, word, number, mark] = match;
    const kind = word ? 'word' : mark ? 'mark' : number ? 'number' : string ? 'string' : character && 'character';
    if (kind) tokens.push({ kind, text: whole, start: start + match.index, end: start + TOKEN.lastIndex });
  }
  return tokens;
}

/** As opposed to a comment or a directive. */
const isToken = (spelling: string): boolean => spelling[0] !== '#' && (spelling[0] !== '/' || spelling.length === 1);
const SPELLING = new RegExp(String.raw`${OPAQUE}|\w+|${DIRECTIVE}|->|::|[!=<>]=|\S`, 'g');

/** The tokens of a range as plain strings, with every `#if` arm and no macro expanded. Far cheaper than `tokenize`. */
export function spellingsIn(text: string, { start, end }: Range): string[] {
  return (text.slice(start, end).match(SPELLING) ?? []).filter(isToken);
}

export function isWord(spelling: string | undefined): spelling is string {
  const first = spelling?.charCodeAt(0) ?? 0;
  return ((first | 0x20) >= 0x61 && (first | 0x20) <= 0x7a && !spelling?.endsWith('"')) || first === 0x5f;
}

/** The arguments of the list that opens at a position among such strings. */
export function argumentsAt(spellings: readonly string[], open: number): string[][] {
  const list: string[][] = [];
  for (let at = open + 1, depth = 1, spelling; (spelling = spellings[at]); at++) {
    if (spelling.length === 1) depth += NESTING[spelling] ?? 0;
    if (depth === 0) break;
    if (at === open + 1) list.push([]);
    if (spelling === ',' && depth === 1) list.push([]);
    else list.at(-1)?.push(spelling);
  }
  return list;
}

/** Stops counting at the limit, so that a large table costs nothing. */
export function hasMoreTokens(text: string, { start, end }: Range, limit: number): boolean {
  let count = 0;
  SPELLING.lastIndex = start;
  for (let match; count <= limit && (match = SPELLING.exec(text)) && match.index < end;) {
    if (isToken(match[0])) count++;
  }
  return count > limit;
}

/** Tokens that are not in the file, standing where `place` does. */
export function invent(text: string, place: Range): Token[] {
  return tokenize(text, { start: 0, end: text.length }).map((token) => ({
    ...token,
    start: place.start,
    end: place.end,
    from: [],
  }));
}

const NESTING: Readonly<Record<string, number>> = { '(': 1, '[': 1, '{': 1, ')': -1, ']': -1, '}': -1 };

function nestingOf(token: Token | undefined): number {
  return token?.kind === 'mark' ? (NESTING[token.text] ?? 0) : 0;
}

export function deepestNesting(tokens: readonly Token[]): number {
  let depth = 0;
  return tokens.reduce((deepest, token) => Math.max(deepest, (depth += nestingOf(token))), 0);
}

/** The position of the bracket that closes the one at `open`, or the number of tokens if none does. */
export function closerOf(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let at = open; at < tokens.length; at++) {
    depth += nestingOf(tokens[at]);
    if (depth <= 0) return at;
  }
  return tokens.length;
}

/** Splits at the commas that are outside all brackets. */
export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  let part: Token[] = [];
  const parts = [part];
  let depth = 0;
  for (const token of tokens) {
    depth += nestingOf(token);
    if (depth === 0 && token.text === ',') parts.push((part = []));
    else part.push(token);
  }
  return parts;
}

export function spell(tokens: readonly Token[]): string {
  return tokens.map((token) => token.text).join(' ');
}
