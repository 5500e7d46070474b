/** The installed packages that the rules know by name. */
import { WRAPPER_PACKAGES } from './glance.js';

/** Forks and builds that have the same interface as the original. */
const FORKS: readonly (readonly [RegExp, string])[] = [
  [/(^|\/)koffi(-[\w-]+)?(\/|$)/, 'koffi'],
  [/(^|\/)(node-)?ffi(-napi[\w-]*)?$/, 'ffi'],
  [/(^|\/)ref(-napi)?$/, 'ref'],
  [/^windows-registry(-napi)?\/lib\/key(\.js)?$/, 'windows-registry.Key'],
  [/^windows-registry(-napi)?\/lib\/registry(\.js)?$/, 'windows-registry.registry'],
  [/^windows-registry(-napi)?$/, 'windows-registry'],
  [/^(@bun-win32\/|bun-(?=advapi32|kernel32|shlwapi))/, 'bun-win32'],
  [/^assert\/strict$/, 'assert'],
];

const BINDING_PACKAGES = new Set(['koffi', 'ffi', 'ref', 'ffi-rs', 'bun:ffi', ...WRAPPER_PACKAGES]);

/** The external path of a package. */
export function packageOf(specifier: string): string {
  const name = specifier.replace(/^(node|npm):/, '').replace(/(?<=.)@[\d^~][^/]*/, '');
  return FORKS.find(([pattern]) => pattern.test(name))?.[1] ?? name.replaceAll('.', '_');
}

export function isBindingPackage(specifier: string): boolean {
  return BINDING_PACKAGES.has(packageOf(specifier));
}
