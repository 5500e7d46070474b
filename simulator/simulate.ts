import { makeCurrent } from './current.js';
import { requireHooks } from './hooks.js';
import { Simulation, type SimulationOptions } from './simulation.js';

/** Starts a fresh simulation. Every registry call made through koffi goes to it, until the next one starts. */
export function simulate(options?: SimulationOptions): Simulation {
  requireHooks();
  const simulation = new Simulation(options);
  makeCurrent(simulation);
  return simulation;
}
