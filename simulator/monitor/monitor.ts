/** Watches every call to a registry, and reports faults under the names of the ESLint rules. */
import { Status } from '../../win32/constants.js';
import type { Call, Registry } from '../registry/index.js';
import { subjectOf, type Subject } from '../subject.js';
import { Trace } from '../trace.js';
import { findInvalidArgument } from './arguments.js';
import { findOverrun } from './bounds.js';
import { isDisabled } from './comments.js';
import { EnumerationWatch } from './enumerations.js';
import { createFinding, identityOf, type Finding } from './findings.js';
import { KeyWatch } from './keys.js';
import { Owners } from './owners.js';
import { SizeWatch } from './sizes.js';
import { ValueWatch } from './values.js';
import type { Report, Visit } from './visit.js';
import { WriteWatch } from './writes.js';

export class Monitor {
  /** Told of each fault every time that it happens. */
  onFault: Report | undefined;
  readonly #findings = new Map<string, Finding>();
  /** By finding and stack, whether a comment switches it off. A loop need not read the source again. */
  readonly #disabled = new Map<string, boolean>();
  readonly #registry: Registry;
  readonly #keys: KeyWatch;
  readonly #sizes: SizeWatch;
  readonly #values: ValueWatch;
  readonly #writes: WriteWatch;
  readonly #enumerations: EnumerationWatch;

  constructor(registry: Registry, pedantic: boolean) {
    this.#registry = registry;
    this.#keys = new KeyWatch(registry, this.report, new Owners());
    this.#sizes = new SizeWatch(pedantic, this.report);
    this.#values = new ValueWatch(this.report);
    this.#writes = new WriteWatch(this.report);
    this.#enumerations = new EnumerationWatch(registry, this.report);
    registry.intercept((call, proceed) => this.#watch(call, proceed));
  }

  /** What has gone wrong so far, apart from keys that are still open. */
  get faults(): Finding[] {
    return [...this.#findings].flatMap(([identity, finding]) => (this.repaired.has(identity) ? [] : [finding]));
  }

  /** The keys that are leaked if the program ends now, one for each of the user's lines that gets them. */
  get leaks(): Finding[] {
    const leaks = this.#keys.leaks().filter((finding) => !this.#isDisabled(finding));
    return [...new Map(leaks.map((finding) => [identityOf(finding), finding])).values()];
  }

  /** The identities of stale sizes that a retry put right. */
  get repaired(): ReadonlySet<string> {
    return this.#sizes.repaired;
  }

  /** By the identity of its finding, each value that was overwritten after it could not be read. */
  get overwritten(): ReadonlyMap<string, Subject> {
    return this.#values.overwritten;
  }

  /** The runs of an exploration share what they have learnt of the program's helpers. */
  set owners(owners: Owners) {
    this.#keys.owners = owners;
  }

  closeHandle(handle: number): boolean {
    return this.#keys.closeHandle(handle, Trace.capture());
  }

  /** The key is no leak if it stays open. */
  forgetOpenKey(handle: number): void {
    this.#keys.forgetOpenKey(handle);
  }

  forgetOpenKeys(): void {
    this.#keys.forgetOpenKeys();
  }

  forgetFaults(): void {
    this.#findings.clear();
    this.#sizes.repaired.clear();
    this.#values.forget();
    this.#enumerations.forget();
  }

  readonly report: Report = (finding, size) => {
    const identity = identityOf(finding);
    if (!this.#findings.has(identity) && !this.#isDisabled(finding)) this.#findings.set(identity, finding);
    this.onFault?.(finding, size);
  };

  #isDisabled(finding: Finding): boolean {
    const way = JSON.stringify([identityOf(finding), finding.stack]);
    const disabled = this.#disabled.get(way) ?? isDisabled(finding);
    this.#disabled.set(way, disabled);
    return disabled;
  }

  #watch(call: Call, proceed: () => number): number {
    const visit: Visit = { call, subject: subjectOf(call, this.#registry), trace: Trace.ofCallTo(this.#registry) };
    this.#keys.before(visit);
    const refuse = (message: string): number => {
      this.report(createFinding('no-wrong-size', message, visit.trace));
      return Status.ERROR_NOACCESS;
    };
    const overrun = findOverrun(call);
    if (overrun) return refuse(overrun);

    const offers = this.#sizes.offersOf(visit);
    let status: number = Status.ERROR_NOACCESS;
    let overran = false;
    try {
      if (!this.#sizes.mustRefuse(visit, offers)) status = proceed();
    } catch (error) {
      if (!(error instanceof Error && error.name === 'OverrunError')) throw error;
      overran = offers.some(({ size, capacity = size }) => size > capacity);
      if (!overran) return refuse(error.message);
    }
    this.#sizes.after(visit, offers, status, overran);
    for (const watch of [this.#keys, this.#values, this.#writes, this.#enumerations]) watch.after(visit, status);
    const invalid = findInvalidArgument(call, status);
    if (invalid) this.report(createFinding('no-invalid-argument', invalid, visit.trace, this.#keys.askerOf(visit)));
    return status;
  }
}
