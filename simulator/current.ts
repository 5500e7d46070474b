/** Which simulation koffi's registry calls go to. */
import { AsyncLocalStorage } from 'node:async_hooks';
import { shared } from './shared.js';
import { Simulation } from './simulation.js';

const state = shared('current', () => ({
  scoped: new AsyncLocalStorage<Simulation>(),
  global: undefined as Simulation | undefined,
}));

/** There is always one, so that no call can fall through to the real registry. */
export function currentSimulation(): Simulation {
  return state.scoped.getStore() ?? (state.global ??= new Simulation());
}

export function makeCurrent(simulation: Simulation): void {
  state.global = simulation;
}

/** Whether the caller is part of a run of `explore`. */
export function isInRun(): boolean {
  return state.scoped.getStore() !== undefined;
}

/** Only `action`, and whatever it starts, sees this simulation. */
export function runIn<T>(simulation: Simulation, action: () => T): T {
  return state.scoped.run(simulation, action);
}
