import { isInRun, makeCurrent } from './current.js';
import { requireHooks } from './hooks.js';
import { Simulation, type SimulationOptions } from './simulation.js';

/** Starts a fresh simulation. Every registry call made through koffi goes to it, until the next one starts. */
export function simulate(options?: SimulationOptions): Simulation {
  requireHooks();
  if (isInRun()) throw new Error('Each run of explore has a simulation of its own. Pass the options to explore.');
  const simulation = new Simulation(options);
  makeCurrent(simulation);
  return simulation;
}
