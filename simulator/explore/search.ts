/** A breadth-first search over faults, so that each finding comes with the fewest faults that show it. */
import { describeScenario, type Fault } from '../faults/fault.js';
import { isDisabled } from '../monitor/comments.js';
import { identityOf, type Finding } from '../monitor/findings.js';
import { Owners } from '../monitor/owners.js';
import type { Condition } from '../routes/conditions.js';
import { Simulation, type SimulationOptions } from '../simulation.js';
import { findingOf } from './crashes.js';
import { Frontier, type Scenario } from './frontier.js';
import type { SearchOptions } from './options.js';
import { followContents, losesData } from './overwrites.js';
import { Run, type Action } from './run.js';
import { holdsText } from './terminators.js';
import { compareLanguages } from './translation.js';

export interface ExploredFinding extends Finding {
  /** The fewest faults that show it. */
  readonly scenario: readonly Fault[];
  /** What was thrown, for the rule `throws`. */
  readonly error?: unknown;
}

/** A search that has been cut short cannot pass, and each further run that is given up takes long. */
const MOST_RUNS_GIVEN_UP = 3;

export class Search {
  runs = 0;
  /** The given faults that have fired in some run. */
  readonly fired = new Set<Fault>();
  readonly #found = new Map<string, ExploredFinding>();
  /** The identities of findings that another run has shown to be harmless. */
  readonly #acquitted = new Set<string>();
  readonly #frontier = new Frontier();
  /** Each is tried once, with the first scenario that it could change. Languages are compared for every scenario. */
  readonly #conditions = new Set<Condition>(['another-language']);
  readonly #owners = new Owners();
  /** A run is watched until the next has ended, in case it is still at work. */
  #previous: { readonly run: Run; readonly faults: readonly Fault[] } | undefined;
  readonly #cutShort = new Set<string>();

  constructor(
    private readonly action: Action,
    private readonly limits: Required<SearchOptions>,
    private readonly options: SimulationOptions,
  ) {}

