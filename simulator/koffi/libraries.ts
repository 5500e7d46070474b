/** Decides, for each library and function that a program asks koffi for, whether it is simulated. */
import { findFunction } from '../../win32/functions.js';
import { NotSimulatedError } from '../registry/index.js';
import type { Binder, Declaration } from './binder.js';
import { KERNEL32 } from './kernel32.js';
import type { KoffiFunction, Library } from './koffi.js';
import type { NativeFunction } from './native-call.js';
import { registryFunction } from './registry-functions.js';

/** The DLLs through which a program can reach the registry, with the families of the API table that each exports. */
const SYSTEM_LIBRARIES: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^(advapi32|kernel32|api-ms-win-(core-(local)?registry|downlevel-advapi32)-.*)$/, ['advapi32']],
  [/^kernelbase$/, ['advapi32', 'shlwapi']],
  [/^(shlwapi|shcore|api-ms-win-(shcore-registry|core-registryuserspecific|downlevel-shlwapi)-.*)$/, ['shlwapi']],
  [/^rapi$/, ['rapi']],
  [/^(setupapi|cfgmgr32)$/, ['setupapi', 'cfgmgr32']],
  [/^(ntdll|api-ms-win-core-(synch|handle)-.*)$/, []],
];

/** Ways into the registry that are not in the API table, and ordinals, which could be anything. */
const OTHER_REGISTRY_FUNCTIONS =
  /^(?:(?:Ce|SH)?Reg[A-Z]|SHOpenRegStream|SHDeleteOrphanKey|(?:Nt|Zw)(?!\w*Keyed)\w*Key|Rtl\w*(?:Registry|OpenCurrentUser)|SetupDi\w*RegKey|CM_\w+_Key|\d+$)/;

const ON_WINDOWS = new Map<string, NativeFunction>().set('GetProcAddress', {
  parameters: ['uintptr_t', 'void *'],
  result: 'uintptr_t',
  run(call) {
    const text = call.text(call.pointer(1), 1, call.given[1]) ?? [];
    const [name = ''] = Buffer.from(text).toString('latin1').split('\0');
    if (OTHER_REGISTRY_FUNCTIONS.test(name) || findFunction(name))
      throw new NotSimulatedError(`GetProcAddress of ${name}`);
    return undefined;
  },
});

/** The registry's functions never set the thread's last error. */
const OFF_WINDOWS = new Map<string, NativeFunction>().set('GetLastError', {
  parameters: [],
  result: 'uint32_t',
  run: () => 0,
});

/** The families that the DLL exports, or undefined if it has nothing to do with the registry. */
export function familiesOf(path: unknown): readonly string[] | undefined {
  if (typeof path !== 'string') return undefined;
  const name = path.replace(/^.*[\\/]|\.dll$/gi, '').toLowerCase();
  return SYSTEM_LIBRARIES.find(([pattern]) => pattern.test(name))?.[1];
}

/** `loadReal` is absent where Windows' DLLs do not exist. */
export function simulatedLibrary(binder: Binder, families: readonly string[], loadReal?: () => Library): Library {
  let real: Library | undefined;
  /** The real DLL, for a function that leaves the registry alone. */
  const realFor = (name: string): Library | undefined =>
    OTHER_REGISTRY_FUNCTIONS.test(name) ? undefined : (real ??= loadReal?.());

  return {
    func(...args) {
      const declaration = parseDeclaration(args);
      const { name } = declaration;
      const native = nativeFunction(name, families) ?? (loadReal ? ON_WINDOWS : OFF_WINDOWS).get(name);
      let fallback: KoffiFunction | undefined;
      const passOn = (): KoffiFunction =>
        (fallback ??= (realFor(name)?.func(...args) as KoffiFunction | undefined) ?? unavailable(name));
      return native ? binder.bind(declaration, native, passOn) : passOn();
    },
    symbol(...args) {
      const name = String(args[0]);
      const native = nativeFunction(name, families);
      const pointer = native ? binder.pointerTo(name, native) : realFor(name)?.symbol(...args);
      if (!pointer) throw new NotSimulatedError(name);
      return pointer;
    },
    unload: () => real?.unload(),
  };
}

function nativeFunction(name: string, families: readonly string[]): NativeFunction | undefined {
  const found = findFunction(name);
  if (!found) return KERNEL32.get(name);
  // A name without its A or W is a macro of the C headers, not an export.
  if (!families.includes(found.api.library) || (found.api.text === 'suffixed' && !found.width)) {
    throw new Error(`Cannot find function '${name}' in shared library`);
  }
  return registryFunction(name, found.api, found.width ?? 2);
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

/** Binding modules declare far more than a test calls, so only a call is refused. */
function unavailable(name: string): KoffiFunction {
  const refuse = (): never => {
    throw new NotSimulatedError(name);
  };
  return Object.assign(refuse, { async: refuse, info: { name, arguments: [] } });
}
