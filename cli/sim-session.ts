/** What `win-registry-sim` and the processes that it starts tell each other. */
import type { Finding } from '../simulator/monitor/findings.js';
import type { SimulationOptions } from '../simulator/simulation.js';

/** The environment variable that holds the `Session`. */
export const SESSION_VARIABLE = 'WIN_REGISTRY_SIM';

export interface Session {
  /** Absolute paths of `.reg` files. */
  readonly seeds: readonly string[];
  readonly exportTo: string | undefined;
  /** Those that flags give. */
  readonly options: SimulationOptions;
  /** A module that exports more options. */
  readonly optionsFile: string | undefined;
  /** By name, the `.reg` file of each remote computer. */
  readonly machines: Readonly<Record<string, string>>;
  readonly win32: boolean;
  /** Each thread of each process keeps its `Outcome` in a file of its own here. */
  readonly folder: string;
  readonly commandPid: number;
}

export interface Outcome {
  readonly findings: readonly Finding[];
  readonly usedRegistry: boolean;
  /** Why the simulator could not do its part. */
  readonly problem?: string;
}
