/** Parses operators, by precedence. */
import { parsePrimary } from './primaries.js';
import type { Scanner } from './scanner.js';
import type { Term } from './tree.js';

const LEVELS = [
  'or xor',
  'and',
  'not',
  ', =>',
  '= += -= *= /= .= %= x= &= |= ^= **= <<= >>= &&= ||= //=',
  '?',
  '.. ...',
  '|| //',
  '&&',
  '| ^',
  '&',
  '== != <=> eq ne cmp ~~',
  '< > <= >= lt gt le ge',
  'isa',
  '<< >>',
  '+ - .',
  '* / % x',
  '=~ !~',
  '!',
  '**',
];
const PRECEDENCE = new Map(LEVELS.flatMap((operators, level) => operators.split(' ').map((each) => [each, level])));
const levelOf = (operator: string): number => PRECEDENCE.get(operator) ?? -1;
const COMMA = levelOf(',');
const ASSIGNMENT = levelOf('=');
/** What an operator such as `defined` takes as its operand. */
export const NAMED_UNARY = levelOf('<<');

const OPERATOR =
  /<=>|=>|[=!]~|[=!]=|~~|\.\.\.?|(?:\*\*|&&|\|\||\/\/|<<|>>|[-+*/.%&|^<>])=?|[=?,]|x(?:=(?![=~>])|(?![A-Za-z_]))|(?:or|xor|and|eq|ne|cmp|lt|gt|le|ge|isa)\b/y;
const NO_TERM =
  /$|[;)\]},:?|^]|=(?![a-z])|\.(?!\d)|![=~]|&&|>|(?:or|xor|and|eq|ne|cmp|lt|gt|le|ge|x|if|unless|while|until|for|foreach)\b(?!\s*=>)/y;

export const atTerm = (scanner: Scanner): boolean => scanner.peek(NO_TERM) === undefined;

export function parseTerm(scanner: Scanner, lowest = 0): Term {
  return scanner.nested(() => {
    const start = scanner.position;
    let left = parseUnary(scanner);
    for (;;) {
      const operator = scanner.peek(OPERATOR) ?? '';
      const level = levelOf(operator);
      if (level < lowest) return left;
      if (level === COMMA) {
        left = scanner.node(start, { kind: 'list', items: [left, ...parseItems(scanner)] });
        continue;
      }
      scanner.advance(operator.length);
      if (operator === '?') {
        const then = parseTerm(scanner, ASSIGNMENT);
        scanner.expect(':');
        left = scanner.node(start, { kind: 'conditional', test: left, then, else: parseTerm(scanner, level) });
        continue;
      }
      const isAssignment = level === ASSIGNMENT;
      const right = parseTerm(scanner, isAssignment ? level : level + 1);
      if (isAssignment || (right.kind === 'pattern' && right.replaces))
        noteChange(scanner, left, operator === '=' ? right : undefined);
      left = scanner.node(start, { kind: isAssignment ? 'assign' : 'binary', operator, left, right });
    }
  });
}

/** The arguments of a list operator. */
export function parseItems(scanner: Scanner): Term[] {
  const items: Term[] = [];
  do if (atTerm(scanner)) items.push(parseTerm(scanner, ASSIGNMENT));
  while (scanner.take(/,|=>/y));
  return items;
}

/** What stands between brackets, of which the opening one has been taken. */
export function parseEnclosed(scanner: Scanner, closer: string): readonly Term[] {
  scanner.take(/,/y);
  const isGroup = scanner.at('(');
  const inside = atTerm(scanner) ? parseTerm(scanner) : undefined;
  scanner.expect(closer);
  if (!inside) return [];
  return inside.kind === 'list' && (!isGroup || inside.items.length > 1) ? inside.items : [inside];
}

function noteChange({ assignments }: Scanner, target: Term, value?: Term): void {
  const note = (term: Term, given?: Term): void => {
    if (term.kind === 'my') note(term.target, given);
    else if (term.kind === 'list') for (const item of term.items) note(item);
    else if (term.kind === 'variable' && !assignments.get(term.name)?.push(given)) assignments.set(term.name, [given]);
  };
  note(target, value);
}

function parseUnary(scanner: Scanner): Term {
  const start = scanner.position;
  if (scanner.take(/-[A-Za-z]\b(?!\s*=>|\()/y)) {
    // A file test.
    return scanner.node(start, {
      kind: 'call',
      name: '-e',
      arguments: atTerm(scanner) ? [parseTerm(scanner, NAMED_UNARY)] : [],
    });
  }
  const operator = scanner.take(/\+\+|--|[-+!~\\]|not\b(?!\s*=>)/y);
  if (operator) {
    const operand = parseTerm(scanner, levelOf(operator === 'not' ? ',' : '**'));
    if (/^(\+\+|--|\\)$/.test(operator)) noteChange(scanner, operand);
    return scanner.node(start, { kind: 'prefix', operator: operator === 'not' ? '!' : operator, operand });
  }
  const operand = parsePrimary(scanner);
  const step = scanner.take(/\+\+|--/y);
  if (!step) return operand;
  noteChange(scanner, operand);
  return scanner.node(start, { kind: 'postfix', operator: step, operand });
}
