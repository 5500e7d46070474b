/** Promises and callbacks. Both are taken to settle at once. */
import type { Model } from '../../../analysis/machine.js';
import {
  constant,
  modelled,
  NULL,
  numberOf,
  UNDEFINED,
  ZERO,
  type Host,
  type Value,
} from '../../../analysis/state/values.js';
import { passThrough } from '../../shared/models.js';
import { isCallable } from './functions.js';
import type { Models } from './models.js';

const State = { pending: 0, fulfilled: 1, rejected: 2 } as const;

/** `new Promise(executor)`, where it is waited for. */
export const runExecutor: Model = (machine, [executor]) => {
  if (!executor) return undefined;
  const promise = machine.record({ state: ZERO, value: UNDEFINED });
  const settler = (state: number): Host => {
    const settle: Model = (inner, [value = UNDEFINED]) => {
      if (numberOf(inner.get(promise, 'state')) !== State.pending) {
        inner.keep(value);
        return UNDEFINED;
      }
      inner.set(promise, 'state', constant(state));
      inner.set(promise, 'value', value);
      return UNDEFINED;
    };
    return modelled(`settle ${String(state)}`, settle, [promise]);
  };
  return machine.call(executor, [settler(State.fulfilled), settler(State.rejected)], () => {
    const [state, value] = [numberOf(machine.get(promise, 'state')), machine.get(promise, 'value')];
    if (state === State.rejected) return machine.raise(value);
    return state === State.fulfilled ? value : machine.derive();
  });
};

/** `fn.async(...args, callback)` of koffi and ffi-napi, which hands the result to the callback. */
function asynchronous(target: Value): Host {
  const call: Model = (machine, args) => {
    const callback = args.at(-1) ?? UNDEFINED;
    return machine.call(target, args.slice(0, -1), (result) => machine.call(callback, [NULL, result], () => UNDEFINED));
  };
  return modelled('async', call, [target]);
}

function isForeign(value: Value | undefined): value is Value {
  return isCallable(value) && value.kind !== 'function';
}

const CUSTOM_PROMISES = new WeakMap<Value, Value>();

/** A function that says itself what `promisify` makes of it. */
export function withPromisified(original: Host, promising: Host): Host {
  CUSTOM_PROMISES.set(original, promising);
  return original;
}

/** A library's function that calls back with an error or a result, as one that throws or returns. */
function promisified(target: Host): Host {
  const call: Model = (machine, args, receiver) => {
    const execute: Model = (inner, [resolve = UNDEFINED, reject = UNDEFINED]) => {
      const settle: Model = (last, [error = NULL, result = UNDEFINED]) =>
        last.branch(error, (failed) => (failed ? last.call(reject, [error]) : last.call(resolve, [result])));
      return inner.call(target, [...args, modelled('callback', settle, [resolve])], undefined, receiver);
    };
    return runExecutor(machine, [modelled('executor', execute, [target, ...args])]);
  };
  return modelled(`promised ${target.tag}`, call, [target]);
}

const promisify: Model = (_machine, [target]) => {
  if (target?.kind !== 'host' || !target.call) return undefined;
  return target.tag === 'async' ? target.holds?.[0] : (CUSTOM_PROMISES.get(target) ?? promisified(target));
};

export const PROMISES: Models = {
  externals: {
    'Promise.resolve': passThrough,
    'Promise.all': passThrough,
    'Promise.reject': (machine, args) => machine.callUnseen(...args),
    'util.promisify': promisify,
  },
  methods: {
    async: (machine, args, target) => (isForeign(target) ? asynchronous(target).call?.(machine, args) : undefined),
  },
  property: (_machine, object, name) => (name === 'async' && isForeign(object) ? asynchronous(object) : undefined),
};
