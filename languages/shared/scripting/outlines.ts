import type { Source } from '../../../analysis/form/program.js';
import { LimitReached } from '../../../analysis/limits.js';
import { FileCache } from '../../../project/cache.js';

/**
 * Scripts have no types to tell what a function passes on. One that does not name the registry itself is taken for a
 * wrapper up to this many statements, and beyond that for a job of its own.
 */
export const THIN_WRAPPER = 6;

/** A syntax tree takes far more room than its text. */
const CACHED_CHARACTERS = 1_000_000;

/** For imported files. One that cannot be parsed is unseen code, and is reported when it is linted itself. */
export function outlineCache<Outline>(outline: (source: Source) => Outline): FileCache<Outline | undefined> {
  return new FileCache((source) => {
    try {
      return outline(source);
    } catch (error) {
      if (error instanceof LimitReached) return undefined;
      throw error;
    }
  }, CACHED_CHARACTERS);
}
