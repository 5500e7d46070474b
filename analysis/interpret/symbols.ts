/** Constants whose values cannot be seen, such as those of a header. Two with different names are taken to differ. */
import { forgiveDebts } from '../checks/leaks.js';
import type { Operand } from '../flow/graph.js';
import { equalsOf } from '../state/differences.js';
import type { State } from '../state/state.js';
import type { Unknown, Value } from '../state/values.js';

const CONSTANT = /(?:^|[.:])(?:[A-Z][A-Z\d_]+|k[A-Z]\w*)$/;
const QUALIFIER = /^.*[.:](?=[A-Z]\w*$)/;

function nameOf(unknown: Unknown | undefined): string {
  return (unknown?.permanent && unknown.label) || '';
}

/** `MODE_READ` and `MODE_WRITE`, or `Mode.Read` and `Mode.Write`. */
function areSiblings(a: Unknown, b: Unknown): boolean {
  const [first, second] = [nameOf(a), nameOf(b)];
  if (first === second) return false;
  const qualifier = QUALIFIER.exec(first)?.[0];
  return (
    (CONSTANT.test(first) && CONSTANT.test(second)) ||
    (qualifier !== undefined && qualifier === QUALIFIER.exec(second)?.[0])
  );
}

/** Whether `value` is a sibling of the constant, or has been found equal to one. */
export function isAnotherConstant(state: State, value: Unknown, constant: Unknown): boolean {
  return constant.permanent && [value, ...equalsOf(state, value)].some((each) => areSiblings(each, constant));
}

function mentions(operand: Operand, name: string): boolean {
  if (operand.kind === 'binary') return mentions(operand.left, name) || mentions(operand.right, name);
  if (operand.kind === 'not' || operand.kind === 'isNull') return mentions(operand.operand, name);
  return operand.kind === 'external' ? operand.path === name : operand.kind === 'outer' || operand.kind === 'member';
}

/** A constant such as `APP_ERROR` that reaches a test through a variable is a verdict in a code that is not known. */
export function noteUnreadableVerdict(state: State, test: Operand, truth: Value): void {
  const name = nameOf(truth.kind === 'unknown' ? truth.test?.subject : undefined);
  if (!(CONSTANT.test(name) || QUALIFIER.test(name)) || mentions(test, name)) return;
  forgiveDebts(state);
  for (let step = state.trail; step; step = step.previous) if (step.call) step.call.excused = true;
}
