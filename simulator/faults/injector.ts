/** Makes injected faults happen. */
import { isDisabled } from '../monitor/comments.js';
import { createFinding, type Finding } from '../monitor/findings.js';
import type { Call, Registry } from '../registry/index.js';
import type { Condition } from '../routes/conditions.js';
import { subjectOf } from '../subject.js';
import { Trace } from '../trace.js';
import { changesTo } from './changes.js';
import { entryOf } from './entry.js';
import { matches, statusOf, validateFault, type Fault } from './fault.js';

interface Injection {
  readonly fault: Fault;
  readonly trace: Trace;
  fired: boolean;
}

interface Armed {
  readonly injection: Injection;
  matched: number;
  spent: boolean;
}

export class Injector {
  /** Since the last checkpoint, with those that have been taken away again. */
  injections: readonly Injection[] = [];
  #armed: readonly Armed[] = [];
  /** Sees each call that a fault could meet, with the registry as that fault would find it. */
  onCall: ((call: Call) => void) | undefined;

  constructor(private readonly registry: Registry) {
    registry.intercept((call, proceed) => this.#apply(call) ?? proceed());
  }

  add(faults: readonly Fault[]): () => void {
    faults.forEach(validateFault);
    const added = faults.map((fault) => ({ fault, trace: Trace.capture(), fired: false }));
    this.injections = [...this.injections, ...added];
    this.#armed = [...this.#armed, ...added.map((injection) => ({ injection, matched: 0, spent: false }))];
    return () => {
      this.#armed = this.#armed.filter(({ injection }) => !added.includes(injection));
    };
  }

  /** Asked by whatever the condition would change, so that asking fires it. */
  holds(condition: Condition): boolean {
    const matching = this.#armed.filter(({ injection }) => injection.fault.condition === condition);
    for (const { injection } of matching) injection.fired = true;
    return matching.length > 0;
  }

  /** A test whose fault never fired has not tested what it meant to. */
  get unfired(): Finding[] {
    return this.injections
      .flatMap(({ fault, trace, fired }) => (fired ? [] : unfiredFinding(fault, trace)))
      .filter((finding) => !isDisabled(finding));
  }

  /** Returns a function that arms the faults as they are now. Until then, they need not fire. */
  checkpoint(): () => void {
    const { injections } = this;
    const saved = this.#armed.map((armed) => ({ ...armed }));
    this.injections = [];
    return () => {
      this.injections = injections;
      this.#armed = saved.map((armed) => ({ ...armed }));
    };
  }

  /** The status with which the call must fail, if any. */
  #apply(call: Call): number | undefined {
    this.onCall?.(call);
    if (this.#armed.length === 0) return undefined;
    const subject = subjectOf(call, this.registry);
    let status: number | undefined;
    for (const armed of this.#armed) {
      const { injection } = armed;
      const { fault } = injection;
      if (armed.spent || fault.condition !== undefined || !matches(fault, call, subject)) continue;
      armed.matched++;
      if (fault.nth !== undefined && fault.nth !== armed.matched) continue;
      if (fault.fail !== undefined) {
        status ??= statusOf(fault.fail);
        injection.fired = true;
        continue;
      }
      const entry = entryOf(call, subject, this.registry);
      const change = entry && changesTo(entry, call, this.registry)[fault.becomes];
      armed.spent = change !== undefined;
      injection.fired ||= armed.spent;
      change?.();
    }
    // Windows leaves NULL in the cell of an open that failed.
    if (status !== undefined) call.setHandle(0);
    return status;
  }
}

export function unfiredFinding(fault: Fault, trace: Trace): Finding {
  const unless = fault.becomes ? ', or the change would have made no difference to any that did' : '';
  const message = `The fault ${JSON.stringify(fault)} never fired: no call matched it${unless}. Check the spelling of its names.`;
  return createFinding('unfired-fault', message, trace);
}
