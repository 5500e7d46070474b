/** All that is known at one point of one path. Forking is cheap: each table is copied when it is first changed. */
import type { RegistryCall } from '../calls.js';
import type { Jump, Loop } from '../flow/graph.js';
import type { Site, Variable } from '../form/program.js';
import type { Found } from './found.js';
import { hashRange, mix } from './hashing.js';
import { entryAbout, extended, Fact, type Learnt, type Topic } from './learnt.js';
import { ANYTHING, sameRange, type Range } from './ranges.js';
import type { Unknown, Value } from './values.js';

/** Past this many constraints the older half is set aside, so that a fork's cost stays flat. None is forgotten. */
const MOST_RECENT_CONSTRAINTS = 64;

/** Constraints that are no longer copied, swept or united. */
interface OldConstraints {
  readonly ranges: ReadonlyMap<Unknown, Range>;
  readonly hash: number;
  readonly older: OldConstraints | undefined;
}

export interface HeapObject {
  /** `foreign` memory was not made on this path: it belongs to the caller or is global. */
  readonly kind: 'record' | 'list' | 'memory' | 'variable' | 'foreign';
  fields: Map<string, Value>;
  /** A field that is not listed does not exist. Otherwise it is unknown. */
  complete: boolean;
  /** Other code can reach it, so a key stored here is handed on. */
  shared: boolean;
  readonly sites?: ReadonlyMap<string, Site | undefined>;
  readonly variable?: Variable;
  /** The state that may change it in place. */
  writer?: object;
}

export interface Enumeration {
  readonly call: RegistryCall;
  readonly loop: Loop | undefined;
  /** It was the first on this key. */
  readonly first: boolean;
  /** The entry was deleted for certain, or the entries may have changed. */
  readonly since?: 'deleted' | 'changed';
  /** The deleting call. */
  readonly by?: RegistryCall;
  /** Something other than the status could have ended the loop since. */
  readonly bounded?: boolean;
}

export interface Watch {
  readonly call: RegistryCall;
  readonly phase: 'armed' | 'waited' | 'fired';
}

export interface Loan {
  /** The call of unseen code, or the open that put the key in a global. */
  readonly site: Site;
  readonly to: 'callee' | 'global';
  readonly previous: Loan | undefined;
}

/** A key that the path opened, or a borrowed one to which something happened. */
export interface KeyState {
  readonly openedBy?: RegistryCall;
  readonly closedBy?: RegistryCall;
  /** Who must close it, while that is this path's job: the call that gave the key to the function at `depth`. */
  readonly owner?: { readonly site: Site; readonly depth: number };
  /** Where it went that may have kept it, latest first. Only a later close shows that it was merely lent. */
  readonly loan?: Loan;
  readonly remote?: boolean;
  readonly enumeration?: Enumeration;
  readonly watch?: Watch;
}

/** The path so far, latest first. */
export interface Trail {
  readonly previous: Trail | undefined;
  readonly event: Jump | 'call' | 'enter' | 'end' | 'turn';
  readonly site: Site;
  readonly depth: number;
  readonly call?: RegistryCall;
  /** The call whose status chose the branch in which this step stands. */
  readonly decidedBy?: RegistryCall;
}

export interface Callers {
  readonly locals: ReadonlyMap<number, Value>;
  readonly outer: Callers | undefined;
}

const enum Table {
  Locals = 1,
  Heap = 2,
  Keys = 4,
  Constraints = 8,
}

/** It has every field, so that all key states have one shape. */
const UNTOUCHED: KeyState = {
  openedBy: undefined,
  closedBy: undefined,
  owner: undefined,
  loan: undefined,
  remote: undefined,
  enumeration: undefined,
  watch: undefined,
};

const EMPTY: ReadonlyMap<never, never> = new Map<never, never>();

/** `new Map(table)` would make an array for each entry. */
function copyOf<K, V>(table: ReadonlyMap<K, V>): Map<K, V> {
  const copy = new Map<K, V>();
  table.forEach((value, key) => copy.set(key, value));
  return copy;
}

export class State {
  locals: ReadonlyMap<number, Value> = EMPTY;
  callers: Callers | undefined = undefined;
  heap: ReadonlyMap<Unknown, HeapObject> = EMPTY;
  keys: ReadonlyMap<Unknown, KeyState> = EMPTY;
  constraints: ReadonlyMap<Unknown, Range> = EMPTY;
  oldConstraints: OldConstraints | undefined = undefined;
  learnt: Learnt | undefined = undefined;
  found: Found | undefined = undefined;
  /** Open keys that nothing refers to any more. They are leaks unless the process ends. */
  lost: readonly KeyState[] = [];
  trail: Trail | undefined = undefined;
  /** The latest registry call, until something else may have set the thread's last error. */
  lastCall: RegistryCall | undefined = undefined;
  /** What the program last made the thread's error. */
  lastError: Value | undefined = undefined;
  /** The latest call that answered ERROR_MORE_DATA. */
  overflow: RegistryCall | undefined = undefined;
  /** The call whose status the latest branch tested. */
  decidedBy: RegistryCall | undefined = undefined;
  /** The latest branch on a status, with the statement that it is part of. */
  statusTest: { readonly call: RegistryCall; readonly statement: object } | undefined = undefined;
  /** Since the latest branch, the path has reached code that the other branch may reach too. */
  rejoined = false;
  /** The path cannot go on: it used a null, or the process ended. */
  ended = false;
  private owned = 0;
  private writer: object = {};

