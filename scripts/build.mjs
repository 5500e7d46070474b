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
  'cli/sim.ts',
  'cli/sim-preload.ts',
].filter((entry) => fs.existsSync(entry));

fs.rmSync('dist', { recursive: true, force: true });
const common = {
  outbase: '.',
  outdir: 'dist',
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20.19',
};
const commonJs = {
  ...common,
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': 'importMetaUrl' },
  banner: { js: "'use strict';\nconst importMetaUrl = require('node:url').pathToFileURL(__filename).href;" },
};
await Promise.all([
  build({ ...common, entryPoints, splitting: true, format: 'esm' }),
  // Jest's `require` cannot load an ES module.
  build({ ...commonJs, entryPoints: ['simulator/index.ts', 'simulator/jest.ts'] }),
  // CommonJS starts sooner. The command itself is run as a script, which cannot use `import()`.
  build({
    ...commonJs,
    entryPoints: { 'cli/lint': 'cli/lint.ts', command: 'cli/command.ts' },
    supported: { 'dynamic-import': false },
  }),
]);
copyGrammars('dist');
await writeSchema('dist/win-registry.schema.json');

// `require` gets the very object that `import` does: ESLint refuses two plugins under one name.
fs.writeFileSync('dist/index.cjs', "'use strict';\nmodule.exports = require('./index.js').default;\n");

// Scripts that do not go through `bin` start the command by this name.
fs.writeFileSync(
  'dist/cli/lint.js',
  "import { createRequire } from 'node:module';\ncreateRequire(import.meta.url)('./lint.cjs');\n",
);
