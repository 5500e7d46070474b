// What the benchmarks share. Every figure is a ratio of times taken in turn in one run.
import os from 'node:os';

/** The best time of each task in milliseconds. They take turns, so that a busy moment hurts them alike. */
export async function race(rounds, tasks) {
  const best = tasks.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      const start = performance.now();
      await task();
      best[index] = Math.min(best[index], performance.now() - start);
    }
  }
  return best;
}

export function printMachine() {
  console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model.trim()}`);
}

export function printRatio(label, time, baseline, target) {
  const times = `${time.toFixed(0)} ms / ${baseline.toFixed(0)} ms`;
  console.log(`${label.padEnd(58)} ${(time / baseline).toFixed(2).padStart(6)}x  (${times}; target ${target})`);
}
