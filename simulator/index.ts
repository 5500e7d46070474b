/** The simulated registry. Importing this puts it behind child_process, and behind koffi and the add-ons if they come later. */
import { installHooks } from './hooks.js';

export { explore, type Exploration } from './explore/explore.js';
export type { ExploreOptions } from './explore/options.js';
export type { ExploredFinding } from './explore/search.js';
export { describeScenario, type Change, type Fault } from './faults/fault.js';
export { assertNoFindings } from './matchers.js';
export { formatFinding, type Finding, type MonitoredRule } from './monitor/findings.js';
export { pretendWindows } from './platform.js';
export * from './registry/index.js';
export type { Condition } from './routes/conditions.js';
export { simulate } from './simulate.js';
export type { Simulation, SimulationOptions, SuppliedFunctions } from './simulation.js';

installHooks();
