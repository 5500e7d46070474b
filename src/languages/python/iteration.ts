/** `for` statements and comprehensions. */
import type { Expression, Statement } from '../../analysis/program.js';
import { binary, block, builtin, evaluate, literal, sequence, unknown, type Count } from '../shared/build.js';
import { store } from '../shared/scripting/collections.js';
import type { Syntax } from '../tree-sitter/syntax.js';
import { assignTo } from './assignments.js';
import { namesIn } from './bindings.js';
import type { Context } from './context.js';
import { lowerExpression, lowerTest, pathOf } from './expressions.js';

function rangeOf(node: Syntax | undefined, context: Context): Count | undefined {
  const args = node?.type === 'call' ? node.field('arguments')?.children : undefined;
  if (!args || args.some(({ type }) => /splat|keyword/.test(type))) return undefined;
  const callee = pathOf(node?.field('function'), context) ?? '';
  if (callee === 'reversed') {
    const range = rangeOf(args[0], context);
    if (!range?.to || range.step !== 1) return undefined;
    return { from: binary('-', range.to, literal(1)), to: range.from, step: -1, inclusive: true };
  }
  const isEndless = callee === 'itertools.count';
  if (!isEndless && !/(^|\.)x?range$/.test(callee)) return undefined;
  const step = Number(args[isEndless ? 1 : 2]?.text ?? 1);
  if (!step) return undefined;
  const [first = literal(0), second] = args.map((each) => lowerExpression(each, context));
  if (isEndless) return { from: first, step };
  return second ? { from: first, to: second, step } : { from: literal(0), to: first, step };
}

/** For a `for` statement or the `for` clause of a comprehension. */
export function lowerIteration(node: Syntax, context: Context, label: string, body: Statement): Statement {
  const [target, source] = [node.field('left'), node.field('right')];
  const turn = (item: Expression) => block([evaluate(assignTo(target, item, context)), body]);
  const range = rangeOf(source, context);
  return range
    ? context.lowering.counted(range, label, turn)
    : context.lowering.each(lowerExpression(source, context), label, turn);
}

export function lowerComprehension(node: Syntax, outer: Context): Expression {
  const clauses = node.children.slice(1);
  const parameters = clauses.flatMap((clause) => namesIn(clause.field('left')));
  const context = { ...outer, scope: outer.scope.inner({ kind: 'function', owner: outer.lowering.owner, parameters }) };
  const loops = clauses.reduceRight<Statement>(
    (body, clause) =>
      clause.type === 'if_clause'
        ? { kind: 'if', test: lowerTest(clause.children[0], context), then: body }
        : lowerIteration(clause, context, context.lowering.label(), body),
    evaluate(builtin(store, node.site, lowerExpression(node.field('body'), context))),
  );
  return sequence([loops], unknown());
}
