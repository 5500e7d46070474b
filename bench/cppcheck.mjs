// The command against Cppcheck, whole process, on a folder of C and C++: node bench/cppcheck.mjs [FOLDER]
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { COMMAND, ROOT } from '../test/support/project.js';
import { printMachine, printRatio, race } from './measure.mjs';

const CPPCHECK = ['--enable=warning,style,portability', '--inconclusive', '--library=windows', '--platform=win64'];
const folder = process.argv[2] ?? path.join(ROOT, 'test/cases/c');

/** Node does not tell a child's CPU time, but the shell's `times` does: user and system, on its last line. */
const TIMED = '"$@" >/dev/null 2>&1; status=$?; times; exit $status';

function contestant(command, statuses) {
  const cpuTimes = [];
  function run() {
    const { status, error, stdout } = spawnSync('sh', ['-c', TIMED, 'sh', ...command, folder], { encoding: 'utf8' });
    if (!statuses.includes(status))
      throw new Error(`${command[0]} could not run: ${error?.message ?? `status ${status}`}`);
    const [user, system] = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2).map(([, m, s]) => m * 60_000 + s * 1000);
    cpuTimes.push(user + system);
  }
  return { run, cpuTimes };
}

printMachine();
const contestants = [contestant(['cppcheck', ...CPPCHECK], [0]), contestant([process.execPath, COMMAND], [0, 1])];
const elapsed = await race(
  2,
  contestants.map(({ run }) => run),
);
const cpu = contestants.map(({ cpuTimes }) => Math.min(...cpuTimes));
printRatio('Cppcheck / win-registry-lint, elapsed', ...elapsed, '5 or more on real files');
printRatio('Cppcheck / win-registry-lint, CPU', ...cpu, '5 or more on real files');
