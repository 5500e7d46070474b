/** Parses strings, patterns and the other quote-like operators. */
import { lostEscape } from '../../shared/build.js';
import type { Range } from '../../shared/parsing.js';
import type { Scanner } from './scanner.js';
import type { Term, TermShape } from './tree.js';

const QUOTE_OPERATOR = /(?:q[qwrx]?|m|s|tr|y)(?=[^\w\s]|\s+\S)(?!\s*(?:=>|[)}])|::)/y;
const HERE_DOCUMENT = /<<~?(?:[A-Za-z_]\w*|\s*"[^"\n]*"|\s*'[^'\n]*'|`[^`\n]*`)/y;
/** An escape, or a variable with its subscripts. */
const INTERPOLATED =
  /\\(x\{\w+\}|x[\da-fA-F]{1,2}|[0-7]{1,3}|[^])|([$@])(?:\{(\w+)\}|(\w+(?:::\w+)*|\^\w|[!@$&{]))((?:(?:->)?(?:\[[^\]\n]*\]|\{[^}\n]*\}))*)/g;
const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  r: '\r',
  t: '\t',
  U: '',
  L: '',
  Q: '',
  E: '',
  u: '',
  l: '',
};

export function parseQuoted(scanner: Scanner): TermShape | undefined {
  const hereDocument = scanner.peek(HERE_DOCUMENT);
  if (hereDocument) {
    scanner.hereDocuments.push(hereDocument.replace(/^<<~?\s*["'`]?|["'`]$/g, '').trim());
    scanner.advance(hereDocument.length);
    return { kind: 'opaque', operands: [] };
  }
  const operator = scanner.peek(/["'`/<]/y) ?? scanner.peek(QUOTE_OPERATOR);
  if (operator === undefined) return undefined;
  if (/\w/.test(operator)) {
    // Directly behind the operator `#` is a delimiter.
    if (scanner.text[scanner.position + operator.length] === '#') scanner.position += operator.length;
    else scanner.advance(operator.length);
  }
  const isBracketed = scanner.peek(/[([{<]/y);
  const inside = scanner.delimited();
  const replaces = /^(s|tr|y)$/.test(operator);
  if (replaces) {
    if (isBracketed) scanner.advance(0);
    else scanner.position--;
    scanner.delimited();
  }
  if (replaces || /^(m|qr|\/)$/.test(operator)) {
    const flags = scanner.take(/[a-z]*/y) ?? '';
    return { kind: 'pattern', replaces: replaces && !flags.includes('r') };
  }
  scanner.advance(0);
  const text = scanner.text.slice(inside.start, inside.end);
  if (operator === "'" || operator === 'q') return { kind: 'literal', value: text.replace(/\\([\\'])/g, '$1') };
  if (operator === '"' || operator === 'qq') return interpolate(text, inside);
  if (operator !== 'qw') return { kind: 'opaque', operands: [] };
  return { kind: 'list', items: (text.match(/\S+/g) ?? []).map((value) => ({ kind: 'literal', value, ...inside })) };
}

function interpolate(text: string, range: Range): TermShape {
  const parts: Term[] = [];
  let [value, taken] = ['', 0];
  for (const { 0: all, 1: escape, 2: sigil, 3: braced, 4: name, 5: subscripts, index } of text.matchAll(INTERPOLATED)) {
    value += text.slice(taken, index) + (escape === undefined ? '' : unescape(escape));
    taken = index + all.length;
    if (escape !== undefined) continue;
    const at = { start: range.start + index, end: range.start + taken };
    const variable: Term = { kind: 'variable', name: `${sigil}${braced ?? name}`, ...at };
    parts.push({ kind: 'literal', value, ...at }, subscripts ? { kind: 'opaque', operands: [], ...at } : variable);
    value = '';
  }
  value += text.slice(taken);
  if (parts.length === 0) return { kind: 'literal', value };
  return { kind: 'interpolation', parts: [...parts, { kind: 'literal', value, ...range }] };
}

function unescape(escape: string): string {
  if (/^x./.test(escape)) return String.fromCharCode(parseInt(escape.replace(/[x{}]/g, ''), 16));
  return /^[0-7]/.test(escape) ? String.fromCharCode(parseInt(escape, 8)) : (ESCAPES[escape] ?? lostEscape(escape));
}
