/** Sets of possible values, as sorted inclusive intervals: `[from, to, from, to, ...]`. */
import type { ComparisonOperator, Primitive } from '../form/program.js';
import { hashText } from './hashing.js';

export type Range = readonly number[];

// What is not a number is given a point far below all numbers that matter.
const NULL_POINT = -(2 ** 52);
const UNDEFINED_POINT = NULL_POINT + 1;
const EMPTY_POINT = NULL_POINT + 2;

export const ANYTHING: Range = [-Infinity, Infinity];
export const NULLISH: Range = [NULL_POINT, UNDEFINED_POINT];
export const FALSY: Range = [NULL_POINT, EMPTY_POINT, 0, 0];
export const TRUTHY = complement(FALSY);
export const NATURAL: Range = [0, Infinity];
export const BOOLEAN: Range = [0, 1];

export function pointOf(value: Primitive): number {
  if (value === null) return NULL_POINT;
  if (value === undefined) return UNDEFINED_POINT;
  if (typeof value !== 'string') return Number(value);
  return value === '' ? EMPTY_POINT : EMPTY_POINT + 1 + (hashText(value) >>> 0);
}

/** The whole numbers `x` for which `x operator bound` holds. */
export function satisfying(operator: ComparisonOperator, bound: number): Range {
  switch (operator) {
    case '==':
      return Number.isInteger(bound) ? [bound, bound] : [];
    case '!=':
      return complement(satisfying('==', bound));
    case '<':
      return [-Infinity, Math.ceil(bound) - 1];
    case '<=':
      return [-Infinity, Math.floor(bound)];
    case '>':
      return [Math.floor(bound) + 1, Infinity];
    case '>=':
      return [Math.ceil(bound), Infinity];
  }
}

export function complement(range: Range): Range {
  const gaps: number[] = [];
  let from = -Infinity;
  for (let index = 0; index < range.length; index += 2) {
    const start = range[index] ?? 0;
    if (start > from) gaps.push(from, start - 1);
    from = (range[index + 1] ?? 0) + 1;
  }
  if (from !== Infinity) gaps.push(from, Infinity);
  return gaps;
}

export function intersection(a: Range, b: Range): Range {
  if (a === ANYTHING) return b;
  const common: number[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const [endOfA, endOfB] = [a[i + 1] ?? 0, b[j + 1] ?? 0];
    const from = Math.max(a[i] ?? 0, b[j] ?? 0);
    const to = Math.min(endOfA, endOfB);
    if (from <= to) common.push(from, to);
    if (endOfA < endOfB) i += 2;
    else j += 2;
  }
  return common;
}

export function union(a: Range, b: Range): Range {
  return complement(intersection(complement(a), complement(b)));
}

export function sameRange(a: Range, b: Range): boolean {
  return a === b || (a.length === b.length && a.every((bound, index) => bound === b[index]));
}

export function includes(outer: Range, inner: Range): boolean {
  return sameRange(intersection(outer, inner), inner);
}
