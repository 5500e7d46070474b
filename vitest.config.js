import { defineConfig } from 'vitest/config';

/** These replace Node's own modules and globals, so each file needs a process of its own. */
const ISOLATED = ['test/simulator*/**/*.test.js', 'test/docs/simulat*.test.js', 'test/generated/*.test.js'];
const DATA = ['test/cases/**', 'test/fixtures/**'];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    testTimeout: 120_000,
    projects: [
      // Loading ESLint and the grammars again for each file would take longer than the tests do.
      {
        extends: true,
        test: { name: 'rules', include: ['test/**/*.test.js'], exclude: [...DATA, ...ISOLATED], isolate: false },
      },
      { extends: true, test: { name: 'simulator', include: ISOLATED } },
    ],
  },
});