  get findings(): ExploredFinding[] {
    return [...this.#found].flatMap(([identity, finding]) => (this.#acquitted.has(identity) ? [] : [finding]));
  }

  /** Why some scenarios were not run to their end. */
  get cutShort(): string | undefined {
    return [...this.#cutShort][0];
  }

  async perform(): Promise<void> {
    const { depth, maxRuns } = this.limits;
    this.#frontier.add({ faults: [], from: 0 });
    for (let level = 0; level <= depth; level++) {
      for (const scenario of this.#frontier.take(maxRuns - this.runs)) {
        if (this.runs >= maxRuns) this.#cutShort.add(describeLimit(maxRuns, level));
        if (this.runs >= maxRuns || this.#cutShort.size >= MOST_RUNS_GIVEN_UP) return;
        const run = await this.#run(scenario.faults);
        requireProgress(run, level === 0);
        await this.#collect(run, scenario.faults);
        this.#frontier.note(scenario.faults, run.course, run.ranAway);
        if (!run.ranAway && level < depth) await this.#extend(run, scenario);
      }
    }
  }

  /** Adds each fault that could have met a call of this run. */
  async #extend(run: Run, { faults, from }: Scenario): Promise<void> {
    await this.#translate(run, faults);
    for (const condition of run.simulation.routes.relevant) {
      if (!this.#conditions.has(condition)) this.#frontier.add({ faults: [...faults, { condition }], from });
      this.#conditions.add(condition);
    }
    for (const [index, opportunity] of run.opportunities.all.entries()) {
      if (index < from) continue;
      for (const fault of opportunity.faults) this.#frontier.add({ faults: [...faults, fault], from: index + 1 });
    }
  }

  async #run(faults: readonly Fault[], prepare?: (simulation: Simulation) => void): Promise<Run> {
    const given = this.options.faults ?? [];
    const simulation = new Simulation({ ...this.options, faults: [...given, ...faults] });
    simulation.monitor.owners = this.#owners;
    prepare?.(simulation);
    const run = new Run(simulation, this.limits);
    await run.perform(this.action);
    this.runs++;

    for (const watched of [this.#previous, (this.#previous = { run, faults })]) {
      if (!watched?.run.cutShort) continue;
      this.#cutShort.add(
        `When ${describeScenario(watched.faults)}, the function did not finish: ${watched.run.cutShort}.`,
      );
    }
    for (const { fault, fired } of simulation.injector.injections) if (fired) this.fired.add(fault);
    for (const identity of simulation.monitor.repaired) this.#acquitted.add(identity);
    return run;
  }

  async #collect(run: Run, scenario: readonly Fault[]): Promise<void> {
    const { thrown } = run;
    const crashes = thrown && this.limits.isBug(thrown.error) ? [{ ...findingOf(thrown.error), ...thrown }] : [];
    for (const finding of [...run.findings, ...crashes.filter((crash) => !isDisabled(crash))]) {
      const identity = identityOf(finding);
      if (this.#found.has(identity)) continue;
      this.#found.set(identity, { ...finding, scenario });
      await this.#crossCheck(run, scenario, identity);
    }
    await this.#checkTerminator(run, scenario);
  }

  /** The program must return a text that lacks its terminator as it returns one that has it. */
  async #checkTerminator({ unterminated, returned }: Run, scenario: readonly Fault[]): Promise<void> {
    if (!unterminated || this.#found.has(identityOf(unterminated.finding))) return;
    const { text, finding } = unterminated;
    if (holdsText(returned, text) || !holdsText(returned, text.slice(0, -1)) || isDisabled(finding)) return;
    const control = await this.#run(scenario.filter(({ becomes }) => becomes !== 'unterminated'));
    if (holdsText(control.returned, text)) this.#found.set(identityOf(finding), { ...finding, scenario });
  }

  /** Repeats a run on a Windows in another language. */
  async #translate(run: Run, faults: readonly Fault[]): Promise<void> {
    const scenario = [...faults, { condition: 'another-language' } as const];
    const finding = await compareLanguages(run, async (language) => {
      if (language === 'same') return this.#run(faults);
      const translated = await this.#run(scenario);
      await this.#collect(translated, scenario);
      return translated;
    });
    if (finding && !isDisabled(finding) && !this.#found.has(identityOf(finding)))
      this.#found.set(identityOf(finding), { ...finding, scenario });
  }

  /** Makes the runs that could show a finding to be harmless. */
  async #crossCheck(run: Run, scenario: readonly Fault[], identity: string): Promise<void> {
    // Only a value that does not fit shows whether a retry puts a stale size right.
    const provocation = run.provocations.get(identity);
    if (provocation) await this.#run([...scenario, provocation]);

    const value = run.simulation.monitor.overwritten.get(identity);
    if (!value) return;
    const isLost = await losesData(value, scenario, async (faults) => {
      let contents = {};
      await this.#run(faults, ({ registry }) => (contents = followContents(registry, value)));
      return contents;
    });
    if (!isLost) this.#acquitted.add(identity);
  }
}

function describeLimit(maxRuns: number, depthReached: number): string {
  const lower = depthReached > 1 ? `, or pass \`depth: ${depthReached - 1}\`, which it has covered` : '';
  return `It stopped after ${maxRuns} runs. Raise maxRuns${lower}.`;
}

/** An exploration that never reached the registry would find nothing, and look like a pass. */
function requireProgress({ opportunities, findings, thrown, cutShort }: Run, isFirst: boolean): void {
  const error = thrown?.error;
  if (/^(NotSimulated|WouldBlock)Error$/.test(String(Reflect.get(Object(error) as object, 'name')))) throw error;
  if (!isFirst || cutShort || opportunities.all.length + findings.length > 0) return;
  if (thrown) throw error;
  throw new Error(
    'The function made no registry call. If it tests process.platform, call pretendWindows() first. ' +
      'If it takes a callback, return a promise that waits for it.',
  );
}
