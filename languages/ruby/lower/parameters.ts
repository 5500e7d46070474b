/** The parameters and bodies of methods and blocks. */
import type { Body, Expression, Statement, Variable } from '../../../analysis/form/program.js';
import { builtin, declare, unknown, variable } from '../../shared/build.js';
import { unpacking } from '../../shared/scripting/collections.js';
import { withDefault } from '../../shared/scripting/lowering.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { BLOCK, type RubyContext } from './context.js';
import { lowerExpression } from './expressions.js';

const nameOf = (parameter: Syntax) => (parameter.field('name') ?? parameter).text;

/** Gives a block's parameters their values. One value is spread over several parameters. */
export function bindParameters(
  nodes: readonly Syntax[],
  values: readonly Expression[],
  context: RubyContext,
): Statement[] {
  const [only] = values;
  if (only && values.length === 1 && nodes.length > 1) {
    const whole = context.lowering.temporary('items');
    const items = nodes.map(({ site }, index) => builtin(unpacking(index), site, variable(whole)));
    return [declare(whole, only), ...bindParameters(nodes, items, context)];
  }
  const isSpread = nodes.some(({ type }) => type === 'splat_parameter');
  return nodes.flatMap((node, index) => {
    const value = isSpread ? unknown(...values) : (values[index] ?? unknown());
    if (node.type !== 'destructured_parameter') return [declare(context.locals.addParameter(nameOf(node)), value)];
    return context.lowering.nested(() => bindParameters(node.children, [value], context));
  });
}

/** For a method, a lambda, or a block that has been made a function. */
export function lowerMethod(node: Syntax, outer: RubyContext): Body {
  const { problem, site } = node;
  if (problem) return { parameters: [], statements: [], problem };
  const { locals, lowering } = outer;
  const nodes = node.field('parameters')?.children ?? [];
  const parameters: Variable[] = [];
  const setUp: Statement[] = [];
  let hasRest = false;
  for (const each of nodes.filter(({ type }) => type !== 'block_parameter')) {
    if (hasRest || /hash_splat|forward|destructured/.test(each.type)) {
      setUp.push(...bindParameters([each], [], outer));
      if (!hasRest) parameters.push(lowering.temporary('arguments'));
      continue;
    }
    const parameter = locals.addParameter(nameOf(each));
    const fallback = each.field('value');
    parameters.push(parameter);
    hasRest = each.type === 'splat_parameter';
    if (fallback) setUp.push(withDefault(parameter, lowerExpression(fallback, outer), each.site));
  }

  let { block } = outer;
  if (node.type.endsWith('method')) {
    block = lowering.temporary(BLOCK);
    if (hasRest) setUp.push(declare(block, unknown()));
    else parameters.push(block);
  }
  const named = nodes.find(({ type }) => type === 'block_parameter');
  if (named) setUp.push(declare(locals.addParameter(nameOf(named)), block ? variable(block) : unknown()));

  const body = node.field('body');
  const value = lowerExpression(node.type === 'lambda' ? body?.field('body') : body, { ...outer, block });
  const end = { ...site, start: site.end - 1 };
  return {
    parameters,
    hasRest,
    statements: [...locals.declarations(), ...setUp, { kind: 'return', value, site: end }],
  };
}
