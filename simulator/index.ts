/** The simulated registry. Importing this puts it behind every koffi that is loaded afterwards. */
import { installHooks } from './hooks.js';

export { explore, type Exploration } from './explore/explore.js';
export type { ExploreOptions } from './explore/options.js';
export type { ExploredFinding } from './explore/search.js';
export { describeScenario, type Change, type Fault } from './faults/fault.js';
export { assertNoFindings } from './matchers.js';
export { formatFinding, type Finding, type MonitoredRule } from './monitor/findings.js';
export { pretendWindows } from './platform.js';
export * from './registry/index.js';
export { simulate } from './simulate.js';
export type { Simulation, SimulationOptions, SuppliedFunctions } from './simulation.js';

installHooks();
