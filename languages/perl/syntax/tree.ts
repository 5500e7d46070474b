/** The syntax of Perl, as far as the analysis needs it. */
import type { Range } from '../../shared/parsing.js';

export type Term = Range & TermShape;

export type TermShape =
  | { readonly kind: 'literal'; readonly value: number | string }
  | { readonly kind: 'interpolation'; readonly parts: readonly Term[] }
  /** `name` includes the sigil. */
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'dereference'; readonly sigil: string; readonly operand: Term }
  /** `container` is an array or hash variable, or a reference to one. */
  | { readonly kind: 'subscript'; readonly container: Term; readonly key: Term }
  /** In parentheses, square brackets or braces. */
  | { readonly kind: 'list' | 'array' | 'hash'; readonly items: readonly Term[] }
  /** A bare word is a call without arguments. */
  | { readonly kind: 'call'; readonly name: string; readonly arguments: readonly Term[] }
  /** Without a name, `object` is the code that is called. */
  | { readonly kind: 'method'; readonly object: Term; readonly name?: string; readonly arguments: readonly Term[] }
  | { readonly kind: 'my'; readonly keyword: string; readonly target: Term }
  | { readonly kind: 'prefix' | 'postfix'; readonly operator: string; readonly operand: Term }
  | { readonly kind: 'binary' | 'assign'; readonly operator: string; readonly left: Term; readonly right: Term }
  | { readonly kind: 'conditional'; readonly test: Term; readonly then: Term; readonly else: Term }
  | { readonly kind: 'pattern'; readonly replaces: boolean }
  | { readonly kind: 'do' | 'eval'; readonly body: Block }
  | { readonly kind: 'anonymous'; readonly sub: Sub }
  /** Its value is unknown, and its operands are handed on. */
  | { readonly kind: 'opaque'; readonly operands: readonly Term[] };

export type Block = readonly Command[];

export type Command = Range & CommandShape;

export type CommandShape =
  | { readonly kind: 'term'; readonly term: Term }
  /** A statement modifier opens no scope. */
  | { readonly kind: 'if'; readonly test: Term; readonly then: Block; readonly else?: Block }
  | Loop
  | {
      readonly kind: 'foreach';
      readonly label?: string;
      readonly item?: Term;
      readonly list: Term;
      readonly body: Block;
    }
  | { readonly kind: 'block'; readonly label?: string; readonly body: Block }
  | { readonly kind: 'try'; readonly body: Block; readonly handler?: Block; readonly finalizer?: Block }
  | { readonly kind: 'defer'; readonly body: Block }
  | { readonly kind: 'nothing' };

export interface Loop {
  readonly kind: 'loop';
  readonly label?: string;
  readonly first?: Term;
  readonly test?: Term;
  readonly testsAfter?: boolean;
  readonly body: Block;
  readonly update?: Block;
}

export interface Sub extends Range {
  readonly name?: string;
  readonly nameRange: Range;
  /** The variables of its signature. */
  readonly parameters: readonly Term[];
  readonly body: Block;
  /** The first syntax error in it. */
  readonly error?: Range;
}

export interface Script {
  /** The code outside any sub. */
  readonly main: Sub;
  /** Named and anonymous. */
  readonly subs: readonly Sub[];
  /** `use Module LIST`. */
  readonly uses: readonly { readonly module: string; readonly imports: readonly Term[] }[];
  /** What is assigned to each variable, anywhere. A change whose value is not plain to see is `undefined`. */
  readonly assignments: ReadonlyMap<string, readonly (Term | undefined)[]>;
  readonly comments: readonly Range[];
}
