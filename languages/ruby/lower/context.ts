import type { Expression, FunctionDefinition, Site, Statement, Variable } from '../../../analysis/form/program.js';
import { declare, literal } from '../../shared/build.js';
import type { Lowering } from '../../shared/scripting/lowering.js';
import type { RubyProgram } from './program.js';
import type { Namespace } from '../declarations.js';

/** The local variables of a method or block. Each exists from its first assignment on. */
export class Locals {
  private readonly variables = new Map<string, Variable>();
  private readonly assigned: Variable[] = [];

  constructor(
    private readonly owner: FunctionDefinition | undefined,
    private readonly outer?: Locals,
  ) {}

  find(name: string): Variable | undefined {
    return this.variables.get(name) ?? this.outer?.find(name);
  }

  addParameter(name: string): Variable {
    const added = { name, owner: this.owner };
    this.variables.set(name, added);
    return added;
  }

  findOrAdd(name: string): Variable {
    const known = this.find(name);
    if (known) return known;
    const added = this.addParameter(name);
    this.assigned.push(added);
    return added;
  }

  /** A variable is nil until its assignment runs. Ask once the code has been lowered. */
  declarations(): Statement[] {
    return this.assigned.map((each) => declare(each, literal(null)));
  }
}

export type Jump = (value: Expression, site: Site) => Statement;

export const RETURN: Jump = (value, site) => ({ kind: 'return', value, site });

/** A block travels as a keyword argument of this name. */
export const BLOCK = '&';

/** Where in the program a piece of syntax is being lowered. */
export interface RubyContext {
  readonly program: RubyProgram;
  readonly lowering: Lowering;
  readonly locals: Locals;
  readonly home: Namespace;
  /** `self` is `home` itself, as opposed to an instance of it. */
  readonly isSingleton: boolean;
  /** What `yield` calls. */
  readonly block?: Variable;
  /** What a bare `raise` throws. */
  readonly exception?: Expression;
  readonly jumps: Readonly<Partial<Record<string, Jump>>>;
}
