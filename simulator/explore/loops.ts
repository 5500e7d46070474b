/** Notices a loop that a failing call keeps from ending. */
import { nameIn, Status } from '../../win32/constants.js';
import { createFinding, type Finding } from '../monitor/findings.js';
import type { Call, Registry } from '../registry/index.js';
import { subjectOf } from '../subject.js';
import { Trace } from '../trace.js';

/** More than any program retries on purpose. */
const MOST_REPEATS = 200;

export class LoopWatch {
  #failures = 0;
  #repeats = 0;
  #last = '';

  constructor(
    private readonly registry: Registry,
    private readonly maxCalls: number,
  ) {}

  /** A finding, if this call shows that the program is stuck. */
  note(call: Call, status: number): Finding | undefined {
    if (status === Status.ERROR_SUCCESS) {
      this.#failures = 0;
      return undefined;
    }
    const attempt = JSON.stringify([call.name, status, subjectOf(call, this.registry)]);
    this.#repeats = this.#failures++ > 0 && attempt === this.#last ? this.#repeats + 1 : 1;
    this.#last = attempt;
    // With an index that still rises, the loop may be a counted one that has a long way to go.
    if (this.#repeats < MOST_REPEATS && this.#failures <= this.maxCalls / 2) return undefined;

    const stuck = `This loop does not end: ${call.name} keeps failing with ${nameIn(Status, status) ?? status}.`;
    const trace = Trace.ofCallTo(this.registry);
    if (call.api.operation === 'enumerate') {
      return createFinding('no-broken-enumeration', `${stuck} Leave it on any status that it cannot put right.`, trace);
    }
    // Any other call may be polling for a change.
    const isRetry = status === Status.ERROR_MORE_DATA && this.#repeats === this.#failures;
    return isRetry
      ? createFinding('handle-more-data', `${stuck} Enlarge both the buffer and its size.`, trace)
      : undefined;
  }
}
