/** Where lowering stands: the function, its scopes, and the parsed text. */
import { LimitReached, LIMITS } from '../../../analysis/limits.js';
import type { Expression, FunctionDefinition, Site, Variable } from '../../../analysis/form/program.js';
import { member, variable } from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { RecordType } from '../records.js';
import type { SourceFile } from '../symbols.js';
import type { Fragment } from '../syntax/fragment.js';
import { OPAQUE, type CType } from '../types.js';
import type { Declared } from './declarations.js';

/** The function being lowered. A lambda has one of its own. */
export interface EnclosingFunction {
  readonly definition?: FunctionDefinition;
  readonly returns: CType;
  /** A return from it ends the process. */
  readonly isMain?: boolean;
}

export class LoweringContext {
  frame: EnclosingFunction = { returns: OPAQUE };
  /** The pointer to the object, in a method. */
  self?: Expression;
  /** The class, struct or union that the declaration being read defines. */
  compound?: RecordType;
  /** The label of the innermost `__try`. */
  guarded?: string;
  readonly lambdas: FunctionDefinition[] = [];
  /** The sizes taken of expressions whose type is out of sight, by their text. */
  readonly measured = new Map<string, { readonly bytes?: Expression; readonly items?: Expression }>();
  private readonly scopes = [new Map<string, Declared>()];
  private depth = 0;

  constructor(
    readonly file: SourceFile,
    readonly fragment: Fragment,
    readonly record?: RecordType,
  ) {}

  site(node: Syntax): Site {
    return this.fragment.siteOf(node);
  }

  /** Guards a step of the recursion. */
  nested<T>(step: () => T): T {
    if (++this.depth > LIMITS.nesting) throw new LimitReached('it is nested too deeply');
    const result = step();
    this.depth--;
    return result;
  }

  scoped<T>(step: () => T): T {
    this.scopes.push(new Map());
    const result = step();
    this.scopes.pop();
    return result;
  }

  define(name: string, declared: Declared): void {
    this.scopes.at(-1)?.set(name, declared);
  }

  newVariable(name: string): Variable {
    return { name, owner: this.frame.definition };
  }

  /** The names in the function's scopes. */
  get locals(): ReadonlyMap<string, Declared> {
    return new Map(this.scopes.flatMap((scope) => [...scope]));
  }

  local(name: string): Declared | undefined {
    return this.scopes.findLast((scope) => scope.has(name))?.get(name);
  }

  find(name: string): Declared | undefined {
    return this.local(name) ?? this.record?.member(name) ?? this.file.global(name);
  }

  /** What an undeclared name stands for: a field where part of the class is out of sight, and otherwise a global. */
  undeclared(name: string): Expression {
    if (this.self && !this.record?.isComplete && !/^[gs]_/.test(name)) return member(this.self, name);
    return variable(this.file.undeclared(name));
  }
}
