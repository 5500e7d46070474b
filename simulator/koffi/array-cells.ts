/**
 * Sees assignments to a one-element array such as `size`. Its value alone cannot tell a size that was
 * left as the registry wrote it from one that was reset to the same number.
 */
import { inspect } from 'node:util';
import type { Variable } from '../origins.js';

const variables = new WeakMap<unknown[], Required<Variable>>();

export function variableOf(array: unknown[]): Required<Variable> {
  const variable = variables.get(array) ?? { assignments: 0, reads: 0 };
  variables.set(array, variable);
  return variable;
}

/** Stores `value` in the array and counts its reads until the next assignment, after which it is a plain array again. */
export function storeWatched(array: unknown[], value: unknown): void {
  if (!Object.isExtensible(array)) {
    Reflect.set(array, 0, value);
    return;
  }
  Object.defineProperty(array, inspect.custom, { value: () => [...array], configurable: true });
  Object.defineProperty(array, 0, {
    configurable: true,
    enumerable: true,
    get() {
      variableOf(array).reads++;
      return value;
    },
    set(assigned: unknown) {
      variableOf(array).assignments++;
      Object.defineProperty(array, 0, { value: assigned, writable: true });
      Reflect.deleteProperty(array, inspect.custom);
    },
  });
}
