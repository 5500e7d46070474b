/** A registry call at three levels: as made on one path, as it turned out, and over all paths. */
import type { ApiFunction, Role } from '../win32/api.js';
import type { CallShape, Outcome } from '../win32/outcomes.js';
import type { Evidence, Fault, Finding } from './findings.js';
import type { Loop } from './flow/graph.js';
import type { DeclaredType } from './machine.js';
import type { Trail } from './state/state.js';
import type { Site } from './form/program.js';
import type { Frame } from './interpret/cursor.js';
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
  /** The data is a DWORD or QWORD, whose size never changes. */
  readsScalar = false;
  /** The roles whose argument is present and not NULL. */
  readonly present = new Set<Role>();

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

/** One outcome of a request. The paths that follow from it share this object, and note here what they do. */
export class RegistryCall {
  readonly outputs = new Map<Role, Unknown>();
  /** The code, whatever form the program receives it in. */
  status: Value | undefined = undefined;
  /** The key that it opened. */
  key: Unknown | undefined = undefined;
  tested = false;
  /** The statement that last branched on its status. */
  testedIn: object | undefined = undefined;
  /** Unseen code was told of the status, and may have dealt with a failure. */
  excused = false;
  /** Unseen code was given the name of the entry. */
  nameGivenAway = false;
  /** The outputs that have been used. */
  readonly consumed = new Set<string>();
  /** The variable that a failed open should have filled holds garbage. */
  keyNeverSet = false;
  /** The data is known to end in a terminator, or the program looks into that. */
  terminated = false;
  /** The buffer has a zero beyond the room that the call was given. */
  zeroBehind = false;
  /** The bytes of zero that each instruction has stored behind the data. */
  padding: Map<object, number> | undefined = undefined;

  constructor(
    readonly request: Request,
    readonly outcome: Outcome,
  ) {}

  get summary(): CallSummary {
    return this.request.summary;
  }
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
  option?: Finding['option'];
  evidence: Evidence;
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
  readonly depth: number;
}

/** A call has at most one finding of each fault, of each size, and at each other site. */
type Slot = Fault | Role | Site;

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
  /** Faults that need every path, and that some path did not show. */
  readonly acquitted = new Set<Fault>();
  /** The codes that the status is compared with, and by which statements. */
  readonly codes = new Map<number, Set<object>>();
  readonly uses = new Set<object>();
  readonly firstUses = new Set<object>();
  readonly badUses = new Map<object, BadUse>();
  /** The call that hands the status to the code that should test it: this one, or that of a helper. */
  statusSite: Site;
  /** A faulty declaration or status test explains whatever else goes wrong here. */
  silenced = false;
  /** The capacities and sizes that each size argument came with. */
  readonly offers = new Map<Slot, Set<string>>();
  /** The size arguments that were more than 0 on some path. */
  readonly sizesGiven = new Set<Slot>();
  /** The entry point's parameters as which a recursive call received the key. */
  readonly lentAs = new Set<Value>();
  /** The earlier call for the same value that this read relies on. */
  probe: CallSummary | undefined = undefined;
  /** The outcome whose data was taken to be terminated. */
  unterminated: RegistryCall | undefined = undefined;
  first: Request | undefined = undefined;
  trail: Trail | undefined = undefined;

  constructor(
    readonly site: Site,
    /** The depth of the function that holds `statusSite`. */
    public statusDepth: number,
  ) {
    this.statusSite = site;
  }

  noteOffer(role: Role, offer: string): void {
    this.offers.set(role, (this.offers.get(role) ?? new Set<string>()).add(offer));
  }
}
