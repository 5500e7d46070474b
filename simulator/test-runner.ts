/** What the set-ups for Vitest and Jest share: each file and each test is undone when it ends. */
import { currentSimulation, makeCurrent } from './current.js';
import { createMatchers, listFindings } from './matchers.js';
import { identityOf } from './monitor/findings.js';
import type { Registry } from './registry/index.js';
import { shared } from './shared.js';
import type { Simulation } from './simulation.js';

/** Always the current simulation, so that a test which starts one with options of its own cannot check another. */
export const simulation: Simulation = standFor(currentSimulation);
/** Always the registry of the current simulation. */
export const registry: Registry = standFor(() => currentSimulation().registry);

/** The identities of the findings that a matcher has looked at. */
const accountedFor = shared('accountedFor', () => new Set<string>());

export const matchers = createMatchers((findings) => {
  for (const finding of findings) accountedFor.add(identityOf(finding));
});

/** Returns the function that warns of the findings since now, and undoes all that has happened. */
export function beginScope(): () => void {
  const outer = currentSimulation();
  const rollBack = outer.checkpoint();
  return () => {
    warnOfFindings(outer, currentSimulation());
    makeCurrent(outer);
    rollBack();
  };
}

/** Keys that were opened outside any test are the module's to keep. */
export function keepOpenKeys(): void {
  currentSimulation().monitor.forgetOpenKeys();
}

export function warnOfFindings(...simulations: Simulation[]): void {
  const findings = [...new Set(simulations)]
    .flatMap((each) => each.findings)
    .filter((finding) => !accountedFor.has(identityOf(finding)));
  if (findings.length > 0) console.warn(`The registry monitor found:${listFindings(findings)}`);
  accountedFor.clear();
}

/** An object whose every use goes to whatever `target` gives at that moment. */
function standFor<Target extends object>(target: () => Target): Target {
  return new Proxy({} as Target, {
    get(_, name) {
      const member: unknown = Reflect.get(target(), name);
      return typeof member === 'function' && !Object.hasOwn(target(), name) && name !== 'constructor'
        ? (member.bind(target()) as unknown)
        : member;
    },
    set: (_, name, value) => Reflect.set(target(), name, value),
    has: (_, name) => Reflect.has(target(), name),
    getPrototypeOf: () => Reflect.getPrototypeOf(target()),
  });
}
