/** `for` statements and comprehensions. */
import type { Expression, Statement } from '../../../analysis/form/program.js';
import {
  binary,
  block,
  builtin,
  evaluate,
  literal,
  not,
  sequence,
  unknown,
  variable,
  type Count,
} from '../../shared/build.js';
import { endProcess } from '../../shared/models.js';
import { store } from '../../shared/scripting/collections.js';
import { labelled, leave } from '../../shared/scripting/lowering.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { assignTo } from './assignments.js';
import { namesIn } from '../declarations.js';
import type { PythonContext } from './context.js';
import { lowerExpression, lowerTest } from './expressions.js';

function rangeOf(node: Syntax | undefined, context: PythonContext): Count | undefined {
  const args = node?.type === 'call' ? node.field('arguments')?.children : undefined;
  if (!args || args.some(({ type }) => /splat|keyword/.test(type))) return undefined;
  const callee = context.scope.externalPathOf(node?.field('function')) ?? '';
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
export function lowerIteration(node: Syntax, context: PythonContext, label: string, body: Statement): Statement {
  const [target, source] = [node.field('left'), node.field('right')];
  const turn = (item: Expression) => block([evaluate(assignTo(target, item, context)), body]);
  const range = rangeOf(source, context);
  return range
    ? context.lowering.counted(range, label, turn)
    : context.lowering.each(lowerExpression(source, context), label, turn);
}

/** The loops of a comprehension. `turn` gives what is done with each element. */
function lowerClauses(
  node: Syntax,
  outer: PythonContext,
  turn: (element: Syntax | undefined, context: PythonContext) => Statement,
) {
  const clauses = node.children.slice(1);
  const parameters = clauses.flatMap((clause) => namesIn(clause.field('left')));
  const context = { ...outer, scope: outer.scope.inner({ kind: 'function', owner: outer.lowering.owner, parameters }) };
  return clauses.reduceRight<Statement>(
    (body, clause) =>
      clause.type === 'if_clause'
        ? { kind: 'if', test: lowerTest(clause.children[0], context), then: body }
        : lowerIteration(clause, context, context.lowering.label(), body),
    turn(node.field('body'), context),
  );
}

export function lowerComprehension(node: Syntax, outer: PythonContext): Expression {
  const collect = (element: Syntax | undefined, context: PythonContext) =>
    evaluate(builtin(store, node.site, lowerExpression(element, context)));
  return sequence([lowerClauses(node, outer, collect)], unknown());
}

/** `any`, `all` or `next` of a generator expression, which runs only as far as the answer. */
export function lowerSearch(call: Syntax, outer: PythonContext): Expression | undefined {
  const list = call.field('arguments');
  const [source, fallback] = list?.type === 'generator_expression' ? [list] : (list?.children ?? []);
  const name = source?.type === 'generator_expression' ? outer.scope.externalPathOf(call.field('function')) : undefined;
  if (!source || (name !== 'any' && name !== 'all' && name !== 'next')) return undefined;
  const { site } = call;
  const [label, result] = [outer.lowering.label(), outer.lowering.temporary(name)];
  const answer = leave(label, result);
  const loops = lowerClauses(source, outer, (element, context) => {
    if (name === 'next') return answer(lowerExpression(element, context), site);
    const test = lowerTest(element, context);
    return { kind: 'if', test: name === 'any' ? test : not(test), then: answer(literal(name === 'any'), site) };
  });
  const exhausted = fallback ? lowerExpression(fallback, outer) : builtin(endProcess, site);
  const otherwise = answer(name === 'next' ? exhausted : literal(name === 'all'), site);
  return sequence([labelled(label, [loops, otherwise])], variable(result));
}
