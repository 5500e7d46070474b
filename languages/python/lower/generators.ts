/**
 * A generator that enumerates a key runs in step with the loop that uses it, so deleting there skips entries. Such
 * a generator is lowered in the place of the loop, with the loop's body at its `yield`.
 */
import type { Expression, Statement } from '../../../analysis/form/program.js';
import { block, declare, evaluate, literal } from '../../shared/build.js';
import { labelled } from '../../shared/scripting/lowering.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { assignTo } from './assignments.js';
import type { Context } from './context.js';
import { lowerExpression } from './expressions.js';
import { decoratorsOf } from './functions.js';
import { lowerStatement } from './statements.js';

const ENUMERATES = /\b(Reg)?Enum(Key|Value)\(/;
const MAY_DELETE = /del|remove|rm|purge|erase|clear|clean|wipe/i;

function isPlainEnumerator(node: Syntax): boolean {
  if (node.type !== 'function_definition' || node.problem || decoratorsOf(node).length > 0) return false;
  return ENUMERATES.test(node.text) && node.text.match(/^\s*(try: *)?yield (?!from\b)/gm)?.length === 1;
}

/** `label` is what `continue` aims at. Gives `undefined` for any other loop. */
export function lowerGeneratorLoop(
  node: Syntax,
  outer: Context,
  label: string,
  body: Statement,
): Statement | undefined {
  const call = node.field('right');
  const found = call?.type === 'call' ? outer.scope.definitionOf(call.field('function')?.text ?? '') : undefined;
  // Only a loop that may delete gains by it.
  if (!found || outer.consumer || !MAY_DELETE.test(node.text) || !isPlainEnumerator(found.value)) return undefined;
  const args = call?.field('arguments')?.children ?? [];
  const parameters = (found.value.field('parameters')?.children ?? []).map(({ text }) => /^\w*/.exec(text)?.[0] ?? '');
  const isPositional = args.every(({ type }) => !/splat|keyword/.test(type)) && parameters.every(Boolean);
  if (!isPositional || args.length !== parameters.length) return undefined;

  const { file, lowering } = outer;
  const inside = found.value.field('body');
  const scope = found.scope.inner({ kind: 'function', owner: lowering.owner, body: inside, parameters });
  const turn: Statement = { kind: 'loop', label, body, test: literal(false), testsAfter: true };
  const take = (item: Expression) => block([evaluate(assignTo(node.field('left'), item, outer)), turn]);
  const consumer = { take, done: lowering.label() };
  return labelled(consumer.done, [
    ...parameters.map((name, index) => declare(scope.own(name), lowerExpression(args[index], outer))),
    lowerStatement(inside, { file, lowering, scope, consumer }),
  ]);
}
