/** Runs a command line on the simulator, from the registry that Wine had before it, and compares the two outcomes. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { simulate } from '../../../simulator/index.ts';
import { DIFFERENCES, messagesIn } from './differences.js';
import { ROOTS } from './files.mjs';

export { drawCommands } from './commands.js';

function seedFrom(keys) {
  const values = (list) => list.map(([name, type, hex]) => [name, { type, data: Buffer.from(hex, 'hex') }]);
  return Object.fromEntries(Object.entries(keys).map(([key, list]) => [key, Object.fromEntries(values(list))]));
}

function dump(registry, key) {
  if (!registry.hasKey(key)) return [];
  const values = registry.valueNames(key).map((name) => {
    const { type, data } = registry.getRawValue(key, name);
    return [name, type, data.toString('hex')];
  });
  return [[key, values], ...registry.subkeyNames(key).flatMap((name) => dump(registry, `${key}\\${name}`))];
}

function runOnSimulator(line, before, folder) {
  const { registry } = simulate({ seed: seedFrom(before) });
  const file = path.join(folder, 'out.reg');
  fs.rmSync(file, { force: true });
  const options = { cwd: folder, encoding: 'latin1', windowsVerbatimArguments: true };
  const { status, stdout, stderr } = spawnSync('reg.exe', [line], options);
  return {
    status,
    text: stdout + stderr,
    keys: Object.fromEntries(ROOTS.flatMap((root) => dump(registry, root))),
    exported: fs.existsSync(file) ? fs.readFileSync(file, 'utf16le') : undefined,
  };
}

/** Wine lists values by name, and Windows in the order of their creation. */
function comparable({ status, text, keys, exported }) {
  const sorted = Object.entries(keys).map(([key, values]) => [key, values.toSorted(([a], [b]) => (a < b ? -1 : 1))]);
  return { status, text: messagesIn(text), keys: Object.fromEntries(sorted), exported };
}

/** For each line, the titles of the listed differences that it shows, and any other. `folder` holds the files to import. */
export function checkCommands(lines, results, folder) {
  return lines.map((line, index) => {
    const ours = comparable(runOnSimulator(line, results[index - 1]?.keys ?? {}, folder));
    let wine = comparable(results[index]);
    const excused = [];
    for (const { title, amend } of DIFFERENCES) {
      const amended = { ...wine, ...amend(wine, line) };
      if (!isDeepStrictEqual(amended, wine)) excused.push(title);
      wine = amended;
    }
    const differing = Object.keys(ours).filter((part) => !isDeepStrictEqual(ours[part], wine[part]));
    const parts = (outcome) => Object.fromEntries(differing.map((part) => [part, outcome[part]]));
    return { excused, mismatch: differing.length > 0 ? { line, ours: parts(ours), wine: parts(wine) } : undefined };
  });
}
