/** How the standard library and each binding describe themselves. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { constant, modelled, numberOf, type Host, type Value } from '../../../analysis/state/values.js';

export interface Models {
  /** Globals and exports of packages, by dotted path. */
  readonly externals?: Readonly<Record<string, Model | Value>>;
  /** Answers for the paths that cannot be listed. */
  readonly external?: (path: string) => Model | Value | undefined;
  /** Methods by name, on any receiver. A model declines a receiver that is not its own. */
  readonly methods?: Readonly<Record<string, Model>>;
  readonly property?: (machine: Machine, object: Value, name: string) => Value | undefined;
  readonly assignProperty?: (machine: Machine, object: Value, name: string, value: Value) => boolean;
}

export const TRUE = constant(true);
export const FALSE = constant(false);

/** Gives the receiver back. */
export const self: Model = (_machine, _args, receiver) => receiver;

/** The same entry under each of the space-separated names. */
export function named<T>(names: string, entry: T, prefix = ''): Record<string, T> {
  return Object.fromEntries(names.split(' ').map((name) => [prefix + name, entry]));
}

/** An object of a library's own. Its methods get the object as their receiver. */
export function hostWith(
  tag: string,
  members: Readonly<Record<string, Model | Value>>,
  holds?: readonly Value[],
): Host {
  const host: Host = {
    kind: 'host',
    tag,
    holds,
    member(name) {
      const found = Object.hasOwn(members, name) ? members[name] : undefined;
      return typeof found === 'function'
        ? modelled(`${tag}.${name}`, (machine, args) => found(machine, args, host), holds)
        : found;
    },
  };
  return host;
}

export function isHost(value: Value | undefined, tag: string): value is Host {
  return value?.kind === 'host' && value.tag === tag;
}

/** An argument, unless it was left out or is `undefined`. */
export function given(value: Value | undefined): Value | undefined {
  return value?.kind === 'constant' && value.value === undefined ? undefined : value;
}

export function times(machine: Machine, count: Value, factor: number): Value {
  return factor === 1 ? count : machine.compute('*', count, constant(factor));
}

export function isZero(value: Value | undefined): boolean {
  return numberOf(value) === 0;
}
