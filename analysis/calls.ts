/** A registry call at three levels: as made on one path, as it turned out, and over all paths. */
import type { ApiFunction, Role } from '../win32/api.js';
import { Status } from '../win32/constants.js';
import type { CallShape, Outcome } from '../win32/outcomes.js';
import type { Evidence, Fault, Finding } from './findings.js';
import type { Loop } from './flow/graph.js';
import type { Site } from './form/program.js';
import type { Frame } from './interpret/cursor.js';
import type { DeclaredType } from './machine.js';
import type { Trail } from './state/state.js';
import { isNullPointer, type Native, type Pointer, type Unknown, type Value } from './state/values.js';

/** A size argument with its buffer, as the call received them. */
export interface Sized {
  readonly role: Role;
  readonly bufferRole: Role;
  /** Absent when the size is passed by value, or is no pointer. */
  readonly cell: Pointer | undefined;
  readonly size: Value;
  /** Absent when it is NULL. */
  readonly buffer: Pointer | undefined;
  /** Bytes per counted item. */
  readonly unit: number;
  /** The earlier call whose answer is still in the cell. */
  readonly writer: RegistryCall | undefined;
  /** What the program itself last put in the cell. */
  readonly given: Value;
}

/** A call as it is made on one path. */
export class Request implements CallShape {
  readonly api: ApiFunction;
  /** The role of each argument. */
  readonly roles: readonly Role[];
  sizes: readonly Sized[] = [];
  /** What the call reads: its key, subkey, name and index. */
  subject: ReadonlyMap<Role, Value> = new Map();
  namesFit = false;
  /** A wrapper is asked for an entry that the path has listed, written or found. */
  isKnownToExist = false;
  /** Only a race or a damaged Windows makes it fail. */
  rarelyFails = false;
  /** The data is a DWORD or QWORD, whose size never changes. */
  readsScalar = false;
  /** The roles whose argument is present and not NULL. */
  readonly present = new Set<Role>();
  /** The arguments in which a check has found a fault on this path. Later checks leave them alone. */
  faulty: readonly Role[] = [];

  constructor(
    readonly native: Native,
    readonly args: readonly (Value | undefined)[],
    readonly argumentSites: readonly (Site | undefined)[],
    readonly summary: CallSummary,
    readonly frame: Frame,
    readonly loop: Loop | undefined,
  ) {
    this.api = native.api;
    this.roles = this.api.parameters.map(({ role }) => role);
  }

  get site(): Site {
    return this.summary.site;
  }

  get width(): 1 | 2 {
    return this.native.width ?? 2;
  }

  /** Who closes the key that the call opens. */
  get ownership(): ApiFunction['ownership'] {
    return this.declaredType('newKey')?.ownership ?? this.api.ownership;
  }

  declaredType(role: Role): DeclaredType | undefined {
    return this.itemFor(role, this.native.binding?.parameters);
  }

  has(role: Role): boolean {
    return this.present.has(role);
  }

  argument(role: Role): Value | undefined {
    return this.itemFor(role, this.args);
  }

  siteOf(role: Role): Site | undefined {
    return this.itemFor(role, this.argumentSites);
  }

  sized(bufferRole: Role): Sized | undefined {
    return this.sizes.find((sized) => sized.bufferRole === bufferRole);
  }

  positionOf(role: Role): number {
    const first = this.roles.indexOf(role);
    // RegQueryInfoKey has two counts.
    if (role !== 'count' || first < 0 || !isNullPointer(this.args[first])) return first;
    const last = this.roles.lastIndexOf(role);
    return isNullPointer(this.args[last]) ? first : last;
  }

  private itemFor<Item>(role: Role, items: readonly Item[] | undefined): Item | undefined {
    const position = this.positionOf(role);
    return position < 0 ? undefined : items?.[position];
  }
}

/** One outcome of a request. It does not change once it is made: what a path learns of it lives in that path's state. */
export class RegistryCall {
  readonly outputs = new Map<Role, Unknown>();
  /** The code, whatever form the program receives it in. */
  status: Value | undefined = undefined;
  /** The key that it opened. */
  key: Unknown | undefined = undefined;
  /** The variable that a failed open should have filled holds garbage. */
  keyNeverSet = false;
  /** Scratch space for a walk over a state. */
  visit = 0;

