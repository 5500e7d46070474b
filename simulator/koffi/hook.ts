/**
 * Puts the simulator behind koffi. The hook sits on the loading of native modules, so it holds however koffi
 * is reached: version 2 or 3, `import` or `require`, `koffi/indirect`, under an alias or inside a bundle.
 */
import { hostProcess, hostRequire } from '../host.js';
import { truePlatform } from '../platform.js';
import { shared } from '../shared.js';
import { Binder } from './binder.js';
import { isKoffi, wrap, type Koffi, type Library } from './koffi.js';
import { familiesOf, isWindowsName, otherLibrary, simulatedLibrary } from './libraries.js';
import { useWindowsTypes } from './windows-types.js';

const onWindows = truePlatform === 'win32';

/** By the file of its native module, each koffi that has been adapted. */
const adapted = shared('adapted', () => new Map<string, Binder>());
/** These go on working for one more test file, which may have loaded koffi ahead of the simulator. */
const unloaded = shared('unloaded', (): Binder[] => []);

/** Hooks every koffi that is loaded from now on, and returns those that it came too late for. */
export function hookKoffi(): Koffi[] {
  return shared('missedKoffi', () => {
    const dlopen = hostProcess.dlopen.bind(hostProcess);
    hostProcess.dlopen = (module, file, ...rest) => {
      dlopen(module, file, ...rest);
      const exports: unknown = Reflect.get(module, 'exports');
      if (isKoffi(exports)) adapted.set(String(Reflect.get(module, 'filename')), adapt(exports));
    };
    const modules = Object.values(hostRequire().cache);
    return modules.map((module): unknown => module?.exports).filter(isKoffi);
  });
}

/** Jest evaluates a program anew for each test file, and one koffi would refuse to define its types a second time. */
export function unloadKoffi(): void {
  for (const binder of unloaded.splice(0, Infinity, ...adapted.values())) binder.unregisterAll();
  for (const file of adapted.keys()) Reflect.deleteProperty(hostRequire().cache, file);
  adapted.clear();
}

/** A koffi that was there before the hook may already lead to the real registry. */
export function requireHookedKoffi(): void {
  if (hookKoffi().length === 0) return;
  throw new Error(
    'koffi was loaded before the simulator, so its calls would not be simulated. ' +
      "Import 'eslint-plugin-win-registry/simulator' before koffi and before the modules that use it.",
  );
}

function adapt(koffi: Koffi): Binder {
  const { load } = koffi;
  const binder = new Binder(koffi);
  if (!onWindows) useWindowsTypes(koffi);
  wrap(koffi, 'load', (_, [path, ...options]) => {
    const loadReal = (): Library => load(path, ...options);
    const families = familiesOf(path);
    if (!families && !isWindowsName(path)) return loadReal();
    // koffi 2 sets up its call stack on the first load, and crashes without one.
    load(null);
    if (families) return simulatedLibrary(binder, families, onWindows ? loadReal : undefined);
    return onWindows ? otherLibrary(binder, loadReal()) : (ifPresent(loadReal) ?? otherLibrary(binder));
  });
  return binder;
}

/** A library of this system may happen to have a name like those of Windows. */
function ifPresent(load: () => Library): Library | undefined {
  try {
    return load();
  } catch {
    return undefined;
  }
}
