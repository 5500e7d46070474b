/** Constants whose values cannot be seen, such as those of a header. Two with different names are taken to differ. */
import { WINDOWS_CONSTANTS } from '../../win32/constants.js';
import { failsBelowZero } from '../../win32/statuses.js';
import { guessAreDifferentConstants, guessIsConstant, guessStatus } from '../contracts/guesses.js';
import type { Operand } from '../flow/graph.js';
import { equalsOf } from '../state/differences.js';
import type { State } from '../state/state.js';
import { callOfStatus, constant, numberOf, originOf, type Unknown, type Value } from '../state/values.js';
import type { Cursor } from './cursor.js';
import { releaseAllKeys } from './keys.js';

function nameOf(unknown: Unknown | undefined): string {
  return (unknown?.permanent && unknown.label) || '';
}

/** Whether `value` is a sibling of the constant `other`, or has been found equal to one. */
export function isAnotherConstant(state: State, value: Unknown, other: Unknown): boolean {
  return (
    other.permanent &&
    [value, ...equalsOf(state, value)].some((each) => guessAreDifferentConstants(nameOf(each), nameOf(other)))
  );
}

function mentions(operand: Operand, name: string): boolean {
  if (operand.kind === 'binary') return mentions(operand.left, name) || mentions(operand.right, name);
  if (operand.kind === 'not' || operand.kind === 'isNull') return mentions(operand.operand, name);
  // A variable with one value is only another name for it.
  if (operand.kind === 'local') return operand.local.stores === 1 && operand.local.isNamedConstant;
  return operand.kind === 'external' ? operand.path === name : operand.kind === 'outer' || operand.kind === 'member';
}

/** A constant such as `APP_ERROR` that reaches a test through a variable is a verdict in a code that is not known. */
export function noteUnreadableVerdict(cursor: Cursor, test: Operand, truth: Value): void {
  const { state } = cursor;
  const name = nameOf(truth.kind === 'unknown' ? truth.test?.subject : undefined);
  if (!guessIsConstant(name) || mentions(test, name)) return;
  releaseAllKeys(cursor);
  for (let step = state.trail; step; step = step.previous)
    if (step.call) state.excuse(step.call, `the path branches on ${name}, whose value cannot be seen`);
}

/** What a status is compared with. A constant from a header that cannot be seen says by its name what it is. */
export function resolveCode(subject: Value, other: Value): Value {
  const call = callOfStatus(subject);
  if (!call || originOf(other)) return other;
  // A code below zero is usually written without its sign.
  const number = numberOf(other) ?? 0;
  if (number > 0x7fffffff && failsBelowZero(call.request.api)) return constant(number | 0);
  if (other.kind !== 'external' && other.kind !== 'unknown') return other;
  const path =
    other.kind === 'external' ? other.path : (other.label ?? (other.path === '0' ? other.parent?.label : other.path));
  const name = /\w*$/.exec(path ?? '')?.[0] ?? '';
  const code = WINDOWS_CONSTANTS.get(name) ?? guessStatus(name);
  return code === undefined ? other : constant(code);
}
