/** `def` and `lambda`. */
import type { Body, Statement } from '../../../analysis/form/program.js';
import { assign, builtin, declare, evaluate, unknown, variable } from '../../shared/build.js';
import { withDefault } from '../../shared/scripting/lowering.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { dottedName, namesIn } from '../declarations.js';
import type { PythonContext } from './context.js';
import { lowerExpression } from './expressions.js';
import { knownToBeText } from '../library/operators.js';
import type { PythonScope } from './scope.js';
import { lowerStatement } from './statements.js';

/** Decorators that leave what a call does as it is. */
export const TRANSPARENT = /^(staticmethod|classmethod|lru_cache|cache|wraps|override|final)$/;

export function decoratorsOf(node: Syntax): string[] {
  const decorators = node.parent?.type === 'decorated_definition' ? node.parent.children.slice(0, -1) : [];
  return decorators.map(
    ({ children: [name] }) => dottedName(name?.field('function') ?? name)?.replace(/^.*\./, '') ?? '',
  );
}

export function isGenerator(node: Syntax): boolean {
  const inner = node.descendants('function_definition').filter(({ start }) => start > node.start);
  return node
    .descendants('yield')
    .some((found) => !inner.some(({ start, end }) => start < found.start && found.end <= end));
}

export function parameterName(node: Syntax): string | undefined {
  return namesIn(node.field('name') ?? (node.type === 'typed_parameter' ? node.children[0] : node))[0];
}

export function lowerFunction(node: Syntax, outer: PythonScope, hasSelf: boolean, context: PythonContext): Body {
  const { problem } = node;
  const body = node.field('body');
  if (problem || !body) return { parameters: [], statements: [], problem };
  const parameters = [];
  const statements: Statement[] = [];
  let hasRest = false;
  for (const [index, parameter] of (node.field('parameters')?.children ?? []).entries()) {
    const name = parameterName(parameter);
    if (name === undefined) continue;
    const own = context.scope.own(name);
    const fallback = parameter.field('value');
    if (hasSelf && index === 0 && !parameter.text.startsWith('*')) statements.push(declare(own, { kind: 'this' }));
    else if (hasRest || parameter.text.startsWith('**')) statements.push(declare(own, unknown()));
    else {
      parameters.push(own);
      hasRest = parameter.text.startsWith('*');
      if (!hasRest && parameter.field('type')?.text === 'str')
        statements.push(evaluate(assign(variable(own), builtin(knownToBeText, parameter.site, variable(own)))));
      if (fallback)
        statements.push(withDefault(own, lowerExpression(fallback, { ...context, scope: outer }), parameter.site));
    }
  }
  statements.push(...context.scope.boundInTry().map((each) => declare(each)));
  if (node.type === 'lambda')
    statements.push({ kind: 'return', value: lowerExpression(body, context), site: body.site });
  else statements.push(lowerStatement(body, context));
  return { parameters, hasRest, statements };
}
