/** What the stand-ins for packages have in common. */
import { currentSimulation } from '../../current.js';
import { Trace } from '../../trace.js';
import { Route } from '../route.js';

/** A function of a package, which goes to whichever simulation is current when it is called. */
export function routed<Args extends unknown[], Result>(
  implementation: (route: Route, ...args: Args) => Result,
): (...args: Args) => Result {
  return (...args) => implementation(new Route(currentSimulation().routes, Trace.capture()), ...args);
}

/** Reports an argument that the package can never accept, and gives the package's own error back to be thrown. */
export function rejected<Failure extends Error>(route: Route, error: Failure, problem: string): Failure {
  route.report('no-invalid-argument', problem);
  return error;
}

/** A numeric enum as TypeScript compiles it, from the constants whose names begin with `prefix`. */
export function enumOf(constants: Readonly<Record<string, number>>, prefix = ''): Record<string, string | number> {
  const members = Object.entries(constants)
    .filter(([name]) => name.startsWith(prefix))
    .map(([name, value]) => [name.slice(prefix.length), value] as const);
  return Object.fromEntries<string | number>([...members, ...members.map(([name, value]) => [value, name] as const)]);
}

/** An enum in which each name stands for itself. */
export function namesOf(names: readonly string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, name]));
}

/** The add-ons pass a path straight to Windows, which finds nothing if it starts with a root or a backslash. */
export function checkSubKey(route: Route, subKey: string): string {
  const start = /^(?:\\|(?:HK(?:LM|CU|CR|U|CC)|HKEY_[A-Z_]+)\\)/i.exec(subKey)?.[0];
  if (start) route.report('no-invalid-argument', `The path ${subKey} is below a root already. Leave out "${start}".`);
  return subKey;
}

export function integerBytes(value: unknown, size: 4 | 8): Buffer {
  const integer =
    typeof value === 'bigint' ? value : BigInt(size === 4 ? Number(value) >>> 0 : Math.trunc(Number(value)));
  return Buffer.from(BigUint64Array.of(integer).buffer, 0, size);
}
