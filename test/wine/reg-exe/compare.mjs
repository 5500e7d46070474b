// `node test/wine/reg-exe/compare.mjs [--seed N] [--sequences N] [--record]`: runs the same random command lines on
// the simulated reg.exe and on Wine's. `npm run test:wine` runs a few hundred.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { inspect, parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { runOnWine, wineVersion } from '../wine.mjs';
import { writeFiles } from './files.mjs';

const LINES_IN_A_SEQUENCE = 50;

const root = fileURLToPath(new URL('../../..', import.meta.url));
const { values: flags } = parseArgs({
  options: {
    record: { type: 'boolean' },
    seed: { type: 'string', default: '0' },
    sequences: { type: 'string', default: '6' },
  },
});
const version = wineVersion();
if (!version) throw new Error('Wine is not installed. On Debian: apt-get install --no-install-recommends wine wine64');

// The checks import the TypeScript source.
const outfile = path.join(root, '.cache', 'wine', 'reg-exe.mjs');
const entryPoints = [path.join(root, 'test/wine/reg-exe/check.js')];
await build({ entryPoints, outfile, bundle: true, format: 'esm', platform: 'node' });
const { checkCommands, drawCommands } = await import(pathToFileURL(outfile));

const sequences = Array.from({ length: Number(flags.sequences) }, (_, index) =>
  drawCommands(Number(flags.seed) + index, LINES_IN_A_SEQUENCE),
);
console.log(`Running ${sequences.flat().length} command lines on the reg.exe of ${version}`);
const results = await runOnWine(root, sequences, ['reg-exe/windows.mjs', 'reg-exe/files.mjs']);

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'win-registry-'));
writeFiles(folder);
const checks = sequences.flatMap((lines, index) => checkCommands(lines, results[index], folder));
fs.rmSync(folder, { recursive: true });

const excused = checks.flatMap((check) => check.excused);
for (const title of new Set(excused))
  console.log(String(excused.filter((other) => other === title).length).padStart(7), title);
const mismatches = checks.flatMap(({ mismatch }) => mismatch ?? []);
for (const mismatch of mismatches.slice(0, 10)) console.error(inspect(mismatch, { depth: 5 }));
console.log(`${mismatches.length} of ${checks.length} differ in a way that is not listed.`);

if (mismatches.length > 0) process.exitCode = 1;
else if (flags.record) {
  const recording = gzipSync(JSON.stringify({ version, sequences, results }), { level: 9 });
  fs.writeFileSync(new URL('recording.json.gz', import.meta.url), recording);
}
