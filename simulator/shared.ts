import { hostProcess } from './host.js';

/**
 * One value for the whole process, or for another `owner`. A test runner may evaluate this package several times over,
 * while koffi's native module is loaded, and hooked, only once.
 */
export function shared<T>(name: string, create: () => T, owner: object = hostProcess): T {
  const key = Symbol.for(`eslint-plugin-win-registry.${name}`);
  if (!Object.hasOwn(owner, key)) Object.defineProperty(owner, key, { value: create() });
  return Reflect.get(owner, key) as T;
}
