/** Loaded by `win-registry-sim` ahead of the script, and of every worker and Node process that the script starts. */
import fs from 'node:fs';
import path from 'node:path';
import { isMainThread, threadId } from 'node:worker_threads';
import { pretendWindows } from '../simulator/platform.js';
import { simulate } from '../simulator/simulate.js';
import type { Simulation } from '../simulator/simulation.js';
import { optionsOf } from './sim-options.js';
import { SESSION_VARIABLE, type Outcome, type Session } from './sim-session.js';

const session = JSON.parse(process.env[SESSION_VARIABLE] ?? 'null') as Session | null;
if (session) join(session);
// A child that was given another environment has no seed, but still must not reach the real registry.
else simulate();

function join(session: Session): void {
  const save = (outcome: Outcome): void => {
    // A process that outlives the command has nobody left to tell.
    if (!fs.existsSync(session.folder)) return;
    fs.writeFileSync(path.join(session.folder, `${process.pid}-${threadId}.json`), JSON.stringify(outcome));
  };
  const isScript = isMainThread && process.ppid === session.commandPid;
  // Every child loads the seeds again.
  const onWarning = ({ message }: Error): unknown => isScript && console.error(`win-registry-sim: ${message}`);
  let simulation: Simulation;
  try {
    simulation = simulate(optionsOf(session));
    for (const seed of session.seeds)
      simulation.registry.importReg(fs.readFileSync(seed), { fileName: seed, onWarning });
  } catch (error) {
    save({ findings: [], usedRegistry: false, problem: (error as Error).message });
    // Node also preloads this in the thread of its module hooks, and hangs if that one exits.
    if (isMainThread) process.exit(2);
    return void simulate();
  }
  if (session.win32) pretendWindows();

  // Faults are saved as they come, because a process that is killed has no last word.
  const { registry, monitor } = simulation;
  let savedFaults: number | undefined;
  registry.intercept((_, proceed) => {
    try {
      return proceed();
    } finally {
      const { faults } = monitor;
      if (faults.length !== savedFaults) save({ findings: faults, usedRegistry: true });
      savedFaults = faults.length;
    }
  });

  afterExitListeners((wasAskedFor) => {
    const findings = wasAskedFor ? [...monitor.faults, ...simulation.injector.unfired] : simulation.findings;
    const outcome = { findings, usedRegistry: savedFaults !== undefined };
    try {
      if (session.exportTo && isScript) fs.writeFileSync(session.exportTo, registry.exportReg());
      save(outcome);
    } catch (error) {
      save({ ...outcome, problem: (error as Error).message });
    }
  });
}

/** The script's own 'exit' listeners may still close keys. A path that calls `process.exit` leaks nothing. */
function afterExitListeners(listener: (wasAskedFor: boolean) => void): void {
  const exit = process.exit.bind(process);
  const emit = process.emit.bind(process) as (event: string, ...args: unknown[]) => boolean;
  let wasAskedFor = false;
  process.exit = (...args) => {
    wasAskedFor = true;
    return exit(...args);
  };
  process.emit = ((event: string, ...args: unknown[]) => {
    try {
      return emit(event, ...args);
    } finally {
      if (event === 'exit') listener(wasAskedFor);
    }
  }) as typeof process.emit;
}
