/** What lowering knows at one point of a file. */

import type { Expression, FunctionDefinition, Variable } from '../../../analysis/form/program.js';
import { element, literal, variable } from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { Routine, TypeDeclaration } from '../declarations.js';
import type { Interest } from '../imports.js';
import type { Token } from '../syntax/tokens.js';
import type { Type } from '../syntax/types.js';
import type { CompilationUnit } from './unit.js';

/** A lowered expression. C# picks overloads and members by type, so the type goes along where it is known. */
export interface Typed {
  readonly value: Expression;
  readonly type?: Type;
  /** The dotted name, if it is one that the file does not define. */
  readonly path?: string;
  /** The name is that of a type in this file. */
  readonly names?: TypeDeclaration;
  /** Assigns to it, where that runs a setter. */
  readonly store?: (value: Expression) => Expression;
}

export interface Local {
  readonly variable: Variable;
  /** For `out var`, the overload tells. */
  type: Type;
  /** The variable holds the address of what the name stands for. */
  readonly byReference?: boolean;
}

/** The function being lowered. */
export interface CurrentMethod {
  readonly routine: Routine;
  readonly definition: FunctionDefinition;
  /** `this` is passed as a first parameter, so that a call can name the overload that it means. */
  readonly self?: Variable;
  interest?: Interest;
}

export class CSharpScope {
  readonly locals = new Map<string, Local>();
  readonly functions = new Map<string, Routine>();
  /** The prefix of the labels that `goto case` jumps to. */
  switchLabel?: string;
  /** The types of exception that the `catch` clauses around this point name. */
  caught: ReadonlySet<Type>;

  constructor(
    readonly unit: CompilationUnit,
    readonly method: CurrentMethod,
    private readonly outer?: CSharpScope,
  ) {
    this.switchLabel = outer?.switchLabel;
    this.caught = outer?.caught ?? new Set();
  }

  nested(): CSharpScope {
    return new CSharpScope(this.unit, this.method, this);
  }

  declare(name: string, type: Type, extra: Partial<Variable> & { byReference?: boolean } = {}): Local {
    const { byReference, initializer } = extra;
    const local = { variable: { name, owner: this.method.definition, initializer }, type, byReference };
    if (name !== '_') this.locals.set(name, local);
    return local;
  }

  temporary(name = 'the value'): Variable {
    return { name, owner: this.method.definition };
  }

  local(name: string): Local | undefined {
    return this.locals.get(name) ?? this.outer?.local(name);
  }

  localFunction(name: string): Routine | undefined {
    return this.functions.get(name) ?? this.outer?.localFunction(name);
  }

  get interest(): Interest {
    const { usesHandles } = this.unit;
    return (this.method.interest ??= {
      numbers: usesHandles,
      methods: usesHandles || this.tokens.some(({ text }) => text === 'GetValue'),
    });
  }

  /** Those of the whole routine. */
  get tokens(): readonly Token[] {
    return this.unit.file.tokensIn(this.method.routine.node);
  }

  typeOf(node: Syntax | undefined): Type {
    return this.unit.declarations.typeOf(node);
  }

  /** Every recursion of the lowering passes through here. */
  deeper<T>(lower: () => T): T {
    return this.unit.nesting.nested(lower);
  }
}

export function readLocal({ variable: target, type, byReference }: Local): Typed {
  return { value: byReference ? element(variable(target), literal(0)) : variable(target), type };
}
