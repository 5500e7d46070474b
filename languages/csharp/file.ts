/** One build of a C# file. Its outline is at hand at once, and it is parsed only when its declarations are needed. */
import type { Source } from '../../analysis/form/program.js';
import { append } from '../shared/maps.js';
import type { Range } from '../shared/parsing.js';
import { positionAt } from '../shared/tokens.js';
import { parseTree } from '../tree-sitter/parser.js';
import { Syntax } from '../tree-sitter/syntax.js';
import { Declarations } from './declarations.js';
import { Outline } from './syntax/outline.js';
import { repair } from './syntax/repair.js';
import type { Token } from './syntax/tokens.js';

const ASSIGNS = /^([-+*/%&|^]?=|\?\?=|\+\+|--)$/;
const STARTS_EXPRESSION = /^(else|do|return|ref|out)$/;
const TAKES_ADDRESS = /^(ref|out|&|\+\+|--)$/;

export class CSharpFile {
  readonly outline: Outline;
  #tree?: ReturnType<typeof parseTree>;
  #declarations?: Declarations;
  #writes?: Map<string, number[]>;

  /** @param text The source's text, with the arms of `#if` that this build leaves out blanked. */
  constructor(
    readonly source: Source,
    private readonly text: string,
  ) {
    this.outline = new Outline(text);
  }

  get declarations(): Declarations {
    this.#tree ??= parseTree('c_sharp', repair(this.text));
    return (this.#declarations ??= new Declarations(new Syntax(this.#tree.rootNode, this.source)));
  }

  /** Frees the syntax tree without waiting for the garbage collector. */
  release(): void {
    this.#tree?.delete();
  }

  tokensIn({ start, end }: Range): readonly Token[] {
    const { tokens } = this.outline;
    return tokens.slice(positionAt(tokens, start), positionAt(tokens, end));
  }

  /** The offsets at which a variable or member of this name is assigned, or passed by reference, after its declaration. */
  writesTo(name: string): readonly number[] {
    return (this.#writes ??= writesIn(this.outline.tokens)).get(name) ?? [];
  }
}

function writesIn(tokens: readonly Token[]): Map<string, number[]> {
  const writes = new Map<string, number[]>();
  let beforeChain = '';
  tokens.forEach(({ text, isName, start }, at) => {
    if (!isName) return;
    const [before = '', after = ''] = [tokens[at - 1]?.text, tokens[at + 1]?.text];
    if (before !== '.') beforeChain = before;
    const isDeclared = tokens[at - 1]?.isName === true && !STARTS_EXPRESSION.test(before);
    if (isDeclared) return;
    if (ASSIGNS.test(after) || (after !== '.' && TAKES_ADDRESS.test(beforeChain))) append(writes, text, start);
  });
  return writes;
}
