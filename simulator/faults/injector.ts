/** Makes injected faults happen. */
import type { Call, Registry } from '../registry/index.js';
import { subjectOf } from '../subject.js';
import { changesTo } from './changes.js';
import { entryOf } from './entry.js';
import { matches, statusOf, validateFault, type Fault } from './fault.js';

export interface Armed {
  readonly fault: Fault;
  matched: number;
  spent: boolean;
}

export class Injector {
  armed: readonly Armed[] = [];
  /** Sees each call that a fault could meet, with the registry as that fault would find it. */
  onCall: ((call: Call) => void) | undefined;

  constructor(private readonly registry: Registry) {
    registry.intercept((call, proceed) => this.#apply(call) ?? proceed());
  }

  add(faults: readonly Fault[]): () => void {
    faults.forEach(validateFault);
    const added = faults.map((fault) => ({ fault, matched: 0, spent: false }));
    this.armed = [...this.armed, ...added];
    return () => {
      this.armed = this.armed.filter((armed) => !added.includes(armed));
    };
  }

  /** The status with which the call must fail, if any. */
  #apply(call: Call): number | undefined {
    this.onCall?.(call);
    if (this.armed.length === 0) return undefined;
    const subject = subjectOf(call, this.registry);
    let status: number | undefined;
    for (const armed of this.armed) {
      const { fault } = armed;
      if (armed.spent || !matches(fault, call, subject)) continue;
      armed.matched++;
      if (fault.nth !== undefined && fault.nth !== armed.matched) continue;
      if (fault.fail !== undefined) {
        status ??= statusOf(fault.fail);
        continue;
      }
      const entry = entryOf(call, subject, this.registry);
      const change = entry && changesTo(entry, call, this.registry)[fault.becomes];
      armed.spent = change !== undefined;
      change?.();
    }
    // Windows leaves NULL in the cell of an open that failed.
    if (status !== undefined) call.setHandle(0);
    return status;
  }
}
