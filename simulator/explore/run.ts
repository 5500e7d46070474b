/** One run of the function being explored. */
import { currentSimulation, runIn } from '../current.js';
import type { Fault } from '../faults/fault.js';
import { createFinding, identityOf, type Finding } from '../monitor/findings.js';
import { shared } from '../shared.js';
import { Simulation, type SimulationOptions } from '../simulation.js';
import { Trace } from '../trace.js';
import { Opportunities, type Opportunity } from './opportunities.js';

export interface Run {
  readonly findings: readonly Finding[];
  readonly opportunities: readonly Opportunity[];
  /** For each stale size, the fault that makes it too small. */
  readonly provocations: ReadonlyMap<string, Fault>;
  readonly repaired: ReadonlySet<string>;
  readonly thrown?: { readonly error: unknown };
  /** It was stopped at the limit on calls. */
  readonly cutShort: boolean;
}

/** Unwinds a program that has asked to exit or has used up its calls. */
class Stop extends Error {
  override readonly name = 'Stop';
}

/** How each run in progress ends when its program calls `process.exit`. */
const exits = shared('exits', () => new WeakMap<Simulation, () => never>());

/** Returns the function that gives `process.exit` back. */
export function catchExits(): () => void {
  const exit = Reflect.get(process, 'exit');
  process.exit = (code) => exits.get(currentSimulation())?.() ?? exit.call(process, code);
  return () => void (process.exit = exit);
}

export async function runOnce(
  action: (simulation: Simulation) => unknown,
  options: SimulationOptions,
  maxCalls: number,
): Promise<Run> {
  const simulation = new Simulation(options);
  const { registry, monitor } = simulation;
  const opportunities = new Opportunities(registry);
  simulation.injector.onCall = (call) => opportunities.note(call);
  const provocations = new Map<string, Fault>();
  /** Set once the program has been stopped: nothing that it does while unwinding counts, and it leaks nothing. */
  let stopped: Pick<Run, 'findings' | 'cutShort'> | undefined;
  const stop = (cutShort: boolean, ...more: Finding[]): never => {
    stopped ??= { findings: [...monitor.faults, ...more], cutShort };
    throw new Stop('explore has ended this run.');
  };

  exits.set(simulation, () => stop(false));
  monitor.onFault = (finding, size) => {
    if (!size) return;
    const target = opportunities.all.at(-1)?.target;
    const becomes = size === 'bufferSize' ? 'longer' : 'longer-name';
    if (!provocations.has(identityOf(finding))) provocations.set(identityOf(finding), { ...target, becomes });
  };
  let calls = 0;
  let failuresInARow = 0;
  registry.intercept((call, proceed) => {
    if (stopped) stop(stopped.cutShort);
    if (calls++ >= maxCalls) {
      const isStuck = call.api.operation === 'enumerate' && failuresInARow > maxCalls / 2;
      const message = `This loop does not end: ${call.name} has failed ${failuresInARow} times in a row. Leave it on any status that it cannot put right.`;
      stop(!isStuck, ...(isStuck ? [createFinding('no-broken-enumeration', message, Trace.ofCallTo(registry))] : []));
    }
    const status = proceed();
    failuresInARow = status === 0 ? 0 : failuresInARow + 1;
    return status;
  });

  let thrown: Run['thrown'];
  try {
    // `explore(readSettings)` must not hand the simulation to an optional parameter.
    await runIn(simulation, () => Reflect.apply(action, undefined, action.length > 0 ? [simulation] : []) as unknown);
  } catch (error) {
    if (!stopped) thrown = { error };
  }
  const { findings, cutShort } = stopped ?? { findings: simulation.findings, cutShort: false };
  return { findings, cutShort, thrown, provocations, opportunities: opportunities.all, repaired: monitor.repaired };
}
