// Bundles each entry point: loading a few files is several times faster than loading every module.
import fs from 'node:fs';
import { build } from 'esbuild';
import { copyGrammars } from './grammars.mjs';
import { writeSchema } from './schema.mjs';

const entryPoints = [
  'index.ts',
  'languages.ts',
  'simulator/index.ts',
  'simulator/vitest.ts',
  'cli/lint.ts',
  'cli/sim.ts',
  'cli/sim-preload.ts',
].filter((entry) => fs.existsSync(entry));

fs.rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints,
  outbase: '.',
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
});
copyGrammars('dist');
await writeSchema('dist/win-registry.schema.json');

// `require` gets the very object that `import` does: ESLint refuses two plugins under one name.
fs.writeFileSync('dist/index.cjs', "'use strict';\nmodule.exports = require('./index.js').default;\n");
