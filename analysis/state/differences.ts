/** Every comparison of two unknowns is a test of a third: their difference. */
import { intersection, sameRange, type Range } from './ranges.js';
import type { State } from './state.js';
import { numberOf, type Unknown, type Value } from './values.js';

const PLAIN = '-1,1';

/** `scaleOfX * x - scaleOfY * y`. The same two must always come in the same order. */
export function differenceOf(x: Unknown, y: Unknown, scaleOfX = 1, scaleOfY = 1): Unknown {
  const difference = x.part(`-${String(scaleOfX)},${String(scaleOfY)}`, y);
  x.hasDifferences = y.hasDifferences = true;
  difference.steps = Math.max(x.steps, y.steps);
  return difference;
}

/** The unknowns that the path has found equal to this one. */
export function equalsOf(state: State, unknown: Unknown): Unknown[] {
  const equals: Unknown[] = [];
  for (const difference of state.constrained()) {
    const { parent, partner, path } = difference;
    const other = parent === unknown ? partner : partner === unknown ? parent : undefined;
    if (other && path === PLAIN && sameRange(state.rangeOf(difference), [0, 0])) equals.push(other);
  }
  return equals;
}

/** The values that an unknown can have, given those that the path has found it equal to. */
export function narrowestRangeOf(state: State, unknown: Unknown): Range {
  const own = state.rangeOf(unknown);
  if (!unknown.hasDifferences) return own;
  return equalsOf(state, unknown).reduce((range, other) => intersection(range, state.rangeOf(other)), own);
}

export function wasFoundEqual(state: State, value: Value, other: Value): boolean {
  if (value.kind !== 'unknown') return false;
  const number = numberOf(other);
  if (number !== undefined) return sameRange(state.rangeOf(value), [number, number]);
  return other.kind === 'unknown' && equalsOf(state, value).includes(other);
}
