import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    exclude: ['test/cases/**', 'test/fixtures/**'],
    testTimeout: 120_000,
  },
});
