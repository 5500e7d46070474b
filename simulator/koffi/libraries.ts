/** Decides, for each library and function that a program asks koffi for, whether it is simulated. */
import { findFunction } from '../../win32/functions.js';
import { isSimulated, NotSimulatedError } from '../registry/index.js';
import type { Binder, Declaration } from './binder.js';
import { ERROR_FUNCTIONS } from './errors.js';
import { EVENT_FUNCTIONS } from './events.js';
import type { KoffiFunction, Library } from './koffi.js';
import type { NativeFunction } from './native-call.js';
import { registryFunction } from './registry-functions.js';
import { STRING_FUNCTIONS } from './strings.js';
import { orSupplied, unavailable } from './supplied.js';

/** The DLLs through which a program can reach the registry, with the families of the API table that each exports. */
const SYSTEM_LIBRARIES: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^(advapi32|kernel32|api-ms-win-(core-(local)?registry|downlevel-advapi32)-.*)$/, ['advapi32']],
  [/^kernelbase$/, ['advapi32', 'shlwapi']],
  [/^(shlwapi|shcore|api-ms-win-(shcore-registry|core-registryuserspecific|downlevel-shlwapi)-.*)$/, ['shlwapi']],
  [/^rapi$/, ['rapi']],
  [/^(setupapi|cfgmgr32)$/, ['setupapi', 'cfgmgr32']],
  [/^ntdll$/, ['ntdll']],
  [/^api-ms-win-/, []],
];

/** Ways into the registry that are not in the API table, and ordinals, which could be anything. */
const OTHER_REGISTRY_FUNCTIONS =
  /^(?:(?:Ce|SH)?Reg[A-Z]|SHOpenRegStream|SHDeleteOrphanKey|(?:Nt|Zw)(?!\w*Keyed)\w*Key|Rtl\w*(?:Registry|OpenCurrentUser)|SetupDi\w*RegKey|CM_\w+_Key|\d+$)/;

function reachesRegistry(name: string): boolean {
  return OTHER_REGISTRY_FUNCTIONS.test(name) || findFunction(name) !== undefined;
}

const GetProcAddress: NativeFunction = {
  parameters: ['uintptr_t', 'void *'],
  result: 'uintptr_t',
  run(call) {
    const text = call.text(call.pointer(1), 1, call.given[1]) ?? [];
    const [name = ''] = Buffer.from(text).toString('latin1').split('\0');
    if (reachesRegistry(name)) throw new NotSimulatedError(`GetProcAddress of ${name}`);
    return undefined;
  },
};

/** What registry code calls beside the registry. */
const COMPANIONS = { ...EVENT_FUNCTIONS, ...STRING_FUNCTIONS };
const ON_WINDOWS = new Map(Object.entries({ ...COMPANIONS, GetProcAddress }));
const OFF_WINDOWS = new Map(Object.entries({ ...COMPANIONS, ...ERROR_FUNCTIONS }));

/** The families that the DLL exports, or undefined if it has nothing to do with the registry. */
export function familiesOf(path: unknown): readonly string[] | undefined {
  if (typeof path !== 'string') return undefined;
  const name = path.replace(/^.*[\\/]|\.dll$/gi, '').toLowerCase();
  return SYSTEM_LIBRARIES.find(([pattern]) => pattern.test(name))?.[1];
}

/** Whether Windows could take this for the name of a DLL. It adds `.dll` to a name that has no extension. */
export function isWindowsName(path: unknown): boolean {
  return typeof path === 'string' && /\.(dll|drv|ocx|cpl|exe)$|(^|\\)[^./]+$/i.test(path);
}

/** A DLL that has nothing to do with the registry. `real` is absent where Windows' DLLs do not exist. */
export function otherLibrary(binder: Binder, real?: Library): Library {
  return {
    func(...args) {
      const { name } = parseDeclaration(args);
      return orSupplied(name, (real?.func(...args) as KoffiFunction | undefined) ?? unavailable(name));
    },
    symbol: (...args) => real?.symbol(...args) ?? refusingPointer(binder, String(args[0])),
    unload: () => real?.unload(),
  };
}

/** `loadReal` is absent where Windows' DLLs do not exist. */
export function simulatedLibrary(binder: Binder, families: readonly string[], loadReal?: () => Library): Library {
  const nativeFor = (name: string): NativeFunction | undefined =>
    exportedRegistryFunction(name, families) ?? (loadReal ? ON_WINDOWS : OFF_WINDOWS).get(name);
  let real: Library | undefined;
  /** The real DLL, for a function that leaves the registry alone. */
  const realFor = (name: string): Library | undefined => (reachesRegistry(name) ? undefined : (real ??= loadReal?.()));

  return {
    func(...args) {
      const declaration = parseDeclaration(args);
      const { name } = declaration;
      const native = nativeFor(name);
      let fallback: KoffiFunction | undefined;
      const passOn = (): KoffiFunction =>
        (fallback ??= (realFor(name)?.func(...args) as KoffiFunction | undefined) ?? unavailable(name));
      return orSupplied(name, native ? binder.bind(declaration, native, passOn) : passOn());
    },
    symbol(...args) {
      const name = String(args[0]);
      const native = nativeFor(name);
      return native
        ? binder.pointerTo(name, native)
        : (realFor(name)?.symbol(...args) ?? refusingPointer(binder, name));
    },
    unload: () => real?.unload(),
  };
}

function refusingPointer(binder: Binder, name: string): unknown {
  const run = (): never => {
    throw new NotSimulatedError(name);
  };
  return binder.pointerTo(name.replace(/\W|^(?=\d)/g, '_'), { parameters: [], result: 'int32_t', run });
}

function exportedRegistryFunction(name: string, families: readonly string[]): NativeFunction | undefined {
  const found = findFunction(name);
  if (!found) return undefined;
  // A name without its A or W is a macro of the C headers, not an export.
  if (!families.includes(found.api.library) || (found.api.text === 'suffixed' && !found.width)) {
    throw new Error(`Cannot find function '${name}' in shared library`);
  }
  return isSimulated(name) ? registryFunction(name, found.api, found.width ?? 2) : undefined;
}

function parseDeclaration(args: unknown[]): Declaration {
  const [first] = args;
  if (args.length === 1 && typeof first === 'string') {
    const beforeParameters = /\w+(?=\s*\()/;
    const name = beforeParameters.exec(first)?.[0];
    if (name === undefined) throw new Error(`No function is named in the prototype '${first}'`);
    return { name, renamed: (other) => [first.replace(beforeParameters, other)] };
  }
  const position = /^__(cdecl|stdcall|fastcall|thiscall)$/.test(String(first)) ? 1 : 0;
  return { name: String(args[position]), renamed: (other) => args.with(position, other) };
}
