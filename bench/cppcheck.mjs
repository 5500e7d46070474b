// The command against Cppcheck, whole process, on a folder of C and C++: node bench/cppcheck.mjs [FOLDER]
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { COMMAND, ROOT } from '../test/support/project.js';
import { printMachine, printRatio, race } from './measure.mjs';

const CPPCHECK = ['--enable=warning,style,portability', '--inconclusive', '--library=windows', '--platform=win64'];
const folder = process.argv[2] ?? path.join(ROOT, 'test/cases/c');

function task(program, args, statuses) {
  return () => {
    const { status, error } = spawnSync(program, [...args, folder], { stdio: 'ignore' });
    if (!statuses.includes(status))
      throw new Error(`${program} could not run: ${error?.message ?? `status ${status}`}`);
  };
}

printMachine();
const [cppcheck, command] = await race(2, [task('cppcheck', CPPCHECK, [0]), task(process.execPath, [COMMAND], [0, 1])]);
printRatio('Cppcheck / win-registry-lint', cppcheck, command, '5 or more on real files');
