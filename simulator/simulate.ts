import { makeCurrent } from './current.js';
import { requireHookedKoffi } from './koffi/hook.js';
import { Simulation, type SimulationOptions } from './simulation.js';

/** Starts a fresh simulation. Every registry call made through koffi goes to it, until the next one starts. */
export function simulate(options?: SimulationOptions): Simulation {
  requireHookedKoffi();
  const simulation = new Simulation(options);
  makeCurrent(simulation);
  return simulation;
}
