// `npm run test:wine [-- --record] [-- --seed N]`: makes the same random calls on the simulator and on Wine's DLLs.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { inspect, parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { runOnWine, wineVersion } from './wine.mjs';

const LIVE = { sequences: 300, length: 400 };
const RECORDED = { sequences: 10, length: 400 };

const root = fileURLToPath(new URL('../..', import.meta.url));
const { values: flags } = parseArgs({
  options: { record: { type: 'boolean' }, seed: { type: 'string', default: '0' } },
});
const version = wineVersion();
if (!version) {
  console.error('Wine is not installed. On Debian: apt-get install --no-install-recommends wine wine64');
  process.exit(2);
}

// The checks import the TypeScript source.
const bundle = path.join(root, '.cache', 'wine', 'check.mjs');
await build({
  entryPoints: [path.join(root, 'test/wine/check.js')],
  outfile: bundle,
  bundle: true,
  format: 'esm',
  platform: 'node',
});
const { checkSequence, COMPARED, drawForWine } = await import(pathToFileURL(bundle));

const { sequences: count, length } = flags.record ? RECORDED : LIVE;
const seeds = Array.from({ length: count }, (_, index) => Number(flags.seed) + index);
const sequences = seeds.map((seed) => drawForWine(seed, length));
console.log(`Making ${count * length} calls of ${COMPARED.length} functions on ${version}`);
const results = await runOnWine(root, sequences);

const checks = sequences.map((steps, index) => ({ seed: seeds[index], ...checkSequence(steps, results[index]) }));
const excused = new Map();
for (const title of checks.flatMap((check) => check.excused)) excused.set(title, (excused.get(title) ?? 0) + 1);
console.log(`${[...excused.values()].reduce((sum, calls) => sum + calls, 0)} differ in a way that is listed:`);
for (const [title, calls] of [...excused].sort((a, b) => b[1] - a[1])) console.log(String(calls).padStart(7), title);

const mismatches = checks.filter((check) => check.mismatch);
for (const { seed, mismatch } of mismatches.slice(0, 10))
  console.error(`Seed ${seed}:`, inspect(mismatch, { depth: 4 }));
const succeeded = new Set(
  sequences.flatMap((steps, at) => steps.filter((_, index) => results[at][index].status === 0).map(([name]) => name)),
);
const untried = flags.record ? [] : COMPARED.map(({ name }) => name).filter((name) => !succeeded.has(name));
if (untried.length > 0) console.error(`Never succeeded: ${untried.join(', ')}`);
console.log(`${mismatches.length} of ${count} sequences differ in another way.`);

if (mismatches.length + untried.length > 0) process.exitCode = 1;
else if (flags.record) {
  fs.writeFileSync(
    path.join(root, 'test/wine/recording.json.gz'),
    gzipSync(JSON.stringify({ version, sequences, results }), { level: 9 }),
  );
}
