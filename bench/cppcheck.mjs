// The command against Cppcheck, whole process, on folders of C and C++: node bench/cppcheck.mjs [FOLDER...]
import path from 'node:path';
import { COMMAND, ROOT } from '../test/support/project.js';
import { printMachine, printRatio } from './measure.mjs';
import { nodeWithPeak, raceProcesses } from './processes.mjs';

const CPPCHECK = ['--enable=warning,style,portability', '--inconclusive', '--library=windows', '--platform=win64'];
const ROUNDS = Number(process.env.ROUNDS ?? 2);
const folders = process.argv.length > 2 ? process.argv.slice(2) : [path.join(ROOT, 'test/cases/c')];

printMachine();
console.log(`cppcheck ${CPPCHECK.join(' ')}`);
for (const cwd of folders) {
  const [theirs, ours] = raceProcesses(ROUNDS, [
    { cwd, command: ['cppcheck', ...CPPCHECK, '.'] },
    { cwd, command: [...nodeWithPeak(), COMMAND] },
  ]);
  console.log(`${cwd}: peak memory ${ours.megabytes.toFixed(0)} MB (target 400)`);
  printRatio('  Cppcheck / win-registry-lint, elapsed', theirs.elapsed, ours.elapsed, '2.5 or more');
  printRatio('  Cppcheck / win-registry-lint, CPU', theirs.cpu, ours.cpu, 'none');
}
