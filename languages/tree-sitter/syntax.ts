/**
 * A syntax node as a plain object. Every property of a tree-sitter node is a call into WebAssembly, so each is read
 * once, and the children only when they are first asked for: code that is never lowered is never copied.
 */
import type { Node } from 'web-tree-sitter';
import type { Site, Source } from '../../analysis/form/program.js';

export class Syntax implements Site {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  #parts?: readonly Syntax[];
  #children?: readonly Syntax[];

  /** `source` may differ from the parsed text where that was blanked out, as long as the offsets agree. */
  constructor(
    readonly node: Node,
    readonly source: Source,
    readonly parent?: Syntax,
  ) {
    this.type = node.type;
    this.start = node.startIndex;
    this.end = node.endIndex;
  }

  get text(): string {
    return this.source.text.slice(this.start, this.end);
  }

  /** The range alone. Unlike the node it may outlive the tree, and it holds none of it in memory. */
  get site(): Site {
    return { source: this.source, start: this.start, end: this.end };
  }

  /** All children but comments, with keywords and punctuation, whose `type` is their text. */
  get parts(): readonly Syntax[] {
    return (this.#parts ??= this.node.children
      .map((child) => new Syntax(child, this.source, this))
      .filter((child) => child.type !== 'comment'));
  }

  /** The named children, without comments. */
  get children(): readonly Syntax[] {
    return (this.#children ??= this.parts.filter((part) => part.node.isNamed));
  }

  field(name: string): Syntax | undefined {
    const id = this.node.childForFieldName(name)?.id;
    return id === undefined ? undefined : this.parts.find((part) => part.node.id === id);
  }

  fields(name: string): Syntax[] {
    const ids = new Set(this.node.childrenForFieldName(name).map((child) => child.id));
    return this.parts.filter((part) => ids.has(part.node.id));
  }

  /** The first child, keyword or punctuation mark of one of these types. */
  child(...types: string[]): Syntax | undefined {
    return this.parts.find((part) => types.includes(part.type));
  }

  /** Nodes of these types at any depth, in the order of the text. The search is fast, and they have no `parent`. */
  descendants(...types: string[]): Syntax[] {
    return this.node.descendantsOfType(types).map((found) => new Syntax(found, this.source));
  }

  /** For `Body.problem`: where the first syntax error in this node is, if it has one. */
  get problem(): string | undefined {
    if (!this.node.hasError) return undefined;
    let culprit = this.node;
    while (!culprit.isError) {
      const inner = culprit.children.find((child) => child.hasError);
      if (!inner) break;
      culprit = inner;
    }
    return `it has a syntax error on line ${culprit.startPosition.row + 1}`;
  }
}
