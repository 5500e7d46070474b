/**
 * The language-neutral program form. A language lowers its syntax to these trees; the analysis builds the
 * control flow from them and never sees a syntax node.
 */
import type { Contract } from '../contracts/contract.js';
import type { Library, Model } from '../machine.js';

export interface Source {
  readonly path: string;
  readonly text: string;
  /** Whether some statement assigns a field of this name. If not, a module-level object keeps what it began with. */
  reassigns?(field: string): boolean;
}

/** A range of UTF-16 offsets. Messages quote it, and code from a macro takes the site of the macro's use. */
export interface Site {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

export interface Module {
  readonly source: Source;
  readonly library: Library;
  /** Each is analysed as an entry point, in this order, with unknown arguments. Top-level code goes first. */
  readonly entries: readonly FunctionDefinition[];
  /** The file's own definitions of names in `REGISTRY_CONSTANTS`. */
  readonly constants: readonly { readonly name: string; readonly site: Site; readonly value: Expression }[];
  /**
   * The name in each registry call that the file's code spells, found from its tokens and not by lowering.
   * Declarations and arms for other systems are left out. One that the analysis never comes to is reported.
   */
  readonly namedCalls?: readonly Site[];
}

export interface Variable {
  readonly name: string;
  /** Absent for a global or static variable. A key stored in one of those counts as handed on. */
  readonly owner?: FunctionDefinition;
  /**
   * The only value that the variable is ever given. It is evaluated on demand, once, when the variable is read
   * where its assignment has not run: constants, imports, bindings, and the locals of an enclosing function.
   */
  readonly initializer?: () => Expression | undefined;
}

export interface FunctionDefinition {
  readonly name: string;
  /** The whole function. Its length decides whether a helper is worth following. */
  readonly site: Site;
  /** Where a report about the function as a whole goes, if not at `site`. */
  readonly nameSite?: Site;
  /** The enclosing function, whose variables this one may capture. */
  readonly parent?: FunctionDefinition;
  /** The class of `this`, when the function is an entry point. */
  readonly methodOf?: ClassDefinition;
  /**
   * Leaves behind what the constructors of a method's class do: the keys that they create, and the fields that nothing
   * else assigns. It runs before the method when that is an entry point, with the same `this` and first arguments.
   */
  readonly prelude?: () => FunctionDefinition | undefined;
  /** `this` is that of the enclosing function. */
  readonly inheritsThis?: boolean;
  /** It calls the registry, directly or through others. Such a helper is always followed. */
  readonly reachesRegistry: boolean;
  /** It belongs to a test suite, where an exception is a way to fail. */
  readonly isTest?: boolean;
  /** Conditional compilation chooses among parts of its body, and this is one of its builds. */
  readonly hasBuilds?: () => boolean;
  /** Calling it does not run its body (a generator), so a call is treated as unseen code. */
  readonly deferred?: boolean;
  /** Called at most once, and only when the body is needed. */
  lower(): Body;
}

export interface Body {
  readonly parameters: readonly Variable[];
  /** The last parameter collects the remaining arguments as a list. */
  readonly hasRest?: boolean;
  readonly statements: readonly Statement[];
  /** Why the body cannot be trusted, such as "it has a syntax error on line 7". It is reported and not run. */
  readonly problem?: string;
}

export interface ClassDefinition {
  readonly name: string;
  readonly construct?: FunctionDefinition;
  /** A method or constant of an instance or of the class, inherited ones included. It may capture no locals. */
  member(name: string, of: 'instance' | 'class'): Expression | undefined;
}

export type Primitive = number | string | boolean | null | undefined;

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>' | '>>>';
export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=';
/** `+` also joins when either side is known to be text. `==` is strict, but `true` is 1 and `false` is 0. */
export type Operator = ArithmeticOperator | ComparisonOperator | 'concat';

/** Where a value can be stored. In C, `p->x` is a member of `p`, `s.x` a member of `&s`, and `*p` is `p[0]`. */
export type Place =
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'member'; readonly object: Expression; readonly name: string }
  | { readonly kind: 'element'; readonly object: Expression; readonly index: Expression };

export interface Argument {
  readonly value: Expression;
  readonly site: Site;
  /** For a keyword argument. */
  readonly name?: string;
}

export interface CallExpression {
  readonly kind: 'call';
  /** A `member` callee passes its object as the receiver. */
  readonly callee: Expression;
  readonly arguments: readonly Argument[];
  readonly site: Site;
  /** `new`. */
  readonly constructs?: boolean;
  /** What a table or the callee's prototype says. It applies if the call is neither modelled nor followed. */
  readonly contract?: Contract;
}

export interface RecordField {
  readonly name: string;
  readonly value: Expression;
  readonly site?: Site;
}

