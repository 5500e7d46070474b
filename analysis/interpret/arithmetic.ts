import { Status } from '../../win32/constants.js';
import type { ArithmeticOperator, ComparisonOperator, Operator } from '../form/program.js';
import { includes } from '../state/ranges.js';
import { bitsOf, callOfStatus, indirect, numberOf, originOf, Unknown, weightier, type Value } from '../state/values.js';
import { compare } from './conditions.js';
import { loopAround, type Cursor } from './cursor.js';
import { viewOf } from './memory.js';
import { fromTerms, scaled, sum, termsOf, times, type Terms } from './numbers.js';
import { concatenate, isText } from './text.js';

const FOLD: Readonly<Record<ArithmeticOperator, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => Math.trunc(a / b),
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a * 2 ** b,
  '>>': (a, b) => Math.floor(a / 2 ** b),
  '>>>': (a, b) => a >>> b,
};

/** Operations that can go on giving new values in a loop. */
const COUNTING: ReadonlySet<Operator> = new Set(['+', '-', '*', '/', '<<', '>>', 'concat']);

function isComparison(operator: Operator): operator is ComparisonOperator {
  return operator !== 'concat' && !(operator in FOLD);
}

function stepsOf(value: Value): number {
  return ('steps' in value ? value.steps : 0) ?? 0;
}

/** Arithmetic on an error code is exact only for a known code, so the path goes on with a typical one. */
function withKnownCode(cursor: Cursor, value: Value): Value {
  const call = callOfStatus(value);
  // `ok &= SUCCEEDED(status)` only gathers a verdict that has been reached already.
  if (!call || (value.kind === 'constant' && typeof value.value === 'boolean')) return value;
  cursor.events.statusComputed(cursor, call, 'number');
  if (value.kind !== 'unknown' || !value.origin?.direct) return value;
  const range = cursor.state.rangeOf(value);
  const typical = Status.ERROR_ACCESS_DENIED;
  const code = includes(range, [typical, typical]) ? typical : (range[0] ?? typical);
  cursor.state.constrain(value, [code, code]);
  return { kind: 'constant', value: code, origin: value.origin };
}

function linear(operator: ArithmeticOperator, a: Terms, b: Terms): Terms | undefined {
  if (operator === '+' || operator === '-') return sum(a, b, operator === '+' ? 1 : -1);
  if (operator === '*' && !a.of) return scaled(b, a.offset);
  if (b.of) return undefined;
  if (operator === '*') return scaled(a, b.offset);
  if (operator === '/') return b.offset === 0 ? undefined : scaled(a, 1 / b.offset);
  if (operator === '<<') return scaled(a, 2 ** b.offset);
  if (operator === '>>' || operator === '>>>') return scaled(a, 2 ** -b.offset);
  return operator === '|' && b.offset === 0 ? a : undefined;
}

export function compute(cursor: Cursor, operator: Operator, given: Value, other: Value): Value {
  if (isComparison(operator)) return compare(cursor, operator, given, other);
  const counts = COUNTING.has(operator) && loopAround(cursor) !== undefined;
  const steps = Math.max(stepsOf(given), stepsOf(other)) + (counts ? 1 : 0) || undefined;
  if (operator === 'concat' || (operator === '+' && (isText(given) || isText(other)))) {
    for (const call of [given, other].map(callOfStatus)) if (call) cursor.events.statusComputed(cursor, call, 'text');
    cursor.events.joined(cursor, given, other);
    return concatenate(given, other, steps);
  }
  if (given.kind === 'pointer' && (operator === '+' || operator === '-') && other.kind !== 'pointer') {
    const offset = times(other, (operator === '+' ? 1 : -1) * (given.width ?? 1));
    return viewOf(cursor, given, { offset: offset ?? new Unknown() });
  }

  const [left, right] = [withKnownCode(cursor, given), withKnownCode(cursor, other)];
  const [x, y] = [numberOf(left), numberOf(right)];
  if (counts && operator === '+' && x !== undefined && y === 1) cursor.events.counted(cursor);
  // `a | b` of two statuses is the failure of whichever failed.
  const origin = indirect(x === 0 ? (originOf(right) ?? originOf(left)) : weightier(originOf(left), originOf(right)));
  if (x !== undefined && y !== undefined) return { kind: 'constant', value: FOLD[operator](x, y), origin, steps };

  const [a, b] = [termsOf(left), termsOf(right)];
  if (!a || !b) return new Unknown(origin);
  const terms = linear(operator, a, b);
  if (terms) return fromTerms(terms, steps);
  if (counts && a.of && b.of) return new Unknown(origin);
  const shape = [operator, a.scale, a.offset, b.scale, b.offset].join();
  const result = (a.of ? a.of.part(shape, b.of) : b.of?.part(shape)) ?? new Unknown(origin);
  if (operator === '|') result.bits = bitsOf(left) | bitsOf(right);
  if (operator === '&' && result.parent && (left.kind === 'unknown' || right.kind === 'unknown')) result.mask = x ?? y;
  return result;
}
