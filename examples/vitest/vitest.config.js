import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { setupFiles: ['eslint-plugin-win-registry/vitest'] },
});
