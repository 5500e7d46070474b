import { RegFileError } from './error.js';

/** CR CR LF is what a text-mode copy makes of CR LF. */
const LINE_END = /\r\r?\n|[\r\n]/y;
const REST_OF_LINE = /[^\r\n]*/y;
const BLANKS = /[^\S\r\n]*/y;

/** A position in the text of a `.reg` file. */
export class Scanner {
  position = 0;

  constructor(
    readonly text: string,
    readonly fileName: string | undefined,
  ) {}

  get done(): boolean {
    return this.position >= this.text.length;
  }

  get next(): string {
    return this.text.charAt(this.position);
  }

  /** Moves past what the sticky `pattern` matches here, and returns it. */
  take(pattern: RegExp): string | undefined {
    const start = this.position;
    return this.skip(pattern) ? this.text.slice(start, this.position) : undefined;
  }

  skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    const matches = pattern.test(this.text);
    if (matches) this.position = pattern.lastIndex;
    return matches;
  }

  skipBlanks(): void {
    this.skip(BLANKS);
  }

  restOfLine(): string {
    return this.take(REST_OF_LINE) ?? '';
  }

  /** Moves to the next line if only blanks and a comment remain on this one. */
  endLine(): boolean {
    this.skipBlanks();
    if (this.next === ';') this.skip(REST_OF_LINE);
    return this.skip(LINE_END) || this.done;
  }

  expected(what: string): never {
    const found = this.restOfLine().trim();
    return this.fail(`expected ${what}, but ${found ? `found ${quote(found)}` : 'the line ends'}`);
  }

  /** Lines are counted only now, which spares a file without faults the work. */
  fail(problem: string, position = this.position): never {
    const lineEnds = new RegExp(LINE_END, 'g');
    let line = 1;
    while (lineEnds.test(this.text) && lineEnds.lastIndex <= position) line++;
    throw new RegFileError(problem, line, this.fileName);
  }
}

/** A short excerpt, with control characters and odd kinds of space spelled out. */
function quote(text: string): string {
  const excerpt = text.length > 40 ? `${text.slice(0, 40)}...` : text;
  return `'${excerpt.replace(/\p{C}|[^\S ]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`)}'`;
}
