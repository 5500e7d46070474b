/** What `with` does: a handle is closed, and any other manager does as its own code says. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { NULL, type Value } from '../../../analysis/state/values.js';
import { closeHandle } from './winreg.js';

const SUSPENDED = 'suspended generator';

/** A `@contextmanager` at its `yield`. The keys among its variables are its own to close. */
export const suspendedManager: Model = (machine, [yielded = NULL, ...variables]) => {
  machine.keep(yielded, ...variables.filter((value) => value.kind !== 'unknown' || !value.origin?.invalid));
  return { kind: 'host', tag: SUSPENDED, holds: [yielded] };
};

function callMethod(machine: Machine, object: Value, name: string, args: readonly Value[]): ReturnType<Model> {
  const method = machine.get(object, name);
  return method.kind === 'function' ? machine.call(method, args, undefined, object) : undefined;
}

export const enterContext: Model = (machine, [manager]) => {
  if (manager?.kind === 'host' && manager.tag === SUSPENDED) return manager.holds?.[0];
  return manager?.kind === 'pointer' ? callMethod(machine, manager, '__enter__', []) : manager;
};

/** `ExitStack.enter_context`. The stack is left to close the manager. */
export const enterOnStack: Model = (machine, args) => {
  machine.keep(...args);
  return enterContext(machine, args);
};

export const exitContext: Model = (machine, [manager]) => {
  if (manager?.kind === 'pointer') return callMethod(machine, manager, '__exit__', [NULL, NULL, NULL]);
  return closeHandle(machine, [], manager) ?? NULL;
};
