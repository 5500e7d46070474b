/**
 * One walk over a state does three jobs: it drops what nothing refers to, finds the keys that were lost that way,
 * and describes the rest so that equal states can be recognised whatever their unknowns are called.
 */
import type { RegistryCall } from '../calls.js';
import { hashIdentity, hashNumber, hashRange, hashText, mix, mixAgain } from './hashing.js';
import { entryAbout, pruned, type Topic } from './learnt.js';
import { pointOf } from './ranges.js';
import type { HeapObject, KeyState, State } from './state.js';
import { numberOf, type Origin, type Unknown, type Value } from './values.js';

export interface Description {
  readonly state: State;
  /** Equal for states that differ at most in their constraints. */
  readonly hash: number;
  /** The constrained unknowns, by a name that is the same in every such state. */
  readonly constrained: Map<number, Unknown>;
  /** Each place that holds something from the registry, with the sort of thing that it is. */
  readonly facts: number[];
  /** The same for all other places, and for what branches have learned. */
  readonly details: number[];
}

const OUTCOMES = { success: 1, 'more-data': 2, failure: 3 } as const;
let visits = 0;

/** Leaves out which call it was, so that a thousand calls make no more facts than one. */
function sortOfOrigin({ call, part, direct, invalid }: Origin): number {
  const reads = call.request.has('buffer') ? 1 + Number(call.request.readsScalar) : 0;
  const traits = Number(direct) + 2 * Number(invalid ?? false) + 4 * reads;
  return mix(hashText(part), traits * 4 + OUTCOMES[call.outcome]);
}

class Sweeper {
  readonly facts: number[] = [];
  readonly details: number[] = [];
  private readonly visit = ++visits;
  private order = 0;
  private low = 0;
  private high = 0;

  constructor(private readonly state: State) {}

  get hash(): number {
    return (this.low >>> 0) * 0x200000 + (this.high >>> 11);
  }

  add(part: number): void {
    this.low = mix(this.low, part);
    this.high = mixAgain(this.high, part);
  }

  fact(where: number, sort: number): void {
    this.add(sort);
    this.facts.push(mix(where, sort));
  }

  private detail(where: number, sort: number): void {
    this.add(sort);
    this.details.push(mix(where, sort));
  }

  /** What the path has learnt of a call or value, which from now on counts as live. */
  private factsAbout(topic: Topic): number {
    topic.visit = this.visit;
    return entryAbout(this.state.learnt, topic)?.facts ?? 0;
  }

  private hashCall(call: RegistryCall | undefined): number {
    return call ? mix(call.summary.id * 4 + OUTCOMES[call.outcome], this.factsAbout(call)) : 0;
  }

  private sortOf(origin: Origin | undefined): number {
    return origin ? mix(sortOfOrigin(origin), this.factsAbout(origin.call)) : 0;
  }

  private hashKey({ openedBy, closedBy, owner, loan, enumeration, watch }: KeyState): number {
    let hash = mix(this.hashCall(closedBy), owner ? 2 * owner.site.start + (loan ? 2 : 1) : 0);
    // One call may open with different rights on different paths.
    hash = mix(hash, numberOf(openedBy?.request.argument('access')) ?? 0);
    if (watch) hash = mix(mix(hash, this.hashCall(watch.call)), watch.phase.charCodeAt(0));
    if (!enumeration) return hash;
    const { call, first, since, bounded } = enumeration;
    hash = mix(mix(hash, this.hashCall(call)), numberOf(call.request.argument('index')) ?? -1);
    return mix(hash, Number(first) + 2 * Number(bounded ?? false) + 4 * (since?.charCodeAt(0) ?? 0));
  }

  /** Whether the program could still come up with this unknown. */
  canReach(unknown: Unknown | undefined): boolean {
    if (!unknown || unknown.visit === this.visit || unknown.permanent) return true;
    return unknown.parent !== undefined && this.canReach(unknown.parent) && this.canReach(unknown.partner);
  }

  wasVisited(topic: Topic): boolean {
    return topic.visit === this.visit;
  }

  nameOf(unknown: Unknown): number {
    const { parent, partner } = unknown;
    if (unknown.permanent) return -unknown.id;
    if (!parent || !this.canReach(parent) || !this.canReach(partner)) return unknown.order;
    return mix(mix(this.nameOf(parent), hashText(unknown.path)), partner ? this.nameOf(partner) : 0);
  }

  value(value: Value | undefined, where: number): void {
    switch (value?.kind) {
      case undefined:
        return;
      case 'constant': {
        const point = hashNumber(pointOf(value.value));
        this.add(mix(point, this.hashCall(value.origin?.call)));
        const sort = value.steps ? 1 : point;
        return value.origin ? this.fact(where, mix(sort, this.sortOf(value.origin))) : this.detail(where, sort);
      }
      case 'unknown':
        return this.unknown(value, where);
      case 'linear':
        this.add(mix(hashNumber(value.scale), hashNumber(value.offset)));
        return this.unknown(value.of, where + 1);
      case 'text':
        this.detail(where, mix(hashText(value.prefix), hashText(value.suffix)));
        return this.unknown(value.identity, where + 1);
      case 'pointer':
        this.add(hashText(value.field));
        this.value(value.bytes, where + 2);
        this.value(value.offset, where + 3);
        return this.unknown(value.object, where);
      case 'contents':
        this.detail(where, hashText(value.fill));
        return this.value(value.fill === 'text' ? value.text : undefined, where + 1);
      case 'function':
        this.detail(where, hashIdentity(value.definition));
        for (const [variable, box] of value.captured ?? []) this.value(box, hashIdentity(variable));
        return this.value(value.self, where + 1);
      case 'class':
        return this.detail(where, hashIdentity(value.definition));
      case 'native':
        return this.detail(where, hashText(value.name));
      case 'external':
        return this.detail(where, hashText(value.path));
      case 'host':
        this.detail(where, hashText(value.tag));
        for (const held of value.holds ?? []) this.value(held, where + 1);
    }
  }

