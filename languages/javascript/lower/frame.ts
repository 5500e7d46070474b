import { LimitReached, LIMITS } from '../../../analysis/limits.js';
import type { Expression, FunctionDefinition, Site, Statement, Variable } from '../../../analysis/form/program.js';
import { declare, sequence, variable } from '../../shared/build.js';
import type { Node } from './ast.js';
import type { Script } from './script.js';

/** The function being lowered. An initializer, which may be evaluated from anywhere, has no `owner`. */
export class ScriptFrame {
  private depth = 0;

  constructor(
    readonly script: Script,
    readonly owner?: FunctionDefinition,
  ) {}

  site(node: Node): Site {
    return this.script.site(node);
  }

  temporary(): Variable {
    return { name: '', owner: this.owner };
  }

  /** Evaluates `value` once, for an expression that needs it several times. */
  sharing(value: Expression, use: (shared: Expression) => Expression): Expression {
    const statements: Statement[] = [];
    const result = use(this.hold(value, statements));
    return statements.length > 0 ? sequence(statements, result) : result;
  }

  /** Adds a statement that evaluates `value`, and gives an expression for the result. */
  hold(value: Expression, statements: Statement[]): Expression {
    if (value.kind === 'variable' || value.kind === 'external' || value.kind === 'this') return value;
    const held = this.temporary();
    statements.push(declare(held, value));
    return variable(held);
  }

  enter(): void {
    if (++this.depth > LIMITS.nesting) {
      throw new LimitReached(`it is nested more than ${String(LIMITS.nesting)} levels deep`);
    }
  }

  leave<T>(result: T): T {
    this.depth--;
    return result;
  }
}
