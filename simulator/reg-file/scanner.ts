import { RegFileError } from './error.js';

/** CR CR LF is what a text-mode copy makes of CR LF. */
const LINE_END = /\r\r?\n|[\r\n]/y;
const REST_OF_LINE = /[^\r\n]*/y;
const BLANKS = /[^\S\r\n]*/y;

/** A position in the text of a `.reg` file. */
export class Scanner {
  position = 0;
  /** Of the lines after the first. A file without faults is spared the work. */
  #lineStarts: number[] | undefined;
  #line = 1;

  constructor(
    readonly text: string,
    readonly fileName: string | undefined,
    readonly onWarning: (warning: RegFileError) => void,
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
    const start = this.position;
    const found = this.restOfLine().trim();
    return this.fail(`expected ${what}, but ${found ? `found ${quote(found)}` : 'the line ends'}`, start);
  }

  /** Goes back to `position`, where reading can go on with the next line. */
  fail(problem: string, position = this.position): never {
    this.position = position;
    throw new RegFileError(problem, this.lineAt(position), this.fileName);
  }

  warn(problem: string, position = this.position): void {
    this.onWarning(new RegFileError(problem, this.lineAt(position), this.fileName));
  }

  lineAt(position: number): number {
    const starts = (this.#lineStarts ??= [...this.text.matchAll(new RegExp(LINE_END, 'g'))].map(
      (end) => end.index + end[0].length,
    ));
    // Faults are met from top to bottom, so the search starts at the last one.
    while ((starts[this.#line - 2] ?? 0) > position) this.#line--;
    while ((starts[this.#line - 1] ?? Infinity) <= position) this.#line++;
    return this.#line;
  }
}

/** A short excerpt, with control characters and odd kinds of space spelled out. */
export function quote(text: string): string {
  const excerpt = text.length > 40 ? `${text.slice(0, 40)}...` : text;
  return `'${excerpt.replace(/\p{C}|[^\S ]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`)}'`;
}

/** A piece of a string keeps the whole text of the file alive; a copy does not. */
export function detached(text: string): string {
  return Buffer.from(text, 'utf16le').toString('utf16le');
}
