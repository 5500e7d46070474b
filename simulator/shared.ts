/**
 * One value for the whole process. A test runner may evaluate this package several times over,
 * while koffi's native module is loaded, and hooked, only once.
 */
export function shared<T>(name: string, create: () => T): T {
  const key = Symbol.for(`eslint-plugin-win-registry.${name}`);
  if (!(key in process)) Object.defineProperty(process, key, { value: create() });
  return Reflect.get(process, key) as T;
}
