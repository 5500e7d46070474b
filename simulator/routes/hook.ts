import { shared } from '../shared.js';
import { hookChildProcess } from './processes/hook.js';
import { hookPackages } from './stand-ins/hook.js';

/** Returns the packages that were loaded too early to be replaced. */
export function hookRoutes(): string[] {
  return shared('missedPackages', () => {
    hookChildProcess();
    return hookPackages();
  });
}

export function requireHookedRoutes(): void {
  const [name] = hookRoutes();
  if (name === undefined) return;
  throw new Error(
    `${name} was loaded before the simulator, so its calls would not be simulated. ` +
      `Import 'eslint-plugin-win-registry/simulator' before ${name} and before the modules that use it.`,
  );
}
