import { currentSimulation } from '../current.js';
import { unfiredFinding } from '../faults/injector.js';
import { requireHooks } from '../hooks.js';
import { isDisabled } from '../monitor/comments.js';
import { pickOptions } from '../options.js';
import { registryFrom, SIMULATION_OPTIONS, type SimulationOptions } from '../simulation.js';
import { Trace } from '../trace.js';
import { catchEndings } from './endings.js';
import { splitOptions, type ExploreOptions } from './options.js';
import type { Action } from './run.js';
import { Search, type ExploredFinding } from './search.js';

export interface Exploration {
  readonly findings: readonly ExploredFinding[];
  readonly runs: number;
  /** False when a limit cut the search short, so that it may have missed something. */
  readonly complete: boolean;
  /** Says which limit, when the search is not complete. */
  readonly cutShort?: string;
}

/** Runs `action` again and again, each time on a fresh registry that differs from the seed in some way. */
export async function explore(action: Action, options: ExploreOptions = {}): Promise<Exploration> {
  if (typeof action !== 'function') throw new TypeError('explore takes the function to run, not its result.');
  const [limits, given] = splitOptions(options);
  requireHooks();
  const trace = Trace.capture();
  const search = new Search(action, limits, optionsForRuns(given));
  const release = catchEndings();
  try {
    await search.perform();
  } finally {
    release();
  }
  const unfired = (given.faults ?? [])
    .filter((fault) => !search.fired.has(fault))
    .map((fault) => ({ ...unfiredFinding(fault, trace), scenario: [] }))
    .filter((finding) => !isDisabled(finding));
  const { findings, runs, cutShort } = search;
  return { findings: [...findings, ...unfired], runs, complete: !cutShort, ...(cutShort && { cutShort }) };
}

/** What is not given is taken from the current simulation. */
function optionsForRuns(given: SimulationOptions): SimulationOptions {
  const current = currentSimulation();
  const options = { ...current.inheritedOptions, ...pickOptions(given, SIMULATION_OPTIONS) };
  return {
    ...options,
    seed: registryFrom(given.seed === undefined ? { ...given, seed: current.registry } : options),
    improvise: given.improvise ?? given.seed === undefined,
    functions: { ...current.inheritedOptions.functions, ...given.functions },
    // The seed has these now, and each run gets copies with its copy of the seed.
    machines: undefined,
    device: undefined,
  };
}
