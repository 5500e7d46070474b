/**
 * Spells a string that is partly known as plain text, so that ordinary parsers and patterns can read it. Each unknown
 * piece becomes a hole: one character of the private use area, whose place there tells what kind of piece it is.
 */
import { constant, LOST_BACKSLASH, stringOf, type Value } from './values.js';

const FIRST_HOLE = { path: 0xe000, number: 0xe400, other: 0xe800 };
const HOLES_OF_A_KIND = 0x400;

/** For use in patterns. */
export const HOLE = '[\uE000-\uEBFF]';
export const PATH_HOLE = '[\uE000-\uE3FF]';
/** Text of which nothing is known. */
export const OTHER_HOLE = '[\uE800-\uEBFF]';

const HOLES = new RegExp(HOLE, 'g');
const AROUND_HOLES = new RegExp(`(${HOLE})`);

/** A count, a size or a truth value. */
export function isNumber(value: Value): boolean {
  return value.kind === 'linear' || (value.kind === 'unknown' && (value.range?.[0] ?? -1) >= 0);
}

function kindOf(value: Value): keyof typeof FIRST_HOLE {
  if (value.kind === 'unknown' && value.isPath) return 'path';
  return isNumber(value) ? 'number' : 'other';
}

export function hasHole(text: string): boolean {
  return AROUND_HOLES.test(text);
}

/** The text as the program has it. */
export function withoutMarks(text: string): string {
  return text.replaceAll(LOST_BACKSLASH, '');
}

/** For messages, and for telling two texts apart whatever their holes hold. */
export function withEllipses(text: string): string {
  return withoutMarks(text).replace(HOLES, '…');
}

/** Remembers which value each hole stands for. */
export class Speller {
  private readonly values = new Map<string, Value>();

  holeFor(value: Value): string {
    const hole = String.fromCharCode(FIRST_HOLE[kindOf(value)] + (this.values.size % HOLES_OF_A_KIND));
    this.values.set(hole, value);
    return hole;
  }

  spell(value: Value): string {
    if (value.kind === 'constant' && value.value !== undefined && value.value !== null)
      return (value.written ?? String(value.value)).replace(HOLES, '\uFFFD');
    if (value.kind !== 'text') return this.holeFor(value);
    const pieces = value.pieces ?? [constant(value.prefix), value.identity, constant(value.suffix)];
    return pieces.map((piece) => this.spell(piece)).join('');
  }

  /** The constants and unknowns that a spelled text is made of. */
  piecesOf(text: string): Value[] {
    return text
      .split(AROUND_HOLES)
      .filter((piece) => piece !== '')
      .map((piece) => this.values.get(piece) ?? spelledConstant(piece));
  }
}

function spelledConstant(written: string): Value {
  const value = withoutMarks(written);
  return value === written ? constant(value) : { kind: 'constant', value, written };
}

/** For a look at one value, without its terminator. */
export function spell(value: Value): string {
  return new Speller().spell(value).replace(/\0+$/, '');
}

/** Whether a value is this text, in any letter case, as the names of the registry are compared. */
export function isNamed(value: Value | undefined, name: string): boolean {
  return stringOf(value)?.replace(/\0+$/, '').toLowerCase() === name.toLowerCase();
}
