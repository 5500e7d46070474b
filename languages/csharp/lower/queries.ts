/** A LINQ query, as the loops that it stands for. */
import type { Statement } from '../../../analysis/form/program.js';
import { block, builtin, declare, evaluate, sequence, unknown, variable } from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { kept } from '../library/core.js';
import { identifierOf } from '../declarations.js';
import { elementOf } from '../syntax/types.js';
import { lower } from './expressions.js';
import type { CSharpScope, Typed } from './scope.js';

export function lowerQuery(node: Syntax, scope: CSharpScope): Typed {
  return { value: sequence([lowerClauses(node.children, scope.nested())], unknown()) };
}

function lowerClauses([clause, ...later]: readonly Syntax[], scope: CSharpScope): Statement {
  const operand = clause?.children.at(-1);
  if (!clause) return block([]);
  const rest = () => scope.deeper(() => lowerClauses(later, scope));
  // After `into` or `join`, a name holds something that is not followed.
  if (!operand || clause.type === 'join_clause') {
    const name = identifierOf(clause.child('identifier') ?? clause);
    return block([declare(scope.declare(name, undefined).variable, unknown()), rest()]);
  }
  const { value, type } = lower(operand, scope);
  const name = identifierOf(clause.field('name') ?? clause.children[0]);
  switch (clause.type) {
    case 'from_clause':
      return { kind: 'each', item: scope.declare(name, elementOf(type)).variable, collection: value, body: rest() };
    case 'let_clause': {
      const named = scope.declare(name, type).variable;
      return block([declare(named, value), evaluate(builtin(kept, clause.site, variable(named))), rest()]);
    }
    case 'where_clause':
      return { kind: 'if', test: value, then: rest() };
    default:
      return block([evaluate(builtin(kept, clause.site, value)), rest()]);
  }
}