  fork(): State {
    const copy = new State();
    copy.locals = this.locals;
    copy.callers = this.callers;
    copy.heap = this.heap;
    copy.keys = this.keys;
    copy.constraints = this.constraints;
    copy.oldConstraints = this.oldConstraints;
    copy.learnt = this.learnt;
    copy.found = this.found;
    copy.statusTest = this.statusTest;
    copy.lost = this.lost;
    copy.trail = this.trail;
    copy.lastCall = this.lastCall;
    copy.lastError = this.lastError;
    copy.overflow = this.overflow;
    copy.decidedBy = this.decidedBy;
    copy.rejoined = this.rejoined;
    copy.ended = this.ended;
    this.owned = 0;
    this.writer = {};
    return copy;
  }

  private own<K, V>(table: Table, current: ReadonlyMap<K, V>): Map<K, V> {
    if (this.owned & table) return current as Map<K, V>;
    this.owned |= table;
    return copyOf(current);
  }

  changeLocals(): Map<number, Value> {
    return (this.locals = this.own(Table.Locals, this.locals));
  }

  changeHeap(): Map<Unknown, HeapObject> {
    return (this.heap = this.own(Table.Heap, this.heap));
  }

  changeKeys(): Map<Unknown, KeyState> {
    return (this.keys = this.own(Table.Keys, this.keys));
  }

  changeConstraints(): Map<Unknown, Range> {
    return (this.constraints = this.own(Table.Constraints, this.constraints));
  }

  /** Stores a new object, which this state may go on changing in place. */
  addObject(identity: Unknown, object: HeapObject): HeapObject {
    object.writer = this.writer;
    this.changeHeap().set(identity, object);
    return object;
  }

  changeObject(identity: Unknown, object: HeapObject): HeapObject {
    if (object.writer === this.writer) return object;
    const { kind, complete, shared, sites, variable } = object;
    return this.addObject(identity, {
      kind,
      fields: copyOf(object.fields),
      complete,
      shared,
      sites,
      variable,
      writer: undefined,
    });
  }

  updateKey(key: Unknown, change: KeyState): void {
    this.changeKeys().set(key, { ...(this.keys.get(key) ?? UNTOUCHED), ...change });
  }

  rangeOf(unknown: Unknown): Range {
    return this.constraints.get(unknown) ?? this.oldRangeOf(unknown);
  }

  private oldRangeOf(unknown: Unknown): Range {
    for (let old = this.oldConstraints; old; old = old.older) {
      const range = old.ranges.get(unknown);
      if (range) return range;
    }
    return unknown.range ?? ANYTHING;
  }

  /** Every unknown on which the path has branched. */
  constrained(): Iterable<Unknown> {
    if (!this.oldConstraints) return this.constraints.keys();
    const all = [...this.constraints.keys()];
    for (let old: OldConstraints | undefined = this.oldConstraints; old; old = old.older)
      all.push(...old.ranges.keys());
    return all;
  }

  constrain(unknown: Unknown, range: Range): void {
    const constraints = this.changeConstraints();
    constraints.delete(unknown);
    if (!sameRange(range, this.oldRangeOf(unknown))) constraints.set(unknown, range);
    if (constraints.size > MOST_RECENT_CONSTRAINTS) this.setAside(constraints);
  }

  private setAside(constraints: Map<Unknown, Range>): void {
    const ranges = new Map([...constraints].slice(0, MOST_RECENT_CONSTRAINTS / 2));
    let hash = this.oldConstraints?.hash ?? 0;
    for (const [unknown, range] of ranges) {
      constraints.delete(unknown);
      hash = mix(mix(hash, unknown.id), hashRange(range));
    }
    this.oldConstraints = { ranges, hash, older: this.oldConstraints };
  }

  knows(about: Topic, fact: Fact): boolean {
    return ((entryAbout(this.learnt, about)?.facts ?? 0) & fact) !== 0;
  }

  learn(about: Topic, fact: Fact): void {
    if (!this.knows(about, fact)) this.learnt = extended(this.learnt, about, fact);
  }

  /** `why` completes "no report, because ...". */
  excuse(call: RegistryCall, why: string): void {
    if (!this.knows(call, Fact.Excused)) this.learnt = extended(this.learnt, call, Fact.Excused, why);
  }

  excuseFor(call: RegistryCall): string | undefined {
    return entryAbout(this.learnt, call)?.excuse;
  }

  /** Notes a use of one of a call's outputs, and tells whether it is the first on this path. */
  noteUse(call: RegistryCall, output: string): boolean {
    if (entryAbout(this.learnt, call)?.used.includes(output)) return false;
    this.learnt = extended(this.learnt, call, 0, undefined, output);
    return true;
  }

  enterFunction(): void {
    this.callers = { locals: this.locals, outer: this.callers };
    this.locals = EMPTY;
    this.owned &= ~Table.Locals;
  }

  leaveFunction(): void {
    this.locals = this.callers?.locals ?? EMPTY;
    this.callers = this.callers?.outer;
    this.owned &= ~Table.Locals;
  }
}
