/**
 * A generator that enumerates a key runs in step with the loop that uses it, so deleting there skips entries. Such
 * a generator is lowered in the place of the loop, with the loop's body at its `yield`.
 */
import type { Expression, Statement } from '../../../analysis/form/program.js';
import { guessFromName } from '../../../analysis/contracts/guesses.js';
import { reachOf } from '../../../project/call-graph.js';
import { block, declare, evaluate, literal } from '../../shared/build.js';
import { labelled } from '../../shared/scripting/lowering.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { Outline } from '../outline.js';
import { assignTo } from './assignments.js';
import type { PythonContext } from './context.js';
import { lowerExpression } from './expressions.js';
import { decoratorsOf } from './functions.js';
import { lowerStatement } from './statements.js';

const ENUMERATES = /^(Reg)?Enum(Key|Value)$/;

function isPlainEnumerator(node: Syntax, { tokens }: Outline): boolean {
  if (node.type !== 'function_definition' || node.problem || decoratorsOf(node).length > 0) return false;
  const [only, ...others] = node.descendants('yield').filter((found) => found.node.isNamed);
  const isPlain = only?.node.parent?.type === 'expression_statement' && !only.child('from') && others.length === 0;
  return isPlain && tokens.namesIn(node).some((name) => ENUMERATES.test(name));
}

/** Whether a loop names a function that deletes, or one of the file that leads to such. */
function mayDelete(loop: Syntax, { units, tokens }: Outline): boolean {
  const deletes = (name: string) => guessFromName(name).deletes;
  const { helpers } = reachOf(
    units.map(({ names, uses }) => ({ names, uses, isSeed: [...uses].some(deletes), shares: 'data' as const })),
  );
  return tokens.namesIn(loop).some((name) => deletes(name) || helpers.has(name));
}

/** `label` is what `continue` aims at. Gives `undefined` for any other loop. */
export function lowerGeneratorLoop(
  node: Syntax,
  outer: PythonContext,
  label: string,
  body: Statement,
): Statement | undefined {
  const call = node.field('right');
  const found = call?.type === 'call' ? outer.scope.definitionOf(call.field('function')?.text ?? '') : undefined;
  const { outline } = outer.file;
  // Only a loop that may delete gains by it.
  if (!found || outer.consumer || !isPlainEnumerator(found.value, outline) || !mayDelete(node, outline))
    return undefined;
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
