/** Functions that the user supplies. They are looked up at each call, since a program declares long before a test runs. */
import { setImmediate } from 'node:timers';
import { currentSimulation } from '../current.js';
import { NotSimulatedError } from '../registry/index.js';
import type { AnyFunction, KoffiFunction } from './koffi.js';

function suppliedFor(name: string): AnyFunction | undefined {
  const { functions } = currentSimulation();
  return Object.hasOwn(functions, name) ? (functions[name] as AnyFunction) : undefined;
}

export function orSupplied(name: string, otherwise: KoffiFunction): KoffiFunction {
  const call = (...args: unknown[]): unknown => (suppliedFor(name) ?? otherwise)(...args);
  const async = (...args: unknown[]): unknown => {
    const supplied = suppliedFor(name);
    if (!supplied) return otherwise.async(...args);
    const callback = args.at(-1) as AnyFunction;
    new Promise((resolve) => resolve(supplied(...args.slice(0, -1)))).then(
      (result) => setImmediate(callback, null, result),
      (error: unknown) => setImmediate(callback, error),
    );
    return undefined;
  };
  Object.defineProperty(call, 'name', { value: name });
  return Object.assign(call, { async, info: otherwise.info });
}

/** Binding modules declare far more than a test calls, so only a call is refused. */
export function unavailable(name: string): KoffiFunction {
  const refuse = (): never => {
    throw new NotSimulatedError(name, `. To stand in for it, pass \`functions: { ${name}() {} }\` to simulate`);
  };
  return Object.assign(refuse, { async: refuse, info: { name, arguments: [] } });
}
