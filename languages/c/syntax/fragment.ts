/** Parses a run of tokens, and leads from its syntax nodes back to the file. */
import type { Site, Source } from '../../../analysis/form/program.js';
import { describeLine } from '../../../analysis/form/sites.js';
import { withTree } from '../../tree-sitter/parser.js';
import { Syntax } from '../../tree-sitter/syntax.js';
import type { Token } from './tokens.js';

export class Fragment {
  /** The tokens with a space after each. */
  readonly text: string;
  private readonly offsets: number[] = [];

  constructor(
    private readonly tokens: readonly Token[],
    private readonly source: Source,
  ) {
    let text = '';
    for (const token of tokens) {
      this.offsets.push(text.length);
      text += `${spelling(token)} `;
    }
    this.text = text;
  }

  parse<T>(isCpp: boolean, use: (root: Syntax) => T): T {
    const { text } = this;
    return withTree(isCpp ? 'cpp' : 'c', text, (root) => use(new Syntax(root, { path: this.source.path, text })));
  }

  siteOf(node: { readonly start: number; readonly end: number }): Site {
    const [first, last] = [this.tokens[this.indexAt(node.start)], this.tokens[this.indexAt(node.end - 1)]];
    const start = Math.min(first?.start ?? 0, last?.start ?? 0);
    return { source: this.source, start, end: Math.max(first?.end ?? 0, last?.end ?? 0) };
  }

  tokensOf(node: Syntax): readonly Token[] {
    return this.tokens.slice(this.indexAt(node.start), this.indexAt(node.end - 1) + 1);
  }

  /** For `Body.problem`. */
  problemIn(root: Syntax): string | undefined {
    if (!root.node.hasError) return undefined;
    let culprit = root.node;
    for (let inner; (inner = culprit.children.find((child) => child.hasError));) culprit = inner;
    const site = this.siteOf({ start: culprit.startIndex, end: culprit.startIndex + 1 });
    return `it has a syntax error on ${describeLine(site, this.source)}`;
  }

  private indexAt(offset: number): number {
    let [low, high] = [0, this.offsets.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.offsets[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

/** Literals are read from their tokens, which spares the grammar their escapes, suffixes and length. */
function spelling({ kind, text }: Token): string {
  if (kind === 'word') return text.replace(/[^\w$]/g, '_');
  if (kind === 'string') return '""';
  return kind === 'mark' ? text : '1';
}
