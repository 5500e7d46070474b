/** The names in a script's code, so none from a comment or from prose in a string. */
import type { Range } from '../parsing.js';

export interface Token extends Range {
  readonly text: string;
}

export class Tokens {
  /** @param all In the order of the text. */
  constructor(readonly all: readonly Token[]) {}

  within({ start, end }: Range): Token[] {
    return this.all.slice(this.firstFrom(start), this.firstFrom(end));
  }

  namesIn(range: Range): string[] {
    return this.within(range).map(({ text }) => text);
  }

  has(pattern: RegExp): boolean {
    return this.all.some(({ text }) => pattern.test(text));
  }

  /** The names in none of the `ranges`, which are in the order of their starts and may lie inside one another. */
  namesOutside(ranges: readonly Range[]): string[] {
    const gaps: Range[] = [];
    let start = 0;
    for (const range of ranges) {
      if (range.start > start) gaps.push({ start, end: range.start });
      start = Math.max(start, range.end);
    }
    return [...gaps, { start, end: Infinity }].flatMap((gap) => this.namesIn(gap));
  }

  private firstFrom(offset: number): number {
    let [low, high] = [0, this.all.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.all[middle]?.start ?? 0) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
