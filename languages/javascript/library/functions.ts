/** Indirect calls: `call`, `apply`, `bind`, spread arguments and accessors. */
import type { Machine, Model, Result } from '../../../analysis/machine.js';
import { modelled, UNDEFINED, type Value } from '../../../analysis/state/values.js';
import type { Project } from '../imports/project.js';
import type { Models } from './models.js';

export function isCallable(value: Value | undefined): value is Value {
  return value?.kind === 'function' || value?.kind === 'native' || (value?.kind === 'host' && value.call !== undefined);
}

/** Takes the callee, the receiver and then the arguments. */
export const callWith: Model = (machine, [callee, receiver, ...args]) =>
  callee && machine.call(callee, args, undefined, receiver);

/** Takes the callee, the receiver and a list of arguments. */
export const callWithList: Model = (machine, [callee, receiver, list]) => {
  const args = list ? machine.itemsOf(list) : [];
  return callee && args && machine.call(callee, args, undefined, receiver);
};

export function getterOf(name: string): Model {
  return (machine, [object = UNDEFINED]): Result => {
    const getter = accessorOf(machine, object, `get ${name}`);
    return getter ? machine.call(getter, [], undefined, object) : machine.get(object, name);
  };
}

function accessorOf(machine: Machine, object: Value, slot: string): Value | undefined {
  const accessor =
    object.kind === 'pointer' || object.kind === 'unknown' || object.kind === 'class'
      ? machine.get(object, slot)
      : undefined;
  return accessor?.kind === 'function' ? accessor : undefined;
}

/** Setters, and getters that were not known when their user was lowered, are unseen code. */
export function accessors(project: Project): Models {
  const has = (machine: Machine, object: Value, slot: string): boolean =>
    project.hasAccessor(slot) && accessorOf(machine, object, slot) !== undefined;
  return {
    property: (machine, object, name) => (has(machine, object, `get ${name}`) ? machine.callUnseen(object) : undefined),
    assignProperty(machine, object, name, value) {
      const isSetter = has(machine, object, `set ${name}`);
      if (isSetter) machine.callUnseen(object, value);
      return isSetter;
    },
  };
}

export const FUNCTIONS: Models = {
  methods: {
    call: (machine, args, callee) => (isCallable(callee) ? callWith(machine, [callee, ...args]) : undefined),
    apply: (machine, args, callee) => (isCallable(callee) ? callWithList(machine, [callee, ...args]) : undefined),
    bind(_machine, [receiver = UNDEFINED, ...first], callee) {
      if (!isCallable(callee)) return undefined;
      if (callee.kind !== 'function' && first.length === 0) return callee;
      const bound: Model = (machine, args) => machine.call(callee, [...first, ...args], undefined, receiver);
      return modelled('bound', bound, [callee, receiver, ...first]);
    },
  },
  externals: { 'Reflect.apply': callWithList },
};
