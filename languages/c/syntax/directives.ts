/** What the preprocessor lines of a file say: its macros and its `#if` groups. */
import type { Range } from '../../shared/parsing.js';
import { spell, tokenize, type Token } from './tokens.js';

/** One branch of an `#if` group. Its range lies between two directives. */
export interface Arm {
  readonly start: number;
  end: number;
  /** Absent for `#else`. */
  readonly condition?: readonly Token[];
  /** The arm before it in its group. */
  readonly previous?: Arm;
  /** The arm that holds its group. */
  readonly outer?: Arm;
}

export interface Directive extends Range {
  readonly keyword: string;
  /** The arm in force after this line. */
  readonly arm?: Arm;
}

/** A `#define` or an `#undef`. Its range begins after the name. */
export interface Definition extends Range {
  /** The text of its file. */
  readonly text: string;
  readonly name: string;
  readonly removes: boolean;
  readonly arm?: Arm;
}

export interface Include {
  /** As it is written between the quotes or angle brackets. */
  readonly name: string;
  readonly isQuoted: boolean;
  readonly arm?: Arm;
}

const KEYWORD = /#\s*(\w*)\s*(\w*)/y;

export class Directives {
  /** In the order of the text. */
  readonly lines: Directive[] = [];
  readonly definitions = new Map<string, Definition[]>();
  readonly includes: Include[] = [];
  /** The arm in force after the last line that was added. */
  arm?: Arm;

  constructor(readonly text: string) {}

  add(start: number, end: number): Directive {
    KEYWORD.lastIndex = start;
    const [, keyword = '', name = ''] = KEYWORD.exec(this.text) ?? [];
    const rest = { start: KEYWORD.lastIndex - name.length, end };
    if (keyword.startsWith('if')) {
      this.arm = { start: end, end: this.text.length, condition: this.conditionOf(keyword, rest), outer: this.arm };
    } else if (this.arm && /^(el|endif)/.test(keyword)) {
      const previous = this.arm;
      previous.end = start;
      const condition = keyword.startsWith('elif') ? this.conditionOf(keyword, rest) : undefined;
      const { outer } = previous;
      this.arm = keyword === 'endif' ? outer : { start: end, end: this.text.length, condition, previous, outer };
    } else if (keyword === 'define' || keyword === 'undef') {
      const definition = {
        text: this.text,
        name,
        start: KEYWORD.lastIndex,
        end,
        removes: keyword === 'undef',
        arm: this.arm,
      };
      if (!this.definitions.get(name)?.push(definition)) this.definitions.set(name, [definition]);
    } else if (keyword === 'include') {
      const [, opening, file] = /^(["<])([^">]+)/.exec(this.text.slice(rest.start, end)) ?? [];
      if (file) this.includes.push({ name: file, isQuoted: opening === '"', arm: this.arm });
    }
    const line = { start, end, keyword, arm: this.arm };
    this.lines.push(line);
    return line;
  }

  /** The lines that begin inside a range. */
  within({ start, end }: Range): Directive[] {
    return this.lines.slice(this.countBefore(start), this.countBefore(end));
  }

  armAt(offset: number): Arm | undefined {
    return this.lines[this.countBefore(offset) - 1]?.arm;
  }

  private countBefore(offset: number): number {
    let [low, high] = [0, this.lines.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.lines[middle]?.start ?? 0) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private conditionOf(keyword: string, range: Range): Token[] {
    const tokens = tokenize(this.text, range);
    if (!keyword.endsWith('def')) return tokens;
    const test = `${keyword.endsWith('ndef') ? '!' : ''} defined ${spell(tokens.slice(0, 1))}`;
    return tokenize(test, { start: 0, end: test.length });
  }
}
