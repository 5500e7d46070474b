/** Puts the simulator behind every way to the registry that it knows. */
import { hostRequire, isSandboxed } from './host.js';
import { hookKoffi, requireHookedKoffi, unloadKoffi } from './koffi/hook.js';
import { hookRoutes, requireHookedRoutes } from './routes/hook.js';
import { shared } from './shared.js';

export function installHooks(): void {
  if (isSandboxed) {
    // Hooks outlive a sandbox, so a copy of the simulator outside it installs them. The copies share their state.
    hostRequire()('eslint-plugin-win-registry/simulator');
    shared('koffi.unloaded', unloadKoffi, globalThis);
    return;
  }
  hookKoffi();
  hookRoutes();
}

/** Throws if a call could still reach the real registry. */
export function requireHooks(): void {
  installHooks();
  requireHookedKoffi();
  requireHookedRoutes();
}
