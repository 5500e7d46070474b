/** `process.exit` and an uncaught error would end the test runner. During an exploration they end only their run. */
import { currentSimulation } from '../current.js';
import { hostProcess } from '../host.js';
import { shared } from '../shared.js';
import type { Simulation } from '../simulation.js';

export interface Endings {
  exit(): never;
  crash(error: unknown): void;
}

export const endingsOfRuns = shared('endings', () => new WeakMap<Simulation, Endings>());

/** Explorations may overlap, so the last one to finish puts the process back as it was. */
const catchers = shared('catchers', () => ({ count: 0, release: (): void => undefined }), globalThis);

/** Returns the function that stops catching. */
export function catchEndings(): () => void {
  if (catchers.count++ === 0) catchers.release = patchProcess();
  return () => {
    if (--catchers.count === 0) catchers.release();
  };
}

function patchProcess(): () => void {
  const exit = Reflect.get(process, 'exit');
  const emit = Reflect.get(hostProcess, 'emit');
  process.exit = (code) => endingsOfRuns.get(currentSimulation())?.exit() ?? exit.call(process, code);
  // A listener would not do, since the test runner's own would be called too.
  hostProcess.emit = ((event: string, ...args: unknown[]) => {
    const isCrash = event === 'uncaughtException' || event === 'unhandledRejection';
    const endings = isCrash ? endingsOfRuns.get(currentSimulation()) : undefined;
    endings?.crash(args[0]);
    return endings !== undefined || (Reflect.apply(emit, hostProcess, [event, ...args]) as boolean);
  }) as typeof emit;
  return () => {
    process.exit = exit;
    hostProcess.emit = emit;
  };
}