/** `site` is optional and only makes messages and fixes more exact. */
export type Expression =
  | Place
  | CallExpression
  /** `width` gives the bytes per character: of a string that lies in memory as in C, or by which a count was multiplied. */
  | {
      readonly kind: 'literal';
      readonly value: Primitive;
      readonly width?: 1 | 2;
      /** The string with a `LOST_BACKSLASH` wherever it swallowed one, as `'A\B'` does. */
      readonly written?: string;
    }
  /** Something that the form cannot say. The operands are evaluated and handed to unseen code. */
  | { readonly kind: 'unknown'; readonly operands?: readonly Expression[] }
  /** A name that the file does not define. Members extend the path with a dot; the library gives it meaning. */
  | { readonly kind: 'external'; readonly path: string }
  | { readonly kind: 'this' }
  | { readonly kind: 'function'; readonly definition: FunctionDefinition }
  | { readonly kind: 'class'; readonly definition: ClassDefinition }
  /** A pointer to a place: `&n`, `ref n`, `@n`, or a C array's name. `width` is the size of one element. */
  | { readonly kind: 'address'; readonly place: Place; readonly bytes?: Expression; readonly width?: number }
  /** Its own value is the one stored, or with `yieldsOld` the one replaced, as for `i++`. */
  | { readonly kind: 'assign'; readonly place: Place; readonly value: Expression; readonly yieldsOld?: boolean }
  | { readonly kind: 'binary'; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'not' | 'isNull'; readonly operand: Expression }
  /** Short circuits whose value is the operand that decided. `orElse` is `??`. */
  | { readonly kind: 'and' | 'or' | 'orElse'; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'conditional'; readonly test: Expression; readonly then: Expression; readonly else: Expression }
  /** Runs the statements, which may jump, and then gives the value. */
  | { readonly kind: 'sequence'; readonly statements: readonly Statement[]; readonly value: Expression }
  /** A missing field reads as `undefined`, unless the record is `partial`. */
  | { readonly kind: 'record'; readonly fields: readonly RecordField[]; readonly partial?: boolean }
  | { readonly kind: 'list'; readonly items: readonly Expression[] }
  /** Runs a model on the operands: for casts, `void`, `typeof` and whatever else a language builds in. */
  | { readonly kind: 'builtin'; readonly model: Model; readonly operands: readonly Expression[]; readonly site: Site };

export interface SwitchCase {
  /** Values compared with the subject. None for the default case. */
  readonly values: readonly Expression[];
  /** Falls into the next case unless it ends in `break`. */
  readonly body: readonly Statement[];
}

export interface TryStatement {
  readonly kind: 'try';
  readonly body: Statement;
  /** A wrapper throws its status, so a typed handler can compare `exception` with a code and throw it on. */
  readonly handler?: {
    readonly exception?: Variable;
    readonly body: Statement;
    /** It may be how the program deals with a null, which is then not reported. True unless given. */
    readonly expectsNull?: boolean;
  };
  readonly finalizer?: Statement;
}

export type Statement =
  | { readonly kind: 'evaluate'; readonly value: Expression }
  /** Says where the code from here on stands. Without it, messages name the line of the last call. */
  | { readonly kind: 'position'; readonly site: Site }
  /** Without a value the variable is never-set, as in C. */
  | { readonly kind: 'declare'; readonly variable: Variable; readonly value?: Expression }
  /** A labelled block can be left with `break`. */
  | { readonly kind: 'block'; readonly body: readonly Statement[]; readonly label?: string }
  | { readonly kind: 'if'; readonly test: Expression; readonly then: Statement; readonly else?: Statement }
  | {
      readonly kind: 'loop';
      readonly test?: Expression;
      readonly body: Statement;
      readonly update?: Expression;
      readonly testsAfter?: boolean;
      readonly label?: string;
    }
  /** A short known list is stepped through; anything else gives unknown items any number of times. */
  | {
      readonly kind: 'each';
      readonly item: Variable;
      readonly collection: Expression;
      readonly body: Statement;
      readonly label?: string;
    }
  | {
      readonly kind: 'switch';
      readonly subject: Expression;
      readonly cases: readonly SwitchCase[];
      readonly label?: string;
    }
  | { readonly kind: 'break' | 'continue'; readonly label?: string; readonly site: Site }
  | { readonly kind: 'goto'; readonly label: string; readonly site: Site }
  | { readonly kind: 'label'; readonly label: string }
  | { readonly kind: 'return' | 'throw'; readonly value?: Expression; readonly site: Site }
  | TryStatement
  /** Runs however the enclosing block is left from here on: `using`, `with`, a destructor. */
  | { readonly kind: 'defer'; readonly body: Statement };
