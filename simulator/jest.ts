/** The Jest set-up: `setupFilesAfterEnv: ['eslint-plugin-win-registry/jest']`. */
import { createRequire } from 'node:module';
import { STAND_INS } from './routes/stand-ins/index.js';
import { shared } from './shared.js';
import { simulate } from './simulate.js';
import { beginScope, keepOpenKeys, matchers, simulation, warnOfFindings } from './test-runner.js';

export * from './index.js';
export { registry, simulation } from './test-runner.js';

type Hook = () => void;

interface JestGlobals extends Record<'afterAll' | 'afterEach' | 'beforeAll' | 'beforeEach', (hook: Hook) => void> {
  readonly expect: { extend(matchers: object): void };
  readonly jest: { doMock(name: string, factory: () => object, options: { virtual: true }): void };
}

/** The part of jest-circus's state that lists the hooks outside any `describe`. */
interface CircusState {
  readonly rootDescribeBlock: { readonly hooks: { readonly fn: Hook }[] };
}

// After `jest.resetModules()` this module runs again, perhaps inside a test. Each test file has a global object of its own.
shared('jest', setUp, globalThis);

function setUp(): void {
  const jest = createRequire(import.meta.url)('@jest/globals') as JestGlobals;
  simulate();
  jest.expect.extend(matchers);
  for (const [name, standIn] of STAND_INS) jest.jest.doMock(name, () => standIn, { virtual: true });

  let endTest: Hook | undefined;
  const afterEach = (): void => endTest?.();
  jest.beforeEach(() => void (endTest = beginScope()));
  jest.afterEach(afterEach);
  jest.beforeAll(() => runLast(afterEach));
  jest.afterAll(() => {
    keepOpenKeys();
    warnOfFindings(simulation);
  });
}

/** Jest runs hooks in the order of their definition, but the user's `afterEach` must still see what the test did. */
function runLast(hook: Hook): void {
  const key = Object.getOwnPropertySymbols(globalThis).find(({ description }) => description === 'JEST_STATE_SYMBOL');
  if (!key) throw new Error("The simulator needs Jest's default test runner, jest-circus.");
  const { hooks } = (Reflect.get(globalThis, key) as CircusState).rootDescribeBlock;
  hooks.sort((a, b) => Number(a.fn === hook) - Number(b.fn === hook));
}
