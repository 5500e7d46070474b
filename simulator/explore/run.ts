/** One run of the function being explored. */
import { clearTimeout, setImmediate, setTimeout } from 'node:timers';
import { Status } from '../../win32/constants.js';
import { runIn } from '../current.js';
import type { Fault } from '../faults/fault.js';
import { identityOf, type Finding } from '../monitor/findings.js';
import type { Call } from '../registry/index.js';
import { keepEnvironment } from '../routes/conditions.js';
import type { Simulation } from '../simulation.js';
import { subjectOf } from '../subject.js';
import { Trace } from '../trace.js';
import { endingsOfRuns } from './endings.js';
import { LoopWatch } from './loops.js';
import { Opportunities } from './opportunities.js';
import type { SearchOptions } from './options.js';
import { unterminatedRead, type UnterminatedRead } from './terminators.js';

export type Action = (simulation: Simulation) => unknown;

/** Unwinds a program that has asked to exit or has used up its calls. */
class Stop extends Error {
  override readonly name = 'Stop';
}

export class Run {
  readonly opportunities: Opportunities;
  /** For each stale size, the fault that makes it too small. */
  readonly provocations = new Map<string, Fault>();
  findings: readonly Finding[] = [];
  /** Each call, and whether it succeeded. */
  course = '';
  /** The last read of a text that had no terminator. */
  unterminated: UnterminatedRead | undefined;
  returned: unknown;
  thrown: { readonly error: unknown } | undefined;
  /** Why the run was given up before the program had finished. */
  cutShort: string | undefined;
  /** It met a limit or an endless loop, so that it is costly to repeat. */
  ranAway = false;

  /** Once it is `stopped`, nothing that the program does while unwinding counts, and it leaks nothing. */
  #state: 'running' | 'stopped' | 'finished' = 'running';
  #calls = 0;
  #onStop = (): void => undefined;
  readonly #loops: LoopWatch;

  constructor(
    readonly simulation: Simulation,
    private readonly limits: Required<SearchOptions>,
  ) {
    const { registry, injector, monitor, routes } = simulation;
    this.opportunities = new Opportunities(registry);
    this.#loops = new LoopWatch(registry, limits.maxCalls);
    routes.isExplored = true;
    injector.onCall = (call) => this.opportunities.note(call, (fault) => routes.isWorthTrying(call, fault));
    monitor.onFault = (finding, size) => {
      if (!size || this.provocations.has(identityOf(finding))) return;
      const becomes = size === 'bufferSize' ? 'longer' : 'longer-name';
      this.provocations.set(identityOf(finding), { ...this.opportunities.all.at(-1)?.target, becomes });
    };
    registry.intercept((call, proceed) => this.#serve(call, proceed));
    endingsOfRuns.set(simulation, { exit: () => this.#unwind(), crash: (error) => this.#crash(error) });
  }

  async perform(action: Action): Promise<void> {
    const restoreEnvironment = keepEnvironment();
    try {
      await this.#perform(action);
    } finally {
      restoreEnvironment();
    }
  }

  async #perform(action: Action): Promise<void> {
    const { timeout } = this.limits;
    const stopped = new Promise<void>((resolve) => (this.#onStop = resolve));
    const called = this.#call(action);
    const timer = setTimeout(() => {
      this.#giveUp(`its promise was still pending after ${timeout} ms (timeout)`);
    }, timeout);
    await Promise.race([called, stopped]);
    clearTimeout(timer);
    // Callbacks that the function left behind belong to the run too.
    for (let calls = -1; calls !== this.#calls;) {
      calls = this.#calls;
      await this.simulation.routes.idle();
      await new Promise((resolve) => setImmediate(resolve));
    }
    if (this.#state !== 'running') return;
    this.#state = 'finished';
    const { monitor, routes } = this.simulation;
    this.findings = [...monitor.faults, ...monitor.leaks, ...routes.findings];
  }

  async #call(action: Action): Promise<void> {
    // `explore(readSettings)` must not hand the simulation to an optional parameter.
    const args = action.length > 0 ? [this.simulation] : [];
    try {
      this.returned = await runIn(this.simulation, () => Reflect.apply(action, undefined, args) as unknown);
    } catch (error) {
      if (this.#state === 'running') this.thrown = { error };
    }
  }

  #serve(call: Call, proceed: () => number): number {
    if (this.#state === 'finished') {
      const { file, line } = Trace.ofCallTo(this.simulation.registry).caller;
      this.cutShort ??= `it had returned when ${file}:${line} made a call; return a promise that waits for that`;
      return proceed();
    }
    if (this.#calls >= this.limits.maxCalls) this.#giveUp(`it had made ${this.#calls} registry calls (maxCalls)`);
    if (this.#state === 'stopped') this.#unwind();
    this.#calls++;
    const status = proceed();
    this.#note(call, status);
    const endless = this.#loops.note(call, status);
    if (!endless) return status;
    this.simulation.monitor.report(endless);
    this.ranAway = true;
    return this.#unwind();
  }

  #note(call: Call, status: number): void {
    const { registry } = this.simulation;
    const { key, value, index } = subjectOf(call, registry);
    this.course += `${call.name} ${key} ${value ?? index} ${status === Status.ERROR_SUCCESS}\n`;
    if (status !== Status.ERROR_SUCCESS) return;
    this.opportunities.noteSuccess(call);
    this.unterminated = unterminatedRead(call, registry) ?? this.unterminated;
  }

  #crash(error: unknown): void {
    if (this.#state === 'finished') this.cutShort ??= `it had returned when a callback threw ${String(error)}`;
    if (this.#state === 'running') this.thrown = { error };
    this.#stop();
  }

  #giveUp(reason: string): void {
    if (this.#state !== 'running') return;
    this.cutShort = reason;
    this.ranAway = true;
    this.#stop();
  }

  #unwind(): never {
    this.#stop();
    throw new Stop('explore has ended this run.');
  }

  #stop(): void {
    if (this.#state !== 'running') return;
    this.#state = 'stopped';
    this.findings = this.simulation.monitor.faults;
    this.#onStop();
  }
}
