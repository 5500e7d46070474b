/**
 * Joins a program's declaration to a simulated function. The function is registered as a callback under its true
 * prototype and called through the program's, so koffi marshals every argument exactly as it does for the real DLL.
 */
import { setImmediate } from 'node:timers';
import { isDeepStrictEqual } from 'node:util';
import { storeWatched } from './array-cells.js';
import { inspectType, wrap, type AnyFunction, type Koffi, type KoffiFunction, type TypeInfo } from './koffi.js';
import { isStruct, Memory, type Given } from './memory.js';
import { NativeCall, type NativeFunction } from './native-call.js';

/** The arguments of `lib.func`, in any of its forms. */
export interface Declaration {
  readonly name: string;
  /** The same declaration for `koffi.proto`, whose names must be unique. */
  renamed(name: string): unknown[];
}

/** What passes between a call from the program and the callback that koffi then makes. */
interface Exchange {
  readonly given: readonly Given[];
  readonly canWait: boolean;
  answer?: ReturnType<NativeFunction['run']>;
  failure?: { error: unknown };
}

export class Binder {
  readonly #koffi: Koffi;
  readonly #memory: Memory;
  readonly #callbacks = new Map<string, unknown>();
  #prototypes = 0;
  #exchange: Exchange | undefined;

  constructor(koffi: Koffi) {
    this.#koffi = koffi;
    this.#memory = new Memory(koffi);
    wrap(koffi, 'reset', (reset) => {
      this.#callbacks.clear();
      return reset();
    });
  }

  /** koffi has room for a few thousand callbacks in a process. */
  unregisterAll(): void {
    for (const callback of this.#callbacks.values()) this.#koffi.unregister(callback);
    this.#callbacks.clear();
  }

  /** The function's address. */
  pointerTo(name: string, native: NativeFunction): unknown {
    const koffi = this.#koffi;
    if (!this.#callbacks.has(name)) {
      const prototype = koffi.proto('__stdcall', this.#uniqueName(name), native.result, native.parameters);
      const callback = (...values: unknown[]): number => this.#receive(native, values);
      this.#callbacks.set(name, koffi.register(callback, koffi.pointer(prototype)));
    }
    return this.#callbacks.get(name);
  }

  /** `real` gives the function that takes the calls which the simulated one leaves to Windows. */
  bind(declaration: Declaration, native: NativeFunction, real: () => KoffiFunction): KoffiFunction {
    const koffi = this.#koffi;
    const { name } = declaration;
    const prototype = koffi.proto(...declaration.renamed(this.#uniqueName(name)));
    const marshalled = koffi.decode(this.pointerTo(name, native), prototype) as KoffiFunction;
    const types = marshalled.info.arguments.map((argument) => inspectType(koffi, argument.type ?? argument));

    const start = (args: unknown[], canWait: boolean): Started => {
      if (types.length < native.parameters.length) {
        throw new TypeError(
          `${name} takes ${native.parameters.length} arguments, but is declared with ${types.length}.`,
        );
      }
      return this.#start(marshalled, native, types, args, canWait);
    };
    const call = (...args: unknown[]): unknown => {
      const { answer, result, copyBack } = start(args, false);
      if (answer === undefined) return real()(...args);
      copyBack();
      return result;
    };
    const async = (...args: unknown[]): void => {
      const callback = args[types.length];
      // koffi has its own words for this mistake.
      if (typeof callback !== 'function') marshalled.async(...args);
      else
        complete(
          () => start(args, true),
          callback as AnyFunction,
          () => real().async(...args),
        );
    };
    Object.defineProperty(call, 'name', { value: name });
    return Object.assign(call, { async, info: { ...marshalled.info, name } });
  }

  #start(
    marshalled: AnyFunction,
    native: NativeFunction,
    types: TypeInfo[],
    args: unknown[],
    canWait: boolean,
  ): Started {
    const given = types.map((type, index) => this.#memory.uncast(args[index]) ?? { value: args[index], type });
    const copies = given.map(({ value }, index) => standInFor(value, native.watched?.includes(index) ?? false));
    const passed = args.slice(0, types.length).map((argument, index) => {
      const copy = copies[index]?.copy;
      if (!copy) return argument;
      return argument === given[index]?.value ? copy : this.#memory.recast(argument, copy);
    });

    const outer = this.#exchange;
    const exchange: Exchange = (this.#exchange = { given, canWait });
    try {
      const result = marshalled(...passed);
      if (exchange.failure) throw exchange.failure.error;
      return { result, answer: exchange.answer, copyBack: () => copies.forEach((standIn) => standIn?.copyBack()) };
    } finally {
      this.#exchange = outer;
    }
  }

  #receive(native: NativeFunction, values: unknown[]): number {
    // A call through a bare pointer from `lib.symbol` has no exchange.
    const exchange = this.#exchange;
    this.#exchange = undefined;
    try {
      const call = new NativeCall(this.#koffi, this.#memory, values, exchange?.given ?? [], exchange?.canWait ?? false);
      const answer = native.run(call);
      call.finish();
      if (exchange) exchange.answer = answer;
      return typeof answer === 'number' ? answer : 0;
    } catch (error) {
      if (!exchange) throw error;
      exchange.failure = { error };
      return 0;
    }
  }

  #uniqueName(name: string): string {
    return `${name}_simulated${this.#prototypes++}`;
  }
}

interface Started {
  /** As koffi converted it. */
  readonly result: unknown;
  readonly answer: ReturnType<NativeFunction['run']>;
  readonly copyBack: () => void;
}

/** An `.async` call runs at once and is reported later, which is one of the real schedules and always the same one. */
function complete(start: () => Started, callback: AnyFunction, leaveToWindows: () => void): void {
  try {
    const { result, answer, copyBack } = start();
    if (answer === undefined) return leaveToWindows();
    const finish = (value: unknown): void => {
      setImmediate(() => {
        copyBack();
        callback(null, value);
      });
    };
    if (typeof answer === 'number') finish(result);
    else void answer.then(finish);
  } catch (error) {
    setImmediate(callback, error);
  }
}

/** koffi writes its outputs to a copy, so that the program's array or object changes only when the call completes. */
function standInFor(value: unknown, isWatched: boolean): { copy: object; copyBack: () => void } | undefined {
  // A copy of a union, or of another class's instance, would lose what makes it one.
  if (!isStruct(value) || !(Array.isArray(value) || isPlain(value))) return undefined;
  const shallow = (): object => (Array.isArray(value) ? [...(value as unknown[])] : { ...value });
  const [before, copy] = [shallow(), shallow()];
  return {
    copy,
    copyBack() {
      if (isWatched && Array.isArray(value) && Array.isArray(copy)) storeWatched(value, copy[0]);
      else if (!isDeepStrictEqual(before, copy)) Object.assign(value, copy);
    },
  };
}

function isPlain(value: object): boolean {
  return Object.getPrototypeOf(Object.getPrototypeOf(value) ?? {}) === null;
}
