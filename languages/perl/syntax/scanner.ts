/** Perl cannot be split into tokens ahead of parsing, so the parser asks for what it expects at each point. */
import { Nesting, SyntaxProblem, type Range } from '../../shared/parsing.js';
import type { Script, Sub, Term } from './tree.js';

export const WORD = /(?:::)?[A-Za-z_]\w*(?:::\w+)*(?:::)?/y;

const POD_END = /^=cut\b.*$/gm;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '<': '>' };

export class Scanner extends Nesting {
  position = 0;
  /** Where the last thing taken ends. */
  end = 0;
  /** The first syntax error in the sub being parsed. */
  error?: Range;
  readonly subs: Sub[] = [];
  readonly uses: Script['uses'][number][] = [];
  readonly assignments = new Map<string, (Term | undefined)[]>();
  readonly comments: Range[] = [];
  /** The terminators of here-documents that begin on the next line. */
  readonly hereDocuments: string[] = [];

  constructor(readonly text: string) {
    super();
    this.skipSpace();
  }

  get done(): boolean {
    return this.position >= this.text.length;
  }

  /** What a sticky pattern matches here. */
  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    return pattern.exec(this.text)?.[0];
  }

  take(pattern: RegExp): string | undefined {
    const found = this.peek(pattern);
    if (found !== undefined) this.advance(found.length);
    return found;
  }

  at(symbol: string): boolean {
    return this.text.startsWith(symbol, this.position);
  }

  accept(symbol: string): boolean {
    if (!this.at(symbol)) return false;
    this.advance(symbol.length);
    return true;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) this.fail();
  }

  fail(): never {
    throw new SyntaxProblem({ start: this.position, end: this.position });
  }

  node<const T extends object>(start: number, shape: T): T & Range {
    return Object.assign(shape, { start, end: Math.max(start, this.end) });
  }

  advance(length: number): void {
    this.end = this.position += length;
    this.skipSpace();
  }

  /** Takes text between delimiters and stops right behind it, since flags or a second part may follow. */
  delimited(): Range {
    const { text, position } = this;
    const opener = text.charAt(position);
    const closer = CLOSERS[opener] ?? opener;
    for (let index = position + 1, depth = 1; index < text.length; index++) {
      if (text[index] === '\\') index++;
      else if (text[index] !== closer) depth += Number(text[index] === opener);
      else if (--depth === 0) {
        this.end = this.position = index + 1;
        return { start: position + 1, end: index };
      }
    }
    this.position = text.length;
    throw new SyntaxProblem({ start: position, end: position });
  }

  /** Passes over white space, comments, POD and the bodies of here-documents. */
  private skipSpace(): void {
    const { text } = this;
    while (!this.done) {
      const start = this.position;
      const character = text.charAt(start);
      if (character === '#') {
        this.position += this.peek(/.*/y)?.length ?? 1;
        this.comments.push({ start, end: this.position });
      } else if (character === '=' && (start === 0 || text[start - 1] === '\n') && this.peek(/=[a-z]/y)) {
        POD_END.lastIndex = start;
        this.position = POD_END.test(text) ? POD_END.lastIndex : text.length;
      } else if (character === '_' && this.peek(/__(?:END|DATA)__\b/y)) {
        this.position = text.length;
      } else if (character <= ' ' || character === '\ufeff') {
        this.position++;
        if (character === '\n') this.skipHereDocuments();
      } else {
        return;
      }
    }
  }

  private skipHereDocuments(): void {
    while (this.hereDocuments.length > 0 && !this.done) {
      const line = this.peek(/[^\n]*\n?/y) ?? '';
      this.position += line.length;
      if (line.trim() === this.hereDocuments[0]) this.hereDocuments.shift();
    }
  }
}
