// The command on one small file against a Node that does nothing: node bench/startup.mjs [FILE...]
import fs from 'node:fs';
import path from 'node:path';
import { COMMAND, Project, ROOT } from '../test/support/project.js';
import { printMachine, printRatio } from './measure.mjs';
import { raceProcesses } from './processes.mjs';

const ROUNDS = 20;
const EXAMPLES = ['examples/ports.c', 'examples/Monitor.cs'].map((name) => path.join(ROOT, name));
const files = process.argv.length > 2 ? process.argv.slice(2) : EXAMPLES;

printMachine();
// Node reads those certificates at every start, which adds the same time to both sides.
if (process.env.NODE_EXTRA_CA_CERTS) console.log('NODE_EXTRA_CA_CERTS is set, so a bare Node is slower than usual.');
for (const file of files) {
  const name = path.basename(file);
  const project = new Project({ [name]: fs.readFileSync(file) });
  const [bare, lint] = raceProcesses(ROUNDS, [
    { command: [process.execPath, '-e', '0'] },
    { command: [process.execPath, COMMAND, name], cwd: project.root },
  ]);
  project.remove();
  printRatio(`${name} / node -e 0, elapsed`, lint.elapsed, bare.elapsed, 3);
  printRatio(`${name} / node -e 0, CPU`, lint.cpu, bare.cpu, 3);
}
