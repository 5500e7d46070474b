/** Models for tuples, arrays and the containers that are not followed. */
import type { Machine, Model, Result } from '../../../analysis/machine.js';
import { constant, originOf, type Value } from '../../../analysis/state/values.js';

/** One item of a list, counted from the end if `index` is negative. */
export function itemAt(machine: Machine, list: Value, index: number): Value {
  const items = machine.itemsOf(list);
  if (items) return items.at(index) ?? machine.derive();
  if (list.kind === 'unknown' && index >= 0) return machine.read(list, constant(index));
  if (list.kind === 'unknown' && list.origin) return machine.derive(list);
  // Whatever the list held may now be used under another name.
  machine.keep(list);
  return machine.derive();
}

/** For assigning a tuple to several names. */
export function unpacking(index: number): Model {
  return (machine, [list]) => list && itemAt(machine, list, index);
}

/** Stores its arguments, unchanged, in a container whose contents are not followed. */
export const store: Model = (machine, args) => {
  // Outputs that are stored together with their status are for whoever reads them to judge.
  const holdsStatus = args.some((value) => originOf(value)?.part === 'status');
  for (const value of holdsStatus ? [machine.list(args)] : args) machine.keep(value);
  return machine.derive();
};

/** Adds to a container, after which a list's items are no longer known. */
export const append: Model = (machine, args, container) => {
  if (container && machine.itemsOf(container)) machine.callUnseen(container);
  return store(machine, args);
};

/** Whether `list` holds `value`. Each item is compared in turn, so that a status is settled by the answer. */
export function contains(machine: Machine, list: Value, value: Value): Result {
  const items = machine.itemsOf(list);
  if (!items) {
    machine.keep(value);
    return machine.derive(list, value);
  }
  const tryFrom = (index: number): Result => {
    const item = items[index];
    if (!item) return constant(false);
    return machine.branch(machine.compute('==', value, item), (holds) => (holds ? constant(true) : tryFrom(index + 1)));
  };
  return tryFrom(0);
}
