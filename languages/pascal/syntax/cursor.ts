import { LIMITS } from '../../../analysis/limits.js';
import { Nesting, SyntaxProblem, type Range } from '../../shared/parsing.js';
import type { Token } from './tokens.js';

const OPENERS = new Set(['begin', 'try', 'case', 'asm', 'record']);

/** A position among the tokens. */
export class Cursor extends Nesting {
  private readonly eof: Token;

  constructor(
    readonly tokens: readonly Token[],
    public position = 0,
  ) {
    super();
    const end = tokens.at(-1)?.end ?? 0;
    this.eof = { kind: 'eof', text: '', start: end, end };
  }

  get token(): Token {
    return this.peek(0);
  }

  get done(): boolean {
    return this.position >= this.tokens.length;
  }

  peek(ahead: number): Token {
    return this.tokens[this.position + ahead] ?? this.eof;
  }

  next(): Token {
    const { token } = this;
    if (!this.done) this.position++;
    return token;
  }

  /** Whether the token is one of these keywords or symbols. */
  at(...texts: string[]): boolean {
    return this.token.kind !== 'name' && texts.includes(this.token.text);
  }

  accept(...texts: string[]): boolean {
    return this.at(...texts) && Boolean(this.next());
  }

  /** For the words that are keywords only in some places. */
  acceptName(...names: string[]): boolean {
    return names.includes(this.token.text) && Boolean(this.next());
  }

  expect(text: string): void {
    if (!this.accept(text)) this.fail();
  }

  name(): string {
    return this.token.kind === 'name' ? this.next().text : this.fail();
  }

  fail(): never {
    throw new SyntaxProblem(this.token);
  }

  /** One or more items with commas between them. */
  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.accept(',')) items.push(item());
    return items;
  }

  /** Gives `shape` the range from `first` to the token last taken. */
  node<const T extends object>(first: Range, shape: T): T & Range {
    return Object.assign(shape, { start: first.start, end: Math.max(first.start, this.peek(-1).end) });
  }

  /** Moves to the next of these outside brackets, or to a closing bracket. */
  skipTo(...texts: string[]): void {
    for (let depth = 0; !this.done; this.next()) {
      if (depth === 0 && (this.at(...texts) || this.at(')', ']'))) return;
      if (this.at('(', '[')) depth++;
      else if (this.at(')', ']')) depth--;
    }
  }

  skipBrackets(): void {
    if (!this.accept('(', '[')) return;
    this.skipTo();
    this.next();
  }

  /** Moves past the `end` that matches the current token. Returns false, and stops, where the next routine begins. */
  skipBlock(): boolean {
    for (let depth = 0; !this.done;) {
      const { kind, text } = this.token;
      if (kind === 'keyword' && /^(procedure|function|(con|de)structor)$/.test(text) && this.peek(1).kind === 'name') {
        return false;
      }
      this.next();
      if (kind !== 'keyword') continue;
      if (OPENERS.has(text) || depth === 0) depth++;
      else if (text === 'end' && --depth === 0) return true;
    }
    return false;
  }

  /** Moves past `<...>` if it can only be a list of types. */
  skipTypeArguments(): boolean {
    if (!this.at('<')) return false;
    for (let ahead = 0, depth = 0; ahead < LIMITS.nesting; ahead++) {
      const { kind, text } = this.peek(ahead);
      if (text === '<') depth++;
      else if (text === '>' || text === '>=') depth--;
      else if (kind !== 'name' && !/^([.,:;]|class|record|constructor)$/.test(text)) break;
      if (depth === 0) {
        this.position += ahead + 1;
        return true;
      }
    }
    return false;
  }
}
