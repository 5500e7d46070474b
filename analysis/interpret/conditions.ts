/** Comparisons and truth. A test of an unknown is itself an unknown, which a branch then settles. */
import type { ComparisonOperator, Primitive } from '../form/program.js';
import { differenceOf, narrowestRangeOf } from '../state/differences.js';
import { Fact } from '../state/learnt.js';
import * as ranges from '../state/ranges.js';
import type { State } from '../state/state.js';
import { indirect, originOf, same, Unknown, weightier, withinRange, type Origin, type Value } from '../state/values.js';
import type { Cursor } from './cursor.js';
import { sum, termsOf } from './numbers.js';
import { isAnotherConstant, resolveCode } from './symbols.js';

const MIRRORED = { '==': '==', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;
const NOT_NULLISH = ranges.complement(ranges.NULLISH);

function verdict(holds: boolean, origin: Origin | undefined): Value {
  return { kind: 'constant', value: holds, origin: indirect(origin) };
}

function testOf(state: State, subject: Unknown, holds: ranges.Range): Value {
  if (subject.test) {
    const [ifTrue, ifFalse] = [ranges.includes(holds, [1, 1]), ranges.includes(holds, [0, 0])];
    if (ifTrue === ifFalse) return verdict(ifTrue, subject.origin);
    return testOf(state, subject.test.subject, ifTrue ? subject.test.holds : ranges.complement(subject.test.holds));
  }
  const known = narrowestRangeOf(state, subject);
  const possible = ranges.intersection(known, holds);
  if (possible.length === 0 || ranges.sameRange(possible, known)) return verdict(possible.length > 0, subject.origin);
  const test = withinRange(ranges.BOOLEAN, indirect(subject.origin));
  test.test = { subject, holds };
  return test;
}

/** The key cell or null of a failed call. However the program tests it, it is found empty. */
function isMissingKey(value: Value): boolean {
  const origin = originOf(value);
  const isNull = origin?.part === 'result' && origin.call.request.api.failure === 'null';
  return (isNull || origin?.part === 'newKey') && origin.direct && origin.invalid === true;
}

/** The unknown to which a test of this value applies, if it may be null. */
function subjectOf(cursor: Cursor, value: Value): Unknown | undefined {
  switch (value.kind) {
    case 'unknown':
      return value;
    case 'external':
      return cursor.analysis.permanentFor(value.path);
    case 'text':
      return value.identity;
    case 'contents':
      return new Unknown();
    case 'pointer': {
      const kind = (cursor.state.heap.get(value.object) ?? cursor.analysis.statics.get(value.object))?.kind;
      return (kind ?? 'foreign') === 'foreign' && value.field === '0' && !value.offset ? value.object : undefined;
    }
    default:
      return undefined;
  }
}

function compareConstants(operator: ComparisonOperator, a: Primitive, b: Primitive): boolean {
  const numeric = (value: Primitive): boolean => typeof value === 'number' || typeof value === 'boolean';
  if (operator === '==' || operator === '!=') {
    // Signed and unsigned spellings of one 32-bit pattern are equal.
    const equal = numeric(a) && numeric(b) ? Math.abs(Number(a) - Number(b)) % 2 ** 32 === 0 : a === b;
    return equal === (operator === '==');
  }
  const [x, y] = typeof a === 'string' && typeof b === 'string' ? [a, b] : [Number(a), Number(b)];
  return { '<': x < y, '<=': x <= y, '>': x > y, '>=': x >= y }[operator];
}

function compareWithConstant(cursor: Cursor, operator: ComparisonOperator, left: Value, right: Primitive): Value {
  const { state } = cursor;
  if (isMissingKey(left))
    return verdict(compareConstants(operator, 0, !right || right === -1 ? 0 : right), originOf(left));
  if (left.kind === 'constant') return verdict(compareConstants(operator, left.value, right), left.origin);
  if (left.kind === 'linear' && typeof right === 'number') {
    const bound = (right - left.offset) / left.scale;
    return testOf(state, left.of, ranges.satisfying(left.scale < 0 ? MIRRORED[operator] : operator, bound));
  }
  const subject = subjectOf(cursor, left);
  const isNonEmptyText = left.kind === 'text' && (left.prefix || left.suffix) && !right;
  if (!subject || isNonEmptyText) return verdict(operator === '!=' || operator[0] === '>', undefined);
  const testsTruth = right === 0 && (operator === '==' || operator === '!=') && cursor.analysis.library.nullIsZero;
  if (testsTruth) return testOf(state, subject, operator === '==' ? ranges.FALSY : ranges.TRUTHY);
  return testOf(state, subject, ranges.satisfying(operator, ranges.pointOf(right)));
}

/** Memory or a key that the path made, and never showed to anyone, cannot be what came from elsewhere. */
function isPrivate({ state }: Cursor, value: Value, other: Value): boolean {
  if (value.kind === 'pointer') return state.heap.get(value.object)?.shared === false;
  const isOwned =
    value.kind === 'unknown' && state.keys.get(value)?.owner !== undefined && !state.keys.get(value)?.loan;
  return isOwned && other.kind !== 'pointer' && originOf(other)?.call !== value.origin?.call;
}

function compareUnknowns(cursor: Cursor, operator: ComparisonOperator, left: Value, right: Value): Value {
  const [a, b] = [termsOf(left), termsOf(right)];
  const gap = sum(a, b, -1);
  if (same(left, right)) return verdict(compareConstants(operator, 0, 0), originOf(left));
  if (gap && !gap.of) return verdict(compareConstants(operator, gap.offset, 0), originOf(left));
  const [x, y] = [a?.of ?? subjectOf(cursor, left), b?.of ?? subjectOf(cursor, right)];
  const isEquality = operator === '==' || operator === '!=';
  if (isEquality && (x ?? y) && (isPrivate(cursor, left, right) || isPrivate(cursor, right, left)))
    return verdict(operator === '!=', undefined);
  if (!x || !y) return withinRange(ranges.BOOLEAN, indirect(weightier(originOf(left), originOf(right))));
  const isPlain = left.kind !== 'linear' && right.kind !== 'linear';
  if (isEquality && isPlain && (isAnotherConstant(cursor.state, x, y) || isAnotherConstant(cursor.state, y, x)))
    return verdict(operator === '!=', undefined);
  if (isEquality && isPlain && ranges.intersection(cursor.state.rangeOf(x), cursor.state.rangeOf(y)).length === 0)
    return verdict(operator === '!=', weightier(x.origin, y.origin));
  if (x.id > y.id) return compareUnknowns(cursor, MIRRORED[operator], right, left);
  for (const each of [x, y]) if (each.origin) cursor.state.learn(each, Fact.Compared);
  const difference = differenceOf(x, y, a?.scale, b?.scale);
  return testOf(cursor.state, difference, ranges.satisfying(operator, (b?.offset ?? 0) - (a?.offset ?? 0)));
}

export function compare(cursor: Cursor, operator: ComparisonOperator, left: Value, right: Value): Value {
  const swap = originOf(left)?.part !== 'status' && (originOf(right)?.part === 'status' || left.kind === 'constant');
  const [subject, relation, given] = swap ? [right, MIRRORED[operator], left] : [left, operator, right];
  const other = resolveCode(subject, given);
  cursor.events.compared(cursor, subject, relation, other);
  if (other.kind === 'constant') return compareWithConstant(cursor, relation, subject, other.value);
  if (subject.kind === 'constant') return compareWithConstant(cursor, MIRRORED[relation], other, subject.value);
  return compareUnknowns(cursor, relation, subject, other);
}

export function isNull(cursor: Cursor, value: Value): Value {
  cursor.events.testedForNull(cursor, value);
  if (value.kind === 'constant') return verdict(value.value === null || value.value === undefined, value.origin);
  if (isMissingKey(value)) return verdict(true, originOf(value));
  const subject = value.kind === 'text' ? undefined : subjectOf(cursor, value);
  return subject ? testOf(cursor.state, subject, ranges.NULLISH) : verdict(false, undefined);
}

/** The value as a condition: a boolean constant, or a test. */
export function truthOf(cursor: Cursor, value: Value): Value {
  const zeroIsTrue = cursor.analysis.library.zeroIsTrue ?? false;
  if (value.kind === 'unknown' && value.test) return testOf(cursor.state, value, [1, 1]);
  cursor.events.testedForTruth(cursor, value);
  if (value.kind === 'constant') {
    const isZero = value.value === 0 || value.value === '';
    return verdict(Boolean(value.value) || (zeroIsTrue && isZero), value.origin);
  }
  if (isMissingKey(value)) return verdict(false, originOf(value));
  if (value.kind === 'linear')
    return zeroIsTrue ? verdict(true, undefined) : compareWithConstant(cursor, '!=', value, 0);
  const subject = subjectOf(cursor, value);
  if (!subject || (value.kind === 'text' && (value.prefix || value.suffix))) return verdict(true, undefined);
  const isNumber = zeroIsTrue && subject.range !== undefined && subject.range !== ranges.BOOLEAN;
  return testOf(cursor.state, subject, isNumber ? NOT_NULLISH : ranges.TRUTHY);
}

export function negate(cursor: Cursor, value: Value): Value {
  const truth = truthOf(cursor, value);
  return truth.kind === 'unknown' ? testOf(cursor.state, truth, [0, 0]) : verdict(!isTrue(truth), originOf(truth));
}

function isTrue(truth: Value): boolean {
  return truth.kind === 'constant' && truth.value === true;
}

/** A limit on a size is noted of the size itself, since what it was compared with may soon be forgotten. */
function narrow(state: State, subject: Unknown, range: ranges.Range): void {
  state.constrain(subject, range);
  const { parent, partner } = subject;
  if (!parent?.hasDifferences || !partner?.hasDifferences) return;
  const excludesSome = range.length > 2;
  if (parent.origin && (excludesSome || range.at(-1) !== Infinity)) state.learn(parent, Fact.Bounded);
  if (partner.origin && (excludesSome || range[0] !== -Infinity)) state.learn(partner, Fact.Bounded);
}

/** The states in which a condition from `truthOf` holds, and in which it does not. */
export function split(state: State, truth: Value): [State | undefined, State | undefined] {
  if (truth.kind !== 'unknown' || !truth.test) return isTrue(truth) ? [state, undefined] : [undefined, state];
  const { subject, holds } = truth.test;
  const known = state.rangeOf(subject);
  const otherwise = state.fork();
  narrow(state, subject, ranges.intersection(known, holds));
  narrow(otherwise, subject, ranges.intersection(known, ranges.complement(holds)));
  return [state, otherwise];
}
