/** Arithmetic on sizes that are constants or linear in one unknown. */
import { constant, numberOf, type Unknown, type Value } from '../state/values.js';

/** `scale * of + offset`, where a constant has no `of`. */
export interface Terms {
  readonly of: Unknown | undefined;
  readonly scale: number;
  readonly offset: number;
}

export function termsOf(value: Value | undefined): Terms | undefined {
  if (value?.kind === 'linear') return value;
  if (value?.kind === 'unknown') return { of: value, scale: 1, offset: 0 };
  const offset = numberOf(value);
  return offset === undefined ? undefined : { of: undefined, scale: 0, offset };
}

export function fromTerms({ of, scale, offset }: Terms, steps?: number): Value {
  if (!of || scale === 0) return steps ? { kind: 'constant', value: offset, steps } : constant(offset);
  return scale === 1 && offset === 0 ? of : { kind: 'linear', of, scale, offset, steps };
}

export function scaled(terms: Terms, factor: number): Terms {
  return { of: terms.of, scale: terms.scale * factor, offset: terms.offset * factor };
}

export function sum(a: Terms | undefined, b: Terms | undefined, sign = 1): Terms | undefined {
  if (!a || !b || (a.of && b.of && a.of !== b.of)) return undefined;
  const scale = a.scale + sign * b.scale;
  return { of: scale === 0 ? undefined : (a.of ?? b.of), scale, offset: a.offset + sign * b.offset };
}

export function times(value: Value | undefined, factor: number): Value | undefined {
  const terms = termsOf(value);
  return terms && fromTerms(scaled(terms, factor));
}

/** `a - b`, when that is the same whatever the unknowns are. */
export function difference(a: Value | undefined, b: Value | undefined): number | undefined {
  const terms = sum(termsOf(a), termsOf(b), -1);
  return terms && !terms.of ? terms.offset : undefined;
}
