/** Models that most languages' libraries have a use for. */
import type { Model } from '../../analysis/machine.js';
import { numberOf, PRESET, UNDEFINED, type Contents, type Value } from '../../analysis/state/values.js';

/** Gives its first argument back: a cast, or a wrapper that changes nothing. */
export const passThrough: Model = (_machine, [value]) => value ?? UNDEFINED;

/** Computes something from its receiver and arguments, and has no effect. */
export const pure: Model = (machine, args, receiver) => machine.derive(...(receiver ? [receiver, ...args] : args));

/** Consumes its arguments and keeps none of them. */
export const print: Model = (machine, args) => {
  machine.use(...args);
  return machine.derive();
};

/** Consumes its arguments, and keeps them out of sight. */
export const consumeAndKeep: Model = (machine, args) => {
  machine.use(...args);
  machine.keep(...args);
  return machine.derive();
};

/** Does nothing that matters here, such as freeing memory. */
export const inert: Model = (machine) => machine.derive();

/** `void`, `(void)`, `_ =`. */
export const discard: Model = (machine, args) => {
  for (const value of args) machine.acknowledge(value);
  return UNDEFINED;
};

/** Whether a value is the null that a wrapper gives for a missing key or value. */
export function isMissing(value: Value | undefined): boolean {
  return value?.kind === 'constant' && value.value === null && value.origin !== undefined;
}

/** What memory holds once each byte is set to a number other than 0. All ones is the same number in any width. */
export function filledWith(byte: Value): Contents {
  return numberOf(byte) === 0xff || numberOf(byte) === -1 ? PRESET : { kind: 'contents', fill: 'repeated' };
}

export const endProcess: Model = (machine) => machine.exit();
