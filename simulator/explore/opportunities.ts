/** The faults that could have met each call of a run. */
import { changesTo } from '../faults/changes.js';
import { entryOf } from '../faults/entry.js';
import type { Change, Fault, Target } from '../faults/fault.js';
import { Series } from '../faults/series.js';
import type { Call, Registry } from '../registry/index.js';
import { subjectOf } from '../subject.js';

/** The first turns of a loop stand for the rest. */
const VARIED_TURNS = 4;

export interface Opportunity {
  readonly target: Target;
  readonly faults: readonly Fault[];
}

export class Opportunities {
  /** One for each call, in order. */
  readonly all: Opportunity[] = [];
  readonly #counts = new Map<string, number>();
  readonly #series = new Series();
  #probed: string | undefined;

  constructor(private readonly registry: Registry) {}

  /** Told of each call that has succeeded. */
  noteSuccess(call: Call): void {
    if (call.api.operation !== 'enumerate') return;
    this.#series.noteListed(subjectOf(call, this.registry).key, call.text('nameBuffer') ?? '');
  }

  note(call: Call, isWorthTrying: (fault: Fault) => boolean): void {
    const subject = subjectOf(call, this.registry);
    const { key, value } = subject;
    const about = JSON.stringify([key, value, subject.index]).toUpperCase();
    const counted = `${call.name} ${JSON.stringify([key, value]).toUpperCase()}`;
    const nth = (this.#counts.get(counted) ?? 0) + 1;
    this.#counts.set(counted, nth);
    const target = { call: call.name, key, ...(value !== undefined && { value }), nth };

    const faults: Fault[] = [];
    const { operation } = call.api;
    if (key && nth <= VARIED_TURNS && operation !== 'close' && this.#series.isAmongFirst(subject, call.name)) {
      const entry = entryOf(call, subject, this.registry);
      const changes = Object.keys(entry ? changesTo(entry, call, this.registry) : {}) as Change[];
      // The two are one change, which has the second name when it comes after a probe.
      const twin: Change = this.#probed === about && call.has('buffer') ? 'longer' : 'growing';
      const tried = changes.filter((change) => change !== twin && change !== 'another-text');
      faults.push(...tried.map((becomes) => ({ ...target, becomes })));
      faults.push({ ...target, fail: 'ERROR_ACCESS_DENIED' });
    }
    this.#probed = call.has('buffer') ? undefined : about;
    this.all.push({ target, faults: faults.filter(isWorthTrying) });
  }
}
