// Bundles each entry point: loading a few files is several times faster than loading every module.
import fs from 'node:fs';
import { build } from 'esbuild';

const entryPoints = [
  'src/index.ts',
  'src/languages/index.ts',
  'src/simulator/index.ts',
  'src/simulator/vitest.ts',
  'src/cli/lint.ts',
  'src/cli/sim.ts',
].filter((entry) => fs.existsSync(entry));

fs.rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints,
  outbase: 'src',
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
});
