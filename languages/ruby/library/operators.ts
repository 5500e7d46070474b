/** The operators whose meaning depends on the type of their operands. */
import type { Machine, Model } from '../../../analysis/machine.js';
import type { Operator } from '../../../analysis/form/program.js';
import { constant, NULL, numberOf, same, ZEROED, type Value } from '../../../analysis/state/values.js';
import { encoded, isEncoded, joinBytes, mentionsNul, repeat, searchText } from '../../shared/scripting/bytes.js';
import { isText } from '../../shared/text.js';
import { append } from '../../shared/scripting/collections.js';

const RANGE_TAG = 'range';

export const makeRange: Model = (_machine, holds) => ({ kind: 'host', tag: RANGE_TAG, holds });

/** The first index of a range and the one past its last, which counts from the end if it is not above zero. */
export function boundsOf(machine: Machine, range: Value | undefined): readonly [Value, Value] | undefined {
  const [from, to, inclusive] = (range?.kind === 'host' && range.tag === RANGE_TAG && range.holds) || [];
  if (!from || !to || !inclusive) return undefined;
  return [
    from,
    to.kind === 'constant' && to.value === null ? constant(0) : machine.compute('+', to, constant(numberOf(inclusive))),
  ];
}

/** `=~` and `!~`. */
export const matches: Model = (machine, args) =>
  searchText(
    machine,
    args,
    args.find((each) => !mentionsNul(each)),
  );

export const zeroedCell: Model = (machine, [bytes]) => machine.allocate({ bytes, width: 1, holding: ZEROED });

export const add: Model = (machine, [left, right]) => {
  if (!left || !right) return undefined;
  if (left.kind === 'pointer' && left.bytes && right.kind === 'pointer' && right.bytes) {
    return machine.view(left, { bytes: machine.compute('+', left.bytes, right.bytes) });
  }
  if (left.kind === 'pointer' || right.kind === 'pointer') return undefined;
  return isEncoded(left) || isEncoded(right) ? joinBytes(machine, left, right) : machine.compute('+', left, right);
};

/** Two NULs are a terminator, and more are a buffer. */
export const multiply: Model = (machine, [unit, count]) => unit && count && repeat(machine, unit, count, 2);

export const shiftOrAppend: Model = (machine, [left, right]) => {
  if (!left || !right) return undefined;
  if (isText(left) || isEncoded(left)) return add(machine, [left, numberOf(right) === 0 ? constant('\0') : right]);
  if (numberOf(left) !== undefined || (left.kind !== 'pointer' && numberOf(right) !== undefined))
    return machine.compute('<<', left, right);
  if (left.kind === 'pointer' && left.bytes) return undefined;
  if (left.kind === 'unknown' && mentionsNul(right)) {
    // Strings can be joined only if their encodings agree.
    return add(machine, [isEncoded(right) ? encoded(left, right.data) : left, right]);
  }
  append(machine, [right], left);
  return left;
};

/** What a variable holds once a method has changed its object in place and given `result`. */
export const afterMutation: Model = (_machine, [before, result]) => {
  const isString = isText(result) || isEncoded(result) || isText(before) || isEncoded(before);
  return isString || (result?.kind === 'pointer' && result.bytes) ? result : before;
};

/** `when`: only numbers, strings, symbols and ranges are compared. */
export const caseEquals: Model = (machine, [pattern, subject]) => {
  if (!pattern || !subject) return undefined;
  if (pattern.kind === 'constant') return machine.compute('==', subject, pattern);
  if (pattern.kind !== 'host' || pattern.tag !== RANGE_TAG) return machine.callUnseen(subject);
  const [from = NULL, to = NULL, inclusive] = pattern.holds ?? [];
  const within = (operator: Operator, bound: Value) =>
    same(bound, NULL) ? constant(true) : machine.compute(operator, subject, bound);
  return machine.branch(within('>=', from), (holds) =>
    holds ? within(numberOf(inclusive) ? '<=' : '<', to) : constant(false),
  );
};
