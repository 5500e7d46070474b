/** The simulated registry. Importing this puts it behind every koffi that is loaded afterwards. */
import { hookKoffi } from './koffi/hook.js';

export { explore, type Exploration, type ExploredFinding, type ExploreOptions } from './explore/explore.js';
export { describeScenario, type Change, type Fault } from './faults/fault.js';
export { formatFinding, type Finding, type MonitoredRule } from './monitor/findings.js';
export { pretendWindows } from './platform.js';
export * from './registry/index.js';
export { simulate } from './simulate.js';
export type { Simulation, SimulationOptions } from './simulation.js';

hookKoffi();
