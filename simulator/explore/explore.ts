/** A breadth-first search over faults, so that each finding comes with the fewest faults that show it. */
import { currentSimulation } from '../current.js';
import type { Fault } from '../faults/fault.js';
import { requireHookedKoffi } from '../koffi/hook.js';
import { createFinding, identityOf, type Finding } from '../monitor/findings.js';
import { registryFrom, type Simulation, type SimulationOptions } from '../simulation.js';
import { Trace } from '../trace.js';
import { catchExits, runOnce, type Run } from './run.js';

export interface ExploreOptions extends SimulationOptions {
  /** By default, on when there is no seed. */
  readonly improvise?: boolean;
  /** The most faults in one scenario. Default 2. */
  readonly depth?: number;
  /** Default 2,000. */
  readonly maxRuns?: number;
  /** The most registry calls in one run. Default 10,000. */
  readonly maxCalls?: number;
  /** Which of the errors that the function throws are findings. By default, failed assertions. */
  readonly isBug?: (error: unknown) => boolean;
}

export interface ExploredFinding extends Omit<Finding, 'rule'> {
  /** `throws` is an error for which `isBug` holds. */
  readonly rule: Finding['rule'] | 'throws';
  /** The fewest faults that show it. */
  readonly scenario: readonly Fault[];
  readonly error?: unknown;
}

export interface Exploration {
  readonly findings: readonly ExploredFinding[];
  readonly runs: number;
  /** False when `maxRuns` or `maxCalls` cut the search short. */
  readonly complete: boolean;
}

interface Scenario {
  readonly faults: readonly Fault[];
  /** The calls before this one have been varied already. */
  readonly from: number;
}

/** Runs `action` again and again, each time on a fresh registry that differs from the seed in some way. */
export async function explore(
  action: (simulation: Simulation) => unknown,
  options: ExploreOptions = {},
): Promise<Exploration> {
  const { depth = 2, maxRuns = 2000, maxCalls = 10_000, isBug = isFailedAssertion, faults: given = [] } = options;
  if (typeof action !== 'function') throw new TypeError('explore takes the function to run, not its result.');
  requireCount('depth', depth, 0);
  requireCount('maxRuns', maxRuns, 1);
  requireCount('maxCalls', maxCalls, 1);
  requireHookedKoffi();

  const seed = options.seed === undefined ? currentSimulation().registry.clone() : registryFrom(options.seed);
  const improvise = options.improvise ?? options.seed === undefined;
  const found = new Map<string, ExploredFinding>();
  const repaired = new Set<string>();
  let runs = 0;
  let complete = true;

  async function run(faults: readonly Fault[]): Promise<Run> {
    const result = await runOnce(action, { ...options, seed, improvise, faults: [...given, ...faults] }, maxCalls);
    runs++;
    complete &&= !result.cutShort;
    result.repaired.forEach((identity) => repaired.add(identity));
    return result;
  }

  const releaseExits = catchExits();
  try {
    const queue: Scenario[] = [{ faults: [], from: 0 }];
    for (const { faults, from } of queue) {
      if (runs >= maxRuns) complete = false;
      if (runs >= maxRuns) break;
      const result = await run(faults);
      requireProgress(result, runs === 1);

      for (const finding of [...result.findings, ...thrownBy(result, isBug)]) {
        const identity = identityOf(finding);
        if (found.has(identity)) continue;
        found.set(identity, { ...finding, scenario: faults });
        // Only a value that does not fit shows whether a retry puts a stale size right.
        const provocation = result.provocations.get(identity);
        if (provocation) await run([...faults, provocation]);
      }
      if (faults.length === depth) continue;
      for (const [index, opportunity] of result.opportunities.entries()) {
        if (index < from || queue.length > maxRuns) continue;
        queue.push(...opportunity.faults.map((fault) => ({ faults: [...faults, fault], from: index + 1 })));
      }
    }
  } finally {
    releaseExits();
  }
  return {
    findings: [...found].flatMap(([identity, finding]) => (repaired.has(identity) ? [] : [finding])),
    runs,
    complete,
  };
}

function requireCount(name: string, count: number, least: number): void {
  if (!Number.isInteger(count) || count < least)
    throw new RangeError(`${name} must be a whole number from ${least}, not ${count}.`);
}

/** An exploration that never reached the registry would find nothing, and look like a pass. */
function requireProgress({ opportunities, thrown }: Run, isFirst: boolean): void {
  const error = thrown?.error;
  if (error instanceof Error && /^(NotSimulated|WouldBlock)Error$/.test(error.name)) throw error;
  if (!isFirst || opportunities.length > 0) return;
  if (thrown) throw error;
  throw new Error('The function made no registry call. If it tests process.platform, call pretendWindows() first.');
}

function isFailedAssertion(error: unknown): boolean {
  return (
    typeof error === 'object' &&
    error !== null &&
    (Reflect.get(error, 'name') === 'AssertionError' || 'matcherResult' in error)
  );
}

function thrownBy({ thrown }: Run, isBug: (error: unknown) => boolean): Omit<ExploredFinding, 'scenario'>[] {
  if (!thrown || !isBug(thrown.error)) return [];
  const { error } = thrown;
  const trace = new Trace(Object(error) as { stack?: string });
  const frame = trace.frames.find(({ file }) => !file.includes('node_modules'));
  return [{ ...createFinding('throws', String(error).replace(/\s*\n\s*/g, ' '), trace, frame), error }];
}
