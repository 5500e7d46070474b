/** The part of koffi that the adapter uses, as versions 2 and 3 both have it. koffi itself is never imported. */

export type AnyFunction = (...args: unknown[]) => unknown;

/** An external in koffi 2, a bigint in koffi 3. */
export type Pointer = object | bigint;

export interface TypeInfo {
  readonly primitive: string;
  readonly size: number;
  readonly ref?: unknown;
}

export interface KoffiFunction extends AnyFunction {
  async: AnyFunction;
  /** koffi 2 lists the types, and koffi 3 each type with its direction. */
  info: { name: string; arguments: { type?: unknown }[] };
}

export interface Library {
  func: AnyFunction;
  symbol: AnyFunction;
  unload: () => void;
}

export interface Koffi {
  readonly types: Readonly<Record<string, unknown>>;
  load: (path: unknown, ...options: unknown[]) => Library;
  proto: AnyFunction;
  pointer: AnyFunction;
  array: AnyFunction;
  register: AnyFunction;
  unregister: AnyFunction;
  decode: AnyFunction;
  encode: AnyFunction;
  alloc: AnyFunction;
  free: AnyFunction;
  as: AnyFunction;
  address: (pointer: unknown) => bigint;
  sizeof: (type: unknown) => number;
  /** koffi 3. */
  type?: (type: unknown) => TypeInfo;
  /** koffi 2. */
  introspect?: (type: unknown) => TypeInfo;
}

export function isKoffi(exports: unknown): exports is Koffi {
  if (typeof exports !== 'object' || exports === null) return false;
  // Descriptors, because reading a property of any other module could run a getter.
  return ['load', 'proto', 'register', 'decode', 'inout'].every(
    (name) => typeof Object.getOwnPropertyDescriptor(exports, name)?.value === 'function',
  );
}

export function inspectType(koffi: Koffi, type: unknown): TypeInfo {
  const info = (koffi.type ?? koffi.introspect)?.(type);
  if (!info) throw new Error('This version of koffi cannot describe its types. The simulator needs koffi 2.8 or 3.');
  return info;
}

/** Puts `around` in front of a function of `target`, if it has one of that name. */
export function wrap(target: object, name: string, around: (original: AnyFunction, args: unknown[]) => unknown): void {
  const original: unknown = Reflect.get(target, name);
  if (typeof original !== 'function') return;
  const wrapped = (...args: unknown[]): unknown => around(original as AnyFunction, args);
  Reflect.set(target, name, Object.assign(wrapped, original));
}
