/** What the parsers written here have in common. */
import { LimitReached, LIMITS } from '../../analysis/limits.js';
import type { Body, Site } from '../../analysis/form/program.js';
import { positionOf } from '../../analysis/form/sites.js';

export interface Range {
  readonly start: number;
  readonly end: number;
}

export class SyntaxProblem extends Error {
  constructor(readonly at: Range) {
    super('syntax error');
  }
}

export const overlaps =
  (one: Range) =>
  (other: Range): boolean =>
    one.start < other.end && other.start < one.end;

/** Keeps a recursion within `LIMITS.nesting`. */
export class Nesting {
  private depth = 0;

  nested<T>(descend: () => T): T {
    try {
      if (++this.depth > LIMITS.nesting) throw new LimitReached(`it is nested more than ${LIMITS.nesting} deep`);
      return descend();
    } finally {
      this.depth--;
    }
  }
}

/** Lowers a body once, however often it is asked for. A syntax error or a limit becomes its `problem`. */
export function lowerOnce({ source }: Site, lower: () => Body): () => Body {
  const attempt = (): Body => {
    try {
      return lower();
    } catch (error) {
      if (error instanceof LimitReached) return { parameters: [], statements: [], problem: error.message };
      if (!(error instanceof SyntaxProblem)) throw error;
      const { line } = positionOf({ source, start: error.at.start, end: error.at.end });
      return { parameters: [], statements: [], problem: `it has a syntax error on line ${line}` };
    }
  };
  let body: Body | undefined;
  return () => (body ??= attempt());
}
