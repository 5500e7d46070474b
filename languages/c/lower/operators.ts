/** Unary, binary and assignment operators. */
import type { Expression, Operator, Site } from '../../../analysis/form/program.js';
import { assign, binary, builtin, evaluate, literal, not, sequence, unknown } from '../../shared/build.js';
import { pure } from '../../shared/models.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { operateOnText } from '../library/containers.js';
import { scanned } from '../library/scans.js';
import { BOOL, constantIn, elementOf, INT, OPAQUE, pointerTo, SIZE, times } from '../types.js';
import type { LoweringContext } from './context.js';
import { convert, ownOperator, scalarOf, truthOf } from './conversions.js';
import { lowerTerm, operandOf } from './expressions.js';
import { dividedSizeOfPointer, inBytes } from './sizes.js';
import { addressOf, advance, exposed, itemAt, keep, placeOf, term, valueOf, type Term } from './terms.js';

const COMPARISON = /^([=!<>]=|<|>)$/;

const FOLDS: Readonly<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => Math.trunc(a / b),
  '|': (a, b) => (a | b) >>> 0,
  '&': (a, b) => (a & b) >>> 0,
};

/** An expression of which only the truth matters. */
export function lowerTest(cx: LoweringContext, node: Syntax): Expression {
  return cx.nested(() => {
    const [first, second] = node.children;
    if (node.type === 'parenthesized_expression' && first) return lowerTest(cx, first);
    const operator = /^(binary|unary)_/.test(node.type) ? node.field('operator')?.type : undefined;
    if (operator === '!' && first) return not(lowerTest(cx, first));
    if (!first || !second || (operator !== '&&' && operator !== '||')) return truthOf(cx, lowerTerm(cx, node));
    return { kind: operator === '&&' ? 'and' : 'or', left: lowerTest(cx, first), right: lowerTest(cx, second) };
  });
}

export function lowerBinary(cx: LoweringContext, node: Syntax, site: Site): Term {
  const operator = node.field('operator')?.type ?? '';
  if (operator === '&&' || operator === '||') {
    return term({ kind: 'conditional', test: lowerTest(cx, node), then: literal(1), else: literal(0) }, site, BOOL);
  }
  return operate(cx, operator, operandOf(cx, node, 'left'), operandOf(cx, node, 'right'), site);
}

function isString({ type }: Term): boolean {
  return type.kind === 'object' && type.model.isText === true;
}

function isSizeOfWideCharacter({ code, type }: Term): boolean {
  return type === SIZE && constantIn(code) === 2;
}

function operate(cx: LoweringContext, operator: string, left: Term, right: Term, site: Site): Term {
  const text = [left, right].find(isString);
  const isStream = /^(<<|>>)$/.test(operator) && cx.file.isCpp && left.type.kind !== 'scalar';
  if (isStream && operator === '>>')
    return term(unknown(exposed(left), placeOf(right) ? addressOf(right) : valueOf(right)), site);
  if (isStream) return term(builtin(pure, site, scanned(left), scanned(right)), site);
  if (text) return term(operateOnText(operator, left, right, site), site, COMPARISON.test(operator) ? BOOL : text.type);
  const [a, b] = [scalarOf(cx, left), scalarOf(cx, right)];
  if (COMPARISON.test(operator)) return term(binary(operator as Operator, a, b), site, BOOL);

  const [pointer, count] = elementOf(right.type) ? [right, a] : [left, b];
  const of = elementOf(pointer.type);
  if (of && elementOf(left.type) && elementOf(right.type)) return term(builtin(pure, site, a, b), site, SIZE);
  if (of && /^[+-]$/.test(operator)) {
    const offset = operator === '-' ? times(count, literal(-1)) : count;
    return { ...term(advance(valueOf(pointer), of, offset, site), site, pointerTo(of)), uncast: pointer.uncast };
  }
  if (operator === '<=>') return term(builtin(pure, site, a, b), site);

  const [x, y] = [constantIn(a), constantIn(b)];
  const folded = x !== undefined && y !== undefined ? FOLDS[operator]?.(x, y) : undefined;
  const isFolded = folded !== undefined && Number.isFinite(folded);
  const divided = operator === '/' ? dividedSizeOfPointer(a, y) : undefined;
  const code = isFolded ? literal(folded) : (divided ?? binary(operator as Operator, a, b));
  const isInBytes = operator === '*' && [left, right].some(isSizeOfWideCharacter);
  return term(isInBytes ? inBytes(code, site) : code, site, isFolded || left.type.kind === 'scalar' ? INT : OPAQUE);
}

export function lowerUnary(cx: LoweringContext, node: Syntax, site: Site): Term {
  const operator = node.field('operator')?.type;
  if (operator === '!') return term(lowerTest(cx, node), site, BOOL);
  const operand = operandOf(cx, node, 'argument');
  const { type, code } = operand;
  const known = constantIn(code);
  switch (operator) {
    case '&': {
      if (code.kind === 'function' || code.kind === 'external') return operand;
      const own =
        ownOperator(cx, operand, '&') ?? (type.kind === 'object' ? type.model.addressOf?.(operand) : undefined);
      const { container } = operand;
      return own ?? { ...term(addressOf(operand), site, pointerTo(type.kind === 'array' ? type.of : type)), container };
    }
    case '*':
      if (type.kind === 'object') return itemAt(term(code, site, pointerTo(type.of)), literal(0), site);
      return ownOperator(cx, operand, '*') ?? itemAt(operand, literal(0), site);
    case '-':
      return term(known === undefined ? binary('-', literal(0), valueOf(operand)) : literal(0 - known), site, INT);
    case '~':
      return term(known === undefined ? builtin(pure, site, valueOf(operand)) : literal(~known >>> 0), site, INT);
    default:
      return operand;
  }
}

export function lowerUpdate(cx: LoweringContext, node: Syntax, site: Site): Term {
  const operand = operandOf(cx, node, 'argument');
  const operator = node.field('operator');
  const place = placeOf(operand);
  if (!place || !operator) return term(unknown(exposed(operand)), site);
  const { code } = operate(cx, operator.type.charAt(0), operand, term(literal(1), site, INT), site);
  return term({ kind: 'assign', place, value: code, yieldsOld: operator.start > node.start }, site, operand.type);
}

export function lowerAssignment(cx: LoweringContext, node: Syntax, site: Site): Term {
  const operator = node.field('operator')?.type.slice(0, -1) ?? '';
  const [left, right] = [operandOf(cx, node, 'left'), operandOf(cx, node, 'right')];
  const { type } = left;
  const place = placeOf(left);
  if (!place && !operator && right.type.kind === 'scalar')
    return term(sequence([evaluate(unknown(exposed(left)))], builtin(keep, site, right.code)), site, right.type);
  if (!place || type.kind === 'record') return term(unknown(exposed(left), exposed(right)), site);
  const value = convert(cx, operator ? operate(cx, operator, left, right, site) : right, type);
  if (type.kind !== 'object' || !type.model.destroy) return term(assign(place, value), site, type);
  return term(sequence([evaluate(type.model.destroy(left))], assign(place, value)), site, type);
}
