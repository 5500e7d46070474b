/** The benefit of the doubt for C code that cannot be seen, which may be a macro or take its arguments by reference. */
import type { Model } from '../machine.js';
import { numberOf, originOf, type Value } from '../state/values.js';

/** A reference parameter can give a variable its first value, or replace a default. */
export const mayBeAssigned: Model = (machine, [value]) =>
  value?.kind === 'contents' || (value?.kind === 'constant' && !value.origin) ? machine.derive() : value;

/** A macro that grows an array changes its capacity each time. */
export const mayBeResized: Model = (machine, [value]) =>
  value?.kind === 'pointer' || originOf(value) ? value : machine.derive();

/** A buffer that a failed call left unset may be about to get its contents from elsewhere. */
export const mayBeFilled: Model = (machine, [pointer]) => {
  if (pointer?.kind === 'pointer' && originOf(machine.read(pointer))?.invalid) machine.fill(pointer, machine.derive());
  return pointer;
};

function hasFailed(value: Value): boolean {
  const origin = originOf(value);
  if (origin?.part === 'status') return numberOf(value) !== 0;
  return origin?.invalid === true && (origin.part === 'newKey' || origin.part === 'result');
}

/** A macro that is given a failure may leave the function. */
export const mayLeaveOnFailure: Model = (machine, args) => {
  machine.keep(...args.filter((value) => originOf(value)?.part === 'status'));
  return args.some(hasFailed) || (numberOf(args[0]) ?? 0) < 0 ? machine.exit() : machine.callUnseen(...args);
};