  unknown(unknown: Unknown, where: number): void {
    const isNew = unknown.visit !== this.visit;
    if (isNew) {
      unknown.visit = this.visit;
      unknown.order = ++this.order;
    }
    const key = this.state.keys.get(unknown);
    this.add(unknown.permanent ? -unknown.id : unknown.order);
    if (key ?? unknown.origin)
      this.fact(where, mix(this.sortOf(unknown.origin) + this.factsAbout(unknown), key ? this.hashKey(key) : 0));
    else if (!this.state.heap.has(unknown)) this.detail(where, 0);
    if (!isNew) return;
    if (unknown.fromCaller) this.add(this.factsAbout(unknown));
    this.add(mix(this.hashCall(unknown.origin?.call), hashText(unknown.path)));
    if (unknown.test) {
      this.add(hashRange(unknown.test.holds));
      this.unknown(unknown.test.subject, where + 1);
    }
    // What is computed from a key may stand for it.
    const { origin } = unknown;
    if (origin?.call.key && origin.part !== 'status' && origin.part !== 'numberOut')
      this.unknown(origin.call.key, where + 2);
    const object = this.state.heap.get(unknown);
    if (object) this.object(object, where);
  }

  private object(object: HeapObject, where: number): void {
    this.add(Number(object.shared));
    object.fields.forEach((value, name) => {
      const { low, high } = this;
      const facts = this.facts.length;
      const field = hashText(name);
      this.add(field);
      this.value(value, mix(where, field));
      if (!this.isResult(object, value)) return;
      // Paths that differ only in which results they have collected are as good as equal.
      this.low = low;
      this.high = high;
      this.facts.length = facts;
      this.order--;
    });
  }

  private isResult(object: HeapObject, value: Value): boolean {
    if (value.kind !== 'unknown' || value.order !== this.order || !value.origin || value.origin.invalid) return false;
    const { part, direct } = value.origin;
    return (part === 'buffer' || part === 'nameBuffer') && !direct && object.kind !== 'variable';
  }
}

/** There are few, and they are nearly in order already. */
function inOrder(locals: ReadonlyMap<number, Value>): number[] {
  const slots: number[] = [];
  for (const slot of locals.keys()) {
    let at = slots.length;
    for (; at > 0 && (slots[at - 1] ?? 0) > slot; at--) slots[at] = slots[at - 1] ?? 0;
    slots[at] = slot;
  }
  return slots;
}

/** `roots` are values that the frames hold outside their slots. */
export function sweep(state: State, roots: readonly (Value | undefined)[]): Description {
  const sweeper = new Sweeper(state);
  for (const slot of inOrder(state.locals)) {
    sweeper.add(slot);
    sweeper.value(state.locals.get(slot), mix(1, slot));
  }
  for (let caller = state.callers, depth = 2; caller; caller = caller.outer, depth++) {
    caller.locals.forEach((value, slot) => sweeper.value(value, mix(mix(9, depth), slot)));
  }
  roots.forEach((root, index) => sweeper.value(root, mix(-1, index)));

  sweeper.value(state.lastError, 0);
  for (const [key, { watch, owner }] of state.keys) if (watch && !owner) sweeper.unknown(key, 0);

  // Globals, and the parts of unknowns, can be reached without being held.
  for (let again = true; again;) {
    again = false;
    for (const table of [state.heap, state.keys]) {
      for (const unknown of table.keys()) {
        if (sweeper.wasVisited(unknown) || !sweeper.canReach(unknown)) continue;
        const name = sweeper.nameOf(unknown);
        sweeper.add(name);
        sweeper.unknown(unknown, name);
        again = true;
      }
    }
  }

  for (const identity of state.heap.keys()) if (!sweeper.wasVisited(identity)) state.changeHeap().delete(identity);
  for (const [identity, key] of state.keys) {
    if (sweeper.wasVisited(identity)) continue;
    state.changeKeys().delete(identity);
    if (key.owner && !state.lost.some(({ owner, loan }) => owner?.site === key.owner?.site && !loan))
      state.lost = [...state.lost, key];
  }
  if (state.lost.length > 0)
    state.lost = state.lost.filter(({ openedBy, owner }) => owner && !openedBy?.summary.drafts.has(owner.site));
  for (const { owner, loan } of state.lost) sweeper.fact(Number(!loan), owner?.site.start ?? 0);

  // The latest calls can still be asked about, although no value refers to them.
  const { lastCall, decidedBy } = state;
  state.learnt = pruned(
    state.learnt,
    (topic) =>
      sweeper.wasVisited(topic) ||
      topic === lastCall ||
      topic === decidedBy ||
      ('id' in topic && sweeper.canReach(topic)),
  );
  sweeper.add(state.oldConstraints?.hash ?? 0);

  const { hash, facts, details } = sweeper;
  const constrained = new Map<number, Unknown>();
  for (const [unknown, range] of state.constraints) {
    if (sweeper.canReach(unknown)) {
      const name = sweeper.nameOf(unknown);
      constrained.set(name, unknown);
      (unknown.origin?.part === 'status' ? facts : details).push(mix(name, hashRange(range)));
    } else {
      state.changeConstraints().delete(unknown);
    }
  }
  return { state, hash, constrained, facts, details };
}