  constructor(
    readonly request: Request,
    readonly outcome: Outcome,
  ) {}

  get summary(): CallSummary {
    return this.request.summary;
  }
}

export function isFailure(call: RegistryCall | undefined): boolean {
  return call !== undefined && call.outcome !== 'success';
}

/** A finding before it has its final place. */
export interface Draft {
  readonly fault: Fault;
  readonly site: Site;
  /** Where it happened, if the blame may pass to a caller. */
  readonly frame?: Frame;
  readonly data: Readonly<Record<string, string>>;
  readonly trail: Trail | undefined;
  /** What happens at the end of the trail. */
  readonly finally?: { readonly site: Site; readonly text: string };
  /** The edit that would remove it. Of the drafts that share one, only the first counts without the option `repeated`. */
  readonly remedy?: { readonly site: Site; readonly text: string };
  /** Asked once all entry points of the file have run. An answer completes "no report, because ...". */
  readonly excuse?: () => string | undefined;
  option?: Finding['option'];
  evidence: Evidence;
}

/** A report that a check did not make. */
export interface HeldBack {
  readonly fault: Fault;
  readonly site: Site;
  /** Completes "no report, because ...". */
  readonly reason: string;
}

/** An output of a failed call, used at one place. */
export interface BadUse {
  readonly call: RegistryCall;
  readonly role: Role | 'result';
  readonly cell: Pointer | undefined;
  readonly site: Site;
  readonly trail: Trail | undefined;
  /** It is a fault only where the output is normally used, or first used, or if the status is never tested. */
  readonly needs?: 'use' | 'first use' | 'no test';
  /** The output is read there, and not merely passed to unseen code. */
  readonly certain: boolean;
  /** The path had tested the status. */
  readonly tested: boolean;
  readonly depth: number;
}

/** A call has at most one finding of each fault, of each size, and at each other site. */
export type Slot = Fault | Role | Site;

/** What the paths have shown. Each is a fact about some path. */
export type Observation =
  | 'status seen'
  | 'tested for success'
  | 'tested as boolean'
  | 'tested as HRESULT'
  | 'tested in the dark'
  | 'compared with true'
  | `${'success' | 'failure'} ${'throws' | 'returns true' | 'returns false'}`
  | 'data decoded'
  | 'variable length'
  | 'failure is last'
  | 'is a retry'
  | 'had buffer'
  | 'retried'
  | 'followed by read'
  | 'continued elsewhere'
  | 'type seen';

/** One call in the program, reached through one chain of helpers, over all paths. */
export class CallSummary {
  private static count = 0;
  readonly id = ++CallSummary.count;
  readonly observed = new Set<Observation>();
  readonly drafts = new Map<Slot, Draft>();
  /** Faults that are not to be reported of this call, whichever path shows them, each with the reason. */
  readonly acquitted = new Map<Fault, string>();
  /** The codes that the status is compared with, and by which statements. */
  readonly codes = new Map<number, Set<object>>();
  readonly uses = new Set<object>();
  readonly firstUses = new Set<object>();
  readonly badUses = new Map<object, BadUse>();
  /** The call that hands the status to the code that should test it: this one, or that of a helper. */
  statusSite: Site;
  /** Why nothing at all is reported of this call, such as a faulty declaration. */
  silenced: string | undefined = undefined;
  first: Request | undefined = undefined;
  trail: Trail | undefined = undefined;

  constructor(
    readonly site: Site,
    /** The depth of the function that holds `statusSite`. */
    public statusDepth: number,
  ) {
    this.statusSite = site;
  }

  /** Whether the program tries again when the call asks for more room. */
  get isRetried(): boolean {
    return this.observed.has('retried') && this.codes.has(Status.ERROR_MORE_DATA);
  }
}

/** Gives a check notes of its own on each call, which all paths share. Judge by them only when the call is `concluded`. */
export function notesPerCall<Notes extends object>(create: () => Notes): (summary: CallSummary) => Notes {
  const all = new WeakMap<CallSummary, Notes>();
  return (summary) => {
    let notes = all.get(summary);
    if (!notes) all.set(summary, (notes = create()));
    return notes;
  };
}
