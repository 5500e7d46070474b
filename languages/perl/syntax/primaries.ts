/** Parses variables, literals and calls, with their subscripts. */
import { parseBlock, parseSub } from './commands.js';
import { parseQuoted } from './quotes.js';
import { WORD, type Scanner } from './scanner.js';
import { atTerm, NAMED_UNARY, parseEnclosed, parseItems, parseTerm } from './terms.js';
import type { Term, TermShape } from './tree.js';

const NUMBER = /0x[\da-f_]+|0b[01_]+|v?\d+(?:\.\d+){2,}|(?:\d[\d_]*(?:\.(?!\.)[\d_]*)?|\.\d[\d_]*)(?:e[+-]?\d+)?/iy;
const SIGIL = /\$#(?=[\w{$:])|[$@%&*]/y;
const VARIABLE_NAME =
  /(?:::)?\w+(?:(?:::|'(?=[a-z]))\w+)*(?:::)?|::|\^[A-Z\]]|\{\s*\^?[\w:]+\s*\}|\$(?![\w{$:])|[^\s\w{$]/iy;
const HASH_KEY = /-?\w+(?=\s*\})/y;
/** After a brace: what begins a hash rather than a block. */
export const HASH_START = /\{\s*(?:\}|%[${]|%\w+\s*[,}]|(?:[-$]?\w+|"[^"\n]*"|'[^'\n]*')\s*(?:,|=>))/y;

const UNARY_OPERATORS = new Set(
  `defined ref scalar lc uc lcfirst ucfirst length chr ord int abs hex oct log sqrt rand exists delete each keys values
  shift pop chdir rmdir readline close closedir caller undef exit sleep localtime gmtime quotemeta stat require`.split(
    /\s+/,
  ),
);
const TAKES_PATTERN = /^(split|grep|map|return|push|unshift|join|print|ok|when)$/;
const HANDLE =
  /(?:[A-Z][A-Z_\d]*|\$[\w:]+)\b(?=\s*[$@"']|\s*<<\s*["']|\s+(?:[\w(]|<<?[^\s<=]|&[{\w]))(?!\s*(?:x|eq|ne|or|and|if|unless|while|for|foreach)\b)/y;
const TAKES_HANDLE = /^(print|printf|say|exec|system|sort)$/;

export function parsePrimary(scanner: Scanner): Term {
  const start = scanner.position;
  let term: Term = scanner.node(start, parseAtom(scanner));
  for (;;) {
    const hasArrow = scanner.accept('->');
    const follows = hasArrow || term.kind === 'subscript' || (term.kind === 'method' && !term.name);
    let shape: TermShape;
    if (follows && scanner.at('(')) shape = { kind: 'method', object: term, arguments: parseArguments(scanner) };
    else if (follows && scanner.peek(/[[{]/y)) shape = { kind: 'subscript', container: term, key: parseKey(scanner) };
    else if (hasArrow) shape = parseMethod(scanner, term);
    else if (scanner.at('[') && /^[)/]/.test(scanner.text.charAt(scanner.end - 1)))
      shape = { kind: 'opaque', operands: [term, parseKey(scanner)] };
    else return term;
    term = scanner.node(start, shape);
  }
}

function parseMethod(scanner: Scanner, object: Term): TermShape {
  const sigil = scanner.take(/(?:\$#|[$@%&*])\*/y);
  if (sigil) return { kind: 'dereference', sigil: sigil.slice(0, -1), operand: object };
  if (scanner.take(/[@%](?=[[{])/y)) return { kind: 'opaque', operands: [object, parseKey(scanner)] };
  const name = scanner.take(WORD) ?? scanner.take(/\$+\w+/y);
  if (!name) {
    scanner.expect('$');
    parseBlock(scanner);
  }
  return { kind: 'method', object, name: name ?? '$', arguments: parseArguments(scanner) };
}

function parseArguments(scanner: Scanner): readonly Term[] {
  return scanner.accept('(') ? parseEnclosed(scanner, ')') : [];
}

function parseKey(scanner: Scanner): Term {
  const closer = scanner.take(/[[{]/y) === '[' ? ']' : '}';
  const start = scanner.position;
  const word = closer === '}' ? scanner.take(HASH_KEY) : undefined;
  const items = parseEnclosed(scanner, closer);
  if (word) return { kind: 'literal', value: word, start, end: start + word.length };
  return items.length === 1 && items[0] ? items[0] : scanner.node(start, { kind: 'opaque', operands: items });
}

function parseAtom(scanner: Scanner): TermShape {
  if (scanner.peek(SIGIL)) return parseVariable(scanner);
  const key = scanner.take(/\w+(?=\s*=>)/y);
  if (key) return { kind: 'literal', value: key };
  const number = scanner.take(NUMBER)?.replaceAll('_', '');
  if (number) return { kind: 'literal', value: Number(number.replace(/^0(?=\d)/, '0o')) || 0 };
  if (scanner.accept('(')) return { kind: 'list', items: parseEnclosed(scanner, ')') };
  if (scanner.accept('[')) return { kind: 'array', items: parseEnclosed(scanner, ']') };
  if (scanner.accept('{')) return { kind: 'hash', items: parseEnclosed(scanner, '}') };
  return parseQuoted(scanner) ?? parseWord(scanner);
}

/** A variable without its subscripts. */
export function parseName(scanner: Scanner): Term {
  const start = scanner.position;
  const sigil = scanner.peek(SIGIL) ?? scanner.fail();
  scanner.position += sigil.length;
  if (scanner.peek(/\s+[\w{$]/y)) scanner.advance(0);
  const name = scanner.take(VARIABLE_NAME);
  if (name) return scanner.node(start, { kind: 'variable', name: sigil + name.replace(/^\{\s*|\s*\}$/g, '') });
  if (!scanner.at('{'))
    return scanner.node(start, { kind: 'dereference', sigil, operand: scanner.nested(() => parseName(scanner)) });
  const body = parseBlock(scanner);
  const [only] = body;
  const operand = body.length === 1 && only?.kind === 'term' ? only.term : scanner.node(start, { kind: 'do', body });
  return scanner.node(start, { kind: 'dereference', sigil, operand });
}

function parseVariable(scanner: Scanner): TermShape {
  const sigil = scanner.peek(SIGIL);
  const term = parseName(scanner);
  const inner = term.kind === 'dereference' ? term.operand : term;
  if (sigil === '&') {
    // Without parentheses it passes on the caller's arguments, or is not called at all.
    if (!scanner.at('(')) return term;
    const args = parseArguments(scanner);
    return term.kind === 'variable'
      ? { kind: 'call', name: term.name.slice(1), arguments: args }
      : { kind: 'method', object: inner, arguments: args };
  }
  const bracket = sigil === '$#' ? undefined : scanner.peek(/[[{]/y);
  if (!bracket) return term;
  const container =
    term.kind === 'variable' ? { ...term, name: (bracket === '[' ? '@' : '%') + term.name.slice(1) } : inner;
  const key = parseKey(scanner);
  return sigil === '$' ? { kind: 'subscript', container, key } : { kind: 'opaque', operands: [container, key] };
}

function parseWord(scanner: Scanner): TermShape {
  const start = scanner.position;
  const name = (scanner.take(WORD) ?? scanner.fail()).replace(/^CORE::/, '');
  if (name === 'sub') return { kind: 'anonymous', sub: parseSub(scanner, start) };
  if ((name === 'do' || name === 'eval') && scanner.at('{')) return { kind: name, body: parseBlock(scanner) };
  if (/^(my|our|local|state)$/.test(name)) {
    if (name !== 'local') scanner.take(WORD);
    const isPlain = name !== 'local' && !scanner.at('(');
    const target = isPlain ? parseName(scanner) : scanner.nested(() => parsePrimary(scanner));
    scanner.take(/:\s*(?:shared|unique)\b/y);
    return { kind: 'my', keyword: name, target };
  }
  if (name === 'new' && scanner.peek(/[A-Z][\w:]*(?![\w:]|->)|\$\w+\s*\(/y)) {
    const object = scanner.at('$')
      ? parseName(scanner)
      : scanner.node(scanner.position, { kind: 'call', name: scanner.take(WORD) ?? '', arguments: [] });
    return { kind: 'method', object, name, arguments: scanner.at('(') ? parseArguments(scanner) : parseItems(scanner) };
  }
  if (name === 'return') return { kind: 'call', name, arguments: parseItems(scanner) };
  if (!scanner.accept('(')) return { kind: 'call', name, arguments: parseBareArguments(scanner, name) };
  const leading = /^(map|grep)$/.test(name) || TAKES_HANDLE.test(name) ? parseLeading(scanner, name) : [];
  return { kind: 'call', name, arguments: [...leading, ...parseEnclosed(scanner, ')')] };
}

/** Without parentheses, what follows a word is taken as arguments only where it cannot be an operator. */
function parseBareArguments(scanner: Scanner, name: string): readonly Term[] {
  const isOperator =
    scanner.peek(/->|<(?![<$\w>])|<<\s+[^\s"']|[-+*%&](?:[\s=]|\d(?!\d*,))/y) ??
    (scanner.at('/') && !TAKES_PATTERN.test(name));
  const isConstant = /^(?:\w+::)*[A-Z_\d]+$|^(time|times|wantarray)$/.test(name) && !scanner.peek(/[$@"'\w\\]/y);
  if (isOperator || isConstant || !atTerm(scanner)) return [];
  if (UNARY_OPERATORS.has(name)) return [parseTerm(scanner, NAMED_UNARY)];
  return [...parseLeading(scanner, name), ...parseItems(scanner)];
}

/** The block or file handle that some functions take first, without a comma. */
function parseLeading(scanner: Scanner, name: string): Term[] {
  const start = scanner.position;
  if (TAKES_HANDLE.test(name)) scanner.take(HANDLE);
  const isBlock = scanner.at('{') && (/^(map|grep|sort)$/.test(name) || !scanner.peek(HASH_START));
  if (!isBlock) return [];
  const sub = parseSub(scanner, start);
  return [scanner.node(start, { kind: 'anonymous', sub })];
}
