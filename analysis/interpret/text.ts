/** Strings, of which the analysis follows the ends and the length. */
import { NATURAL } from '../state/ranges.js';
import {
  constant,
  originOf,
  indirect,
  stringOf,
  Unknown,
  type Constant,
  type Text,
  type Value,
} from '../state/values.js';
import { fromTerms, sum, termsOf } from './numbers.js';

/** Longer constants are known only by their ends. It is above the longest name that the registry takes. */
const LONGEST_CONSTANT = 20_000;
const END_LENGTH = 64;
const MOST_PIECES = 48;

export function isText(value: Value): boolean {
  return value.kind === 'text' || stringOf(value) !== undefined;
}

function lengthPart(string: Unknown): Unknown {
  const length = string.part('length');
  length.range = NATURAL;
  length.lengthOf = string;
  return length;
}

function asText(value: Value): Text {
  if (value.kind === 'text') return value;
  if (value.kind === 'constant') {
    const text = String(value.value);
    return { kind: 'text', prefix: text, suffix: text, identity: new Unknown(), length: constant(text.length) };
  }
  const identity = value.kind === 'unknown' ? value : new Unknown(indirect(originOf(value)));
  return { kind: 'text', prefix: '', suffix: '', identity, length: lengthPart(identity) };
}

export function textLength(value: Value): Value {
  return asText(value).length;
}

export function piecesOf(value: Value): readonly Value[] {
  return (value.kind === 'text' && value.pieces) || [value];
}

function joinConstants(left: Constant, right: Constant, steps?: number): Constant {
  const [a, b] = [String(left.value), String(right.value)];
  const written = (left.written ?? right.written) && (left.written ?? a) + (right.written ?? b);
  return { kind: 'constant', value: a + b, steps, written };
}

function joinPieces(left: Value, right: Value): readonly Value[] | undefined {
  const [head, tail] = [piecesOf(left), piecesOf(right)];
  const [last, next] = [head.at(-1), tail[0]];
  if (head.length + tail.length > MOST_PIECES) return undefined;
  if (last?.kind !== 'constant' || next?.kind !== 'constant') return [...head, ...tail];
  return [...head.slice(0, -1), joinConstants(last, next), ...tail.slice(1)];
}

export function concatenate(left: Value, right: Value, steps?: number): Value {
  if (stringOf(left) === '' && right.kind !== 'constant') return right;
  if (stringOf(right) === '' && left.kind !== 'constant') return left;
  const [a, b] = [asText(left), asText(right)];
  const [leftKnown, rightKnown] = [left.kind === 'constant', right.kind === 'constant'];
  if (leftKnown && rightKnown && a.prefix.length + b.prefix.length <= LONGEST_CONSTANT) {
    return joinConstants(left as Constant, right as Constant, steps);
  }
  let identity: Unknown;
  if (rightKnown) identity = a.identity.part(`+${b.prefix}`);
  else identity = leftKnown ? b.identity.part(`${a.prefix}+`) : a.identity.part('+', b.identity);
  // Whether the string ends in a terminator is up to its last piece.
  identity.fromCaller = b.identity.fromCaller;
  const length = sum(termsOf(a.length), termsOf(b.length));
  return {
    kind: 'text',
    prefix: (leftKnown ? a.prefix + b.prefix : a.prefix).slice(0, END_LENGTH),
    suffix: (rightKnown ? a.suffix + b.suffix : b.suffix).slice(-END_LENGTH),
    identity,
    length: length && !steps ? fromTerms(length) : lengthPart(identity),
    pieces: joinPieces(left, right),
  };
}

export function prefixOf(value: Value | undefined): string {
  return stringOf(value) ?? (value?.kind === 'text' ? value.prefix : '');
}

export function suffixOf(value: Value | undefined): string {
  return stringOf(value) ?? (value?.kind === 'text' ? value.suffix : '');
}
