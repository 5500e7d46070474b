/**
 * Puts the simulator behind koffi. The hook sits on the loading of native modules, so it holds however koffi
 * is reached: version 2 or 3, `import` or `require`, `koffi/indirect`, under an alias or inside a bundle.
 */
import { createRequire } from 'node:module';
import { truePlatform } from '../platform.js';
import { shared } from '../shared.js';
import { Binder } from './binder.js';
import { isKoffi, wrap, type Koffi } from './koffi.js';
import { familiesOf, simulatedLibrary } from './libraries.js';
import { useWindowsTypes } from './windows-types.js';

const onWindows = truePlatform === 'win32';

/** Hooks every koffi that is loaded from now on. */
export function hookKoffi(): Koffi[] {
  return shared('missedKoffi', () => {
    const dlopen = process.dlopen.bind(process);
    process.dlopen = (module, ...rest) => {
      dlopen(module, ...rest);
      const exports: unknown = Reflect.get(module, 'exports');
      if (isKoffi(exports)) adapt(exports);
    };
    const modules = Object.values(createRequire(import.meta.url).cache);
    return modules.map((module): unknown => module?.exports).filter(isKoffi);
  });
}

/** A koffi that was there before the hook may already lead to the real registry. */
export function requireHookedKoffi(): void {
  if (hookKoffi().length === 0) return;
  throw new Error(
    'koffi was loaded before the simulator, so its calls would not be simulated. ' +
      "Import 'eslint-plugin-win-registry/simulator' before koffi and before the modules that use it.",
  );
}

function adapt(koffi: Koffi): void {
  const { load } = koffi;
  const binder = new Binder(koffi);
  if (!onWindows) useWindowsTypes(koffi);
  wrap(koffi, 'load', (_, [path, ...options]) => {
    const families = familiesOf(path);
    if (!families) return load(path, ...options);
    // koffi 2 sets up its call stack on the first load, and crashes without one.
    load(null);
    return simulatedLibrary(binder, families, onWindows ? () => load(path, ...options) : undefined);
  });
}
