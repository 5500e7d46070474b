/** Parses statements. One that makes no sense is skipped, and noted in the sub that holds it. */
import { SyntaxProblem } from '../../shared/parsing.js';
import { HASH_START, parseName } from './primaries.js';
import { Scanner, WORD } from './scanner.js';
import { atTerm, parseEnclosed, parseTerm } from './terms.js';
import type { Block, Command, CommandShape, Script, Sub, Term } from './tree.js';

const NOTHING: CommandShape = { kind: 'nothing' };
const KEYWORD =
  /(?:if|unless|while|until|for|foreach|package|use|no|BEGIN|END|INIT|CHECK|UNITCHECK)\b(?!\s*=>|::)|sub(?=\s+[\w:]*\w)|(?:method|func?)(?=\s+\w+\s*[({])|given(?=\s*\()|when(?=\s*\()|(?:try|defer|AUTOLOAD|DESTROY)(?=\s*\{)|format(?=[ \t\w]*=\s*\n)/y;

/** In `s:a:b:` the colon is a delimiter. */
const LABEL = /(?!(?:[msy]|tr|q[qwr]?):)[A-Za-z_]\w*\s*:(?!:)/y;

export function parseScript(text: string): Script {
  const scanner = new Scanner(text);
  const body = parseCommands(scanner);
  while (!scanner.done) {
    scanner.error ??= { start: scanner.position, end: scanner.position };
    scanner.advance(1);
    body.push(...parseCommands(scanner));
  }
  const { subs, uses, assignments, comments, error } = scanner;
  const main = { start: 0, end: text.length, nameRange: { start: 0, end: 0 }, parameters: [], body, error };
  return { main, subs, uses, assignments, comments };
}

function parseCommands(scanner: Scanner): Command[] {
  const commands: Command[] = [];
  while (!scanner.done && !scanner.at('}')) {
    if (scanner.accept(';')) continue;
    const start = scanner.position;
    try {
      commands.push(scanner.node(start, parseCommand(scanner)));
    } catch (error) {
      if (!(error instanceof SyntaxProblem)) throw error;
      scanner.error ??= error.at;
      skipCommand(scanner);
    }
  }
  return commands;
}

function skipCommand(scanner: Scanner): void {
  for (let depth = 0; !scanner.done && (depth > 0 || !scanner.peek(/[;}]/y));) {
    const taken = scanner.take(/\$.|[^]/y);
    if (taken === '{') depth++;
    else if (taken === '}' && --depth === 0) return;
  }
}

export function parseBlock(scanner: Scanner): Block {
  scanner.expect('{');
  const body = scanner.nested(() => parseCommands(scanner));
  if (!scanner.accept('}')) scanner.error ??= { start: scanner.end, end: scanner.end };
  return body;
}

/** From behind the keyword `sub`. */
export function parseSub(scanner: Scanner, start: number): Sub {
  const nameStart = scanner.position;
  const name = scanner.take(WORD);
  const nameRange = name ? scanner.node(nameStart, {}) : { start, end: Math.max(start, scanner.end) };
  const parameters: Term[] = [];
  while (scanner.take(/\([\s$@%&*;\\[\]+_]*\)|:\s*\w+(?:\([^)]*\))?/y));
  if (scanner.accept('(')) {
    for (const item of parseEnclosed(scanner, ')')) parameters.push(item.kind === 'assign' ? item.left : item);
  }
  if (name && scanner.at(';')) return scanner.node(start, { nameRange, parameters, body: [] });

  const outer = scanner.error;
  scanner.error = undefined;
  try {
    const body = parseBlock(scanner);
    const sub = scanner.node(start, { name, nameRange, parameters, body, error: scanner.error });
    scanner.subs.push(sub);
    return sub;
  } finally {
    scanner.error = outer;
  }
}

function parseCommand(scanner: Scanner): CommandShape {
  const label = scanner.take(LABEL)?.replace(/\s*:/, '');
  const start = scanner.position;
  const keyword = scanner.take(KEYWORD);
  switch (keyword) {
    case undefined:
      if (scanner.at('{') && (scanner.peek(/\{\s*\}/y) ?? !scanner.peek(HASH_START))) {
        return { kind: 'block', label, body: parseBlock(scanner) };
      }
      return scanner.take(/\.\.\./y) || (label && !atTerm(scanner)) ? NOTHING : parseSimple(scanner);
    case 'if':
    case 'unless':
      return parseIf(scanner, keyword);
    case 'while':
    case 'until': {
      const test = scanner.take(/\(\s*\)/y) ? undefined : parseCondition(scanner, keyword);
      return { kind: 'loop', label, test, body: parseBlock(scanner), update: parseClause(scanner, /continue\b/y) };
    }
    case 'for':
    case 'foreach':
      return parseFor(scanner, label);
    case 'try': {
      const body = parseBlock(scanner);
      const handler = parseClause(scanner, /catch\b(?:\s*\([^)]*\))?/y);
      return { kind: 'try', body, handler, finalizer: parseClause(scanner, /finally\b/y) };
    }
    case 'defer':
      return { kind: 'defer', body: parseBlock(scanner) };
    case 'given': {
      const subject = asCommand(unknownOf(parseCondition(scanner, keyword)));
      const test = scanner.node(start, { kind: 'literal', value: 1 });
      return { kind: 'if', test, then: [subject, ...parseBlock(scanner)] };
    }
    case 'when':
      return parseWhen(scanner);
    case 'sub':
    case 'method':
    case 'func':
    case 'fun':
      parseSub(scanner, start);
      return NOTHING;
    case 'format':
      scanner.take(/[^]*?(?:\n\.\r?\n|$)/y);
      return NOTHING;
    case 'use':
    case 'no':
    case 'package': {
      const module = scanner.take(WORD) ?? '';
      scanner.take(/v?[\d._]+(?!\s*(?:,|=>))/y);
      if (keyword === 'package') return scanner.at('{') ? { kind: 'block', body: parseBlock(scanner) } : NOTHING;
      const list = atTerm(scanner) ? parseTerm(scanner) : undefined;
      scanner.uses.push({ module, imports: list?.kind === 'list' ? list.items : list ? [list] : [] });
      return NOTHING;
    }
    default: {
      // BEGIN and its kin run at another time than the code around them.
      const sub = parseSub(scanner, start);
      return { kind: 'term', term: scanner.node(start, { kind: 'anonymous', sub }) };
    }
  }
}

function parseClause(scanner: Scanner, keyword: RegExp): Block | undefined {
  return scanner.take(keyword) ? parseBlock(scanner) : undefined;
}

function negatedBy(keyword: string, operand: Term): Term {
  const { start, end } = operand;
  return keyword.startsWith('un') ? { kind: 'prefix', operator: '!', operand, start, end } : operand;
}

function parseCondition(scanner: Scanner, keyword: string): Term {
  scanner.expect('(');
  const test = parseTerm(scanner);
  scanner.expect(')');
  return negatedBy(keyword, test);
}

function parseIf(scanner: Scanner, keyword: string): CommandShape {
  const [test, then] = [parseCondition(scanner, keyword), parseBlock(scanner)];
  const start = scanner.position;
  if (!scanner.take(/elsif\b/y)) return { kind: 'if', test, then, else: parseClause(scanner, /else\b/y) };
  const rest = scanner.nested(() => parseIf(scanner, 'if'));
  return { kind: 'if', test, then, else: [scanner.node(start, rest)] };
}

const unknownOf = (term: Term): Term => ({ kind: 'opaque', operands: [term], start: term.start, end: term.end });

/** One arm at most is taken, as in a chain of `elsif`. */
function parseWhen(scanner: Scanner): CommandShape {
  const [test, then] = [unknownOf(parseCondition(scanner, 'when')), parseBlock(scanner)];
  const start = scanner.position;
  if (!scanner.take(/when\b/y)) return { kind: 'if', test, then, else: parseClause(scanner, /default\b/y) };
  return {
    kind: 'if',
    test,
    then,
    else: [
      scanner.node(
        start,
        scanner.nested(() => parseWhen(scanner)),
      ),
    ],
  };
}

function parseFor(scanner: Scanner, label: string | undefined): CommandShape {
  const declares = scanner.take(/(?:my|our|state)\b/y);
  const start = scanner.position;
  let item = scanner.at('$') ? parseName(scanner) : undefined;
  if (declares && !item && scanner.accept('('))
    item = scanner.node(start, { kind: 'list', items: parseEnclosed(scanner, ')') });
  const optional = (): Term | undefined => (atTerm(scanner) ? parseTerm(scanner) : undefined);
  const isEnclosed = scanner.accept('(');
  const first = optional();
  if (!scanner.accept(';')) {
    if (isEnclosed) scanner.expect(')');
    const list = first ?? scanner.node(start, { kind: 'list', items: [] });
    const body = parseBlock(scanner);
    parseClause(scanner, /continue\b/y);
    return { kind: 'foreach', label, item, list, body };
  }
  const test = optional();
  scanner.expect(';');
  const step = optional();
  scanner.expect(')');
  return { kind: 'loop', label, first, test, update: step && [asCommand(step)], body: parseBlock(scanner) };
}

const asCommand = (term: Term): Command => ({ kind: 'term', term, start: term.start, end: term.end });

function parseSimple(scanner: Scanner): CommandShape {
  const term = parseTerm(scanner);
  const modifier = scanner.take(/(?:if|unless|while|until|foreach|for)\b/y);
  const test = modifier ? negatedBy(modifier, parseTerm(scanner)) : undefined;
  if (scanner.peek(/$|[;}]/y) === undefined) scanner.fail();
  if (!modifier || !test) return { kind: 'term', term };
  const body = [asCommand(term)];
  if (modifier === 'if' || modifier === 'unless') return { kind: 'if', test, then: body };
  if (modifier.startsWith('for')) return { kind: 'foreach', list: test, body };
  return { kind: 'loop', test, body, testsAfter: term.kind === 'do' };
}
