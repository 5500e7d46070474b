/** The Vitest set-up: `setupFiles: ['eslint-plugin-win-registry/vitest']`. */
import { afterAll, beforeEach, expect, vi } from 'vitest';
import { requireHooks } from './hooks.js';
import type { RegistryMatchers } from './matchers.js';
import { STAND_INS } from './routes/stand-ins/index.js';
import { beginScope, keepOpenKeys, matchers } from './test-runner.js';

export * from './index.js';
export { registry, simulation } from './test-runner.js';

declare module 'vitest' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-explicit-any -- must repeat Vitest's own declaration
  interface Matchers<T = any> extends RegistryMatchers<T> {}
}

requireHooks();
expect.extend(matchers);
// Vitest resolves imports itself, and would fail on a package that is not installed.
// In a file that calls `doMock` on `vi` by that name, it rewrites the imports, and loses those that are exported again.
const mocker = vi;
for (const [name, standIn] of STAND_INS) mocker.doMock(name, () => ({ ...standIn, default: standIn }));

const endFile = beginScope();
afterAll(() => {
  keepOpenKeys();
  endFile();
});
// Unlike afterEach, this runs after all of the user's own hooks.
beforeEach(({ onTestFinished }) => onTestFinished(beginScope()));
