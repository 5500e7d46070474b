/** A promise stands for its value, and `await` changes nothing. So a chain that is waited for runs in line. */
import type { Expression, Statement } from '../../../analysis/form/program.js';
import { assign, builtin, declare, evaluate, literal, sequence, variable } from '../../shared/build.js';
import { runExecutor } from '../library/promises.js';
import { bare, isAwaited, isNamed, isNullish, memberName, type CallNode, type Node } from './ast.js';
import { callOf } from './callbacks.js';
import { lowerExpression } from './expressions.js';
import type { ScriptFrame } from './frame.js';

export function lowerPromiseCall(frame: ScriptFrame, node: CallNode): Expression | undefined {
  const callee = bare(node.callee);
  const [first, second] = node.arguments;
  const site = frame.site(node);
  if (!first) return undefined;
  const runsInLine = isAwaited(node) || frame.script.takesRoutes;
  if (isNamed(callee, 'Promise') && !frame.script.bindingOf(callee)) {
    return runsInLine ? builtin(runExecutor, site, lowerExpression(frame, first)) : undefined;
  }
  const name = memberName(callee);
  if (callee.type !== 'MemberExpression' || (name !== 'then' && name !== 'catch' && name !== 'finally'))
    return undefined;
  if (!runsInLine && callee.object.type !== 'ImportExpression') return undefined;

  const result = frame.temporary();
  const settle = (callback: Node | undefined, value: Expression): Statement => {
    const isAbsent = !callback || isNullish(callback);
    return evaluate(assign(variable(result), isAbsent ? value : callOf(lowerExpression(frame, callback), site, value)));
  };
  const body = settle(name === 'then' ? first : undefined, lowerExpression(frame, callee.object));
  const onRejected = name === 'catch' ? first : second;
  const exception = frame.temporary();
  const handler = onRejected && { exception, body: settle(onRejected, variable(exception)) };
  const finalizer = name === 'finally' ? evaluate(callOf(lowerExpression(frame, first), site)) : undefined;
  const chain: Statement = (handler ?? finalizer) ? { kind: 'try', body, handler, finalizer } : body;
  return sequence([declare(result, literal(undefined)), chain], variable(result));
}
