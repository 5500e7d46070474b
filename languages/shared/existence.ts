/**
 * The analysis sees a lookup that lies on the path to a fetch. This finds those that only the text shows: in the
 * function around a callback, or in code that cannot be followed. Each language gives its own spellings.
 */
import type { Site } from '../../analysis/form/program.js';

/** How far back to look, which keeps a huge function from costing the square of its length. */
export const REACH = 8000;

export interface Fetch {
  /** The entry's name, as the code spells it. */
  readonly name: string;
  /** It is a literal or a named constant, and so cannot have come from a listing. */
  readonly isFixed: boolean;
  /** Matches a call that lists the names of entries. */
  readonly listing: RegExp;
  /** Patterns for code that fetches, tests or stores this entry, given the pattern for its name. */
  lookups(name: string): readonly string[];
}

/** As a pattern, in which `.` and `?.` are alike. */
export function patternFor(code: string): string {
  return code.replace(/[?!]?\.|\W/g, (mark) => (mark.endsWith('.') ? '[?!]?\\.' : `\\${mark}`));
}

/** The code from the start of a function up to a site in it. */
export function codeBefore({ source, start }: Site, functionStart: number): string {
  return source.text.slice(Math.max(functionStart, start - REACH), start);
}

export function isLookedUpIn(code: string, fetch: Fetch): boolean {
  const name = String.raw`(?<!\w)${patternFor(fetch.name)}(?!\w)`;
  const isListed = fetch.listing.test(code) && (!fetch.isFixed || new RegExp(name).test(code));
  return isListed || new RegExp(fetch.lookups(name).join('|')).test(code);
}
