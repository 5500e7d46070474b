/** The Vitest set-up: `setupFiles: ['eslint-plugin-win-registry/vitest']`. */
import { afterAll, beforeEach, expect } from 'vitest';
import { makeCurrent } from './current.js';
import { createMatchers, listFindings, type RegistryMatchers } from './matchers.js';
import { identityOf } from './monitor/findings.js';
import type { Registry } from './registry/index.js';
import { shared } from './shared.js';
import { simulate } from './simulate.js';
import type { Simulation } from './simulation.js';

export * from './index.js';

declare module 'vitest' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-explicit-any -- must repeat Vitest's own declaration
  interface Matchers<T = any> extends RegistryMatchers<T> {}
}

/** The simulation that the tests' koffi calls go to. What a test does to it is undone when the test ends. */
export const simulation: Simulation = shared('vitest', () => simulate());
export const registry: Registry = simulation.registry;

const accountedFor = shared('vitest.accountedFor', () => new Set<string>());
expect.extend(createMatchers((findings) => findings.forEach((finding) => accountedFor.add(identityOf(finding)))));

function beginScope(): () => void {
  makeCurrent(simulation);
  const rollBack = simulation.checkpoint();
  return () => {
    const findings = simulation.findings.filter((finding) => !accountedFor.has(identityOf(finding)));
    if (findings.length > 0) console.warn(`The registry monitor found:${listFindings(findings)}`);
    accountedFor.clear();
    rollBack();
  };
}

const endFile = beginScope();
afterAll(() => {
  // Keys that were opened outside any test are the module's to keep.
  simulation.monitor.forgetOpenKeys();
  endFile();
});
// Unlike afterEach, this runs after all of the user's own hooks.
beforeEach(({ onTestFinished }) => onTestFinished(beginScope()));
