import { checkOptions, FUNCTION, type OptionType, type OptionTypes } from '../options.js';
import { SIMULATION_OPTIONS, type SimulationOptions } from '../simulation.js';
import { isCrash } from './crashes.js';

export interface SearchOptions {
  /** The most faults in one scenario. Default: 2. */
  readonly depth?: number;
  /** Default: 2,000. */
  readonly maxRuns?: number;
  /** The most registry calls in one run. Default: 10,000. */
  readonly maxCalls?: number;
  /** How long to wait for the promise of one run, in milliseconds. Default: 3,000. */
  readonly timeout?: number;
  /** Which of the errors that the function throws are findings. By default, failed assertions and crashes. */
  readonly isBug?: (error: unknown) => boolean;
}

export interface ExploreOptions extends SimulationOptions, SearchOptions {
  /** By default, on when there is no seed. */
  readonly improvise?: boolean;
}

function countFrom(least: number): OptionType {
  return {
    wanted: `a whole number from ${least}`,
    accepts: (value) => Number.isInteger(value) && Number(value) >= least,
  };
}

const SEARCH_OPTIONS: OptionTypes<SearchOptions> = {
  depth: countFrom(0),
  maxRuns: countFrom(1),
  maxCalls: countFrom(1),
  timeout: countFrom(1),
  isBug: FUNCTION,
};

/** Checks the options, and parts those of the search from those of each simulation. */
export function splitOptions(options: ExploreOptions): [Required<SearchOptions>, SimulationOptions] {
  checkOptions('explore', options, { ...SIMULATION_OPTIONS, ...SEARCH_OPTIONS });
  const { depth = 2, maxRuns = 2000, maxCalls = 10_000, timeout = 3000, isBug = isCrash, ...rest } = options;
  return [{ depth, maxRuns, maxCalls, timeout, isBug }, rest];
}
