/** Ties between unknowns. Every comparison of two is a test of a third: their difference. */
import { ANYTHING, FALSY, includes, intersection, sameRange, TRUTHY, type Range } from './ranges.js';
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

/** What tests of the same flags with other masks have settled: `flags & 1` is 0 where `flags & 3` is. */
function rangeByMasks(state: State, { parent, mask = 0 }: Unknown): Range {
  for (const other of state.constrained()) {
    if (other.parent !== parent || other.mask === undefined) continue;
    const range = state.rangeOf(other);
    if ((mask & ~other.mask) === 0 && includes(FALSY, range)) return [0, 0];
    if ((other.mask & ~mask) === 0 && !includes(range, [0, 0])) return TRUTHY;
  }
  return ANYTHING;
}

/** The values that an unknown can have, given what the path knows of those that it is tied to. */
export function narrowestRangeOf(state: State, unknown: Unknown): Range {
  let own = state.rangeOf(unknown);
  if (unknown.mask !== undefined && !state.constraints.has(unknown))
    own = intersection(own, rangeByMasks(state, unknown));
  if (!unknown.hasDifferences) return own;
  return equalsOf(state, unknown).reduce((range, other) => intersection(range, state.rangeOf(other)), own);
}

export function wasFoundEqual(state: State, value: Value, other: Value): boolean {
  if (value.kind !== 'unknown') return false;
  const number = numberOf(other);
  if (number !== undefined) return sameRange(state.rangeOf(value), [number, number]);
  return other.kind === 'unknown' && equalsOf(state, value).includes(other);
}
