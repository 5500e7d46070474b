// Times whole processes: by the clock, in CPU time and in peak memory.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Node does not tell a child's CPU time, but Bash's `times` does: user and system, on its last line. */
const TIMED = '"$@" >/dev/null; status=$?; times; exit $status';
const PEAK = `process.on('exit', () => {
  if (require('node:worker_threads').isMainThread) console.error('peak', process.resourceUsage().maxRSS);
});`;

/** A lint that finds errors has run too. */
function measure({ command, cwd, env }) {
  const start = performance.now();
  const options = { cwd, env: { ...process.env, ...env }, encoding: 'utf8', maxBuffer: 1 << 30 };
  const { status, error, stdout, stderr } = spawnSync('bash', ['-c', TIMED, 'bash', ...command], options);
  const elapsed = performance.now() - start;
  if (status !== 0 && status !== 1) throw new Error(`${command.join(' ')} failed: ${error?.message ?? stderr}`);
  const [user, system] = [...stdout.matchAll(/(\d+)m([\d.,]+)s/g)]
    .slice(-2)
    .map(([, minutes, seconds]) => minutes * 60_000 + seconds.replace(',', '.') * 1000);
  return { elapsed, cpu: user + system, megabytes: /^peak (\d+)$/m.exec(stderr)?.[1] / 1024 };
}

/** The best times and the worst memory of each `{ command, cwd, env }`. They take turns, so a busy moment hurts all alike. */
export function raceProcesses(rounds, contestants) {
  const runs = Array.from({ length: rounds }, () => contestants.map(measure));
  return contestants.map((_, index) => {
    const all = (measured) => runs.map((round) => round[index][measured]);
    return {
      elapsed: Math.min(...all('elapsed')),
      cpu: Math.min(...all('cpu')),
      megabytes: Math.max(...all('megabytes')),
    };
  });
}

/** A command that runs Node and has it tell its peak memory. */
export function nodeWithPeak() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'win-registry-peak-'));
  process.on('exit', () => fs.rmSync(folder, { recursive: true }));
  fs.writeFileSync(path.join(folder, 'peak.cjs'), PEAK);
  return [process.execPath, '--require', path.join(folder, 'peak.cjs')];
}
