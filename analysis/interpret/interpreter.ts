/** Steps all paths of one function through its blocks, in source order, merging them wherever they meet. */
import type { Action, Block, Ending, Instruction } from '../flow/graph.js';
import { isInside } from '../flow/loops.js';
import { LimitReached } from '../limits.js';
import { merge } from '../state/merge.js';
import { Rounds } from '../state/rounds.js';
import type { State } from '../state/state.js';
import { sweep, type Description } from '../state/sweep.js';
import { constant, indirect, numberOf, originOf, UNDEFINED, Unknown, type Value } from '../state/values.js';
import { stopAtBound, widen } from '../state/widen.js';
import { callInstruction, evaluateCallee } from './calling.js';
import { split, truthOf } from './conditions.js';
import { isFrugal, note, type Cursor, type Exit, type Frame } from './cursor.js';
import { handOn } from './escape.js';
import { rootsOf } from './helpers.js';
import { createList, itemsOf } from './memory.js';
import { assign, evaluate, evaluateAll, setLocal } from './operands.js';
import { noteUnreadableVerdict } from './symbols.js';
import { useOutputs } from './uses.js';

/** Paths are merged where they meet, and also after a call that forks them into more than this. */
const UNMERGED_PATHS = 8;
const LONGEST_STEPPED_LIST = 6;

class Interpreter implements Cursor {
  readonly analysis;
  readonly events;
  block: Block;
  instruction: Instruction;
  private readonly waiting: (State[] | undefined)[] = [];
  private readonly loops = new Map<Block, Rounds>();
  private readonly exits: Exit[] = [];
  private readonly roots: (Value | undefined)[];
  private next = 0;

  constructor(
    readonly frame: Frame,
    public state: State,
    entry: Block,
    first: Instruction,
  ) {
    this.analysis = frame.run.analysis;
    this.events = frame.run.events;
    this.roots = rootsOf(frame);
    this.block = entry;
    this.instruction = first;
  }

  run(args: readonly Value[]): Exit[] {
    const { blocks, parameters, hasRest } = this.frame.graph;
    for (const [index, parameter] of parameters.entries()) {
      const isRest = hasRest && index === parameters.length - 1;
      const value = isRest && this.frame.caller ? createList(this, args.slice(index)) : (args[index] ?? UNDEFINED);
      setLocal(this, parameter, value, true);
    }
    this.dropDeadLocals(this.block);
    this.waiting[0] = [this.state];
    for (let block = blocks[0]; block; block = blocks[this.next]) {
      const states = this.waiting[this.next];
      this.waiting[this.next++] = undefined;
      if (states) this.runBlock(block, states);
    }
    return this.exits;
  }

  private runBlock(block: Block, arrived: State[]): void {
    this.block = block;
    let states = arrived;
    if (block.loop?.head === block) states = this.enterRound(block, states);
    else if (states.length > 1 && block.predecessors.length > 1) states = this.merged(states);
    for (const instruction of block.actions) {
      this.begin(instruction, states);
      const after: State[] = [];
      for (this.state of states) this.act(instruction.does, after);
      states = after.length > Math.max(UNMERGED_PATHS, states.length) ? this.merged(after) : after;
    }
    if (!block.ending) return;
    this.begin(block.ending, states);
    for (this.state of states) this.end(block.ending.does);
  }

  private begin(instruction: Instruction, states: readonly State[]): void {
    this.instruction = instruction;
    if ((this.frame.run.stepsLeft -= states.length) < 0) throw new LimitReached('it has too many paths to follow');
  }

  private describe(states: readonly State[]): Description[] {
    const { run } = this.frame;
    const descriptions = states.map((state) => sweep(state, this.roots));
    for (const { facts, details } of descriptions) run.effort += facts.length + details.length;
    return merge(descriptions, isFrugal(run));
  }

  private merged(states: readonly State[]): State[] {
    return this.describe(states).map(({ state }) => state);
  }

  private enterRound(head: Block, states: readonly State[]): State[] {
    const rounds = this.loops.get(head) ?? new Rounds();
    this.loops.set(head, rounds);
    const ending = head.ending?.does;
    // A known list ends by itself, and only a path that steps through all of it gets out.
    const isStepping = (state: State): boolean =>
      ending?.kind === 'next' && (numberOf(state.locals.get(ending.position.slot)) ?? 0) > 1;
    if (states.every(isStepping)) return this.merged(states);
    return rounds.admit(this.describe(states), isFrugal(this.frame.run)).map(({ state }) => state.fork());
  }

  private dropDeadLocals(block: Block): void {
    const { state } = this;
    for (const slot of state.locals.keys()) if (!block.live.has(slot)) state.changeLocals().delete(slot);
  }

  private dropDyingLocals(): void {
    for (const slot of this.instruction.dying) this.state.changeLocals().delete(slot);
  }

  private go(state: State | undefined, to: Block): void {
    // A label that was never placed leads nowhere.
    if (!state || state.ended || to.order < 0) return;
    this.state = state;
    this.dropDeadLocals(to);
    if (to.predecessors.length > 1) state.rejoined = true;
    if (to.order <= this.block.order) {
      if (widen(state) && this.loops.get(to)?.needsExactCounter) return;
      note(this, 'turn', this.instruction.site);
      this.events.turned(this, this.roots);
      this.next = Math.min(this.next, to.order);
    } else if (to.loop?.head === to) {
      this.events.loopEntered(this, to.loop);
      this.loops.get(to)?.restart();
    }
    (this.waiting[to.order] ??= []).push(state);
  }

  private throw(state: State, value: Value): void {
    const { handler } = this.block;
    if (!handler) return void this.exits.push({ state, value, thrown: true });
    state.changeLocals().set(handler.exception.slot, value);
    this.go(state, handler.block);
  }

  private act(action: Action, after: State[]): void {
    const { unread } = this.instruction;
    if (action.kind === 'call') {
      const callee = evaluateCallee(this, action);
      const args = evaluateAll(this, action.operands);
      this.dropDyingLocals();
      if (this.state.ended) return;
      for (const { state, value, thrown } of callInstruction(this, action, callee, args)) {
        if (thrown) this.throw(state, value);
        else if (!state.ended) after.push(state);
        if (!thrown && !unread) state.changeLocals().set(action.result.slot, value);
      }
      return;
    }
    if (action.kind === 'note') {
      note(this, action.jump, action.site);
    } else {
      const value = evaluate(this, action.value);
      const local = action.kind === 'declare' ? action.local : action.target.kind === 'local' && action.target.local;
      const replacesSlot = local && (action.kind === 'declare' ? !local.captured : !local.boxed);
      if (replacesSlot) this.dropDyingLocals();
      if (!unread && action.kind === 'declare') setLocal(this, action.local, value, true);
      if (!unread && action.kind === 'store') assign(this, action.target, value);
      if (!replacesSlot) this.dropDyingLocals();
    }
    if (!this.state.ended) after.push(this.state);
  }

  private end(ending: Ending): void {
    switch (ending.kind) {
      case 'jump':
        return this.go(this.state, ending.to);
      case 'branch':
        return this.branch(ending);
      case 'next':
        return this.takeItem(ending);
      case 'return':
      case 'throw': {
        const value = evaluate(this, ending.value);
        if (this.state.ended) return;
        this.events.leaving(this, ending.kind, value);
        if (ending.kind === 'throw') return this.throw(this.state, value);
        if (ending.value.kind === 'value') note(this, 'end', this.frame.definition.site);
        return void this.exits.push({ state: this.state, value });
      }
      case 'stop':
    }
  }

  private branch({ test, to, otherwise }: Ending & { kind: 'branch' }): void {
    const truth = truthOf(this, evaluate(this, test));
    const origin = originOf(truth);
    this.dropDyingLocals();
    this.state.decidedBy = origin?.part === 'status' ? origin.call : undefined;
    if (this.state.decidedBy)
      this.state.statusTest = { call: this.state.decidedBy, statement: this.instruction.statement };
    this.state.rejoined = false;
    if (origin) useOutputs(this, [truth], 'tested');
    const isCounted = test.kind === 'binary' && /[<>]/.test(test.operator);
    if (
      this.block.leavesLoop &&
      origin?.part !== 'status' &&
      !(origin?.invalid && origin.call.request.api.operation === 'enumerate') &&
      (isCounted || truth.kind === 'unknown')
    ) {
      this.events.loopBounded(this);
    }
    const head = this.block.loop?.head;
    if (head && test.kind === 'binary' && truth.kind === 'unknown' && truth.test)
      this.loops.get(head)?.noteComparison(truth.test.subject, test.operator, this.block === head);
    noteUnreadableVerdict(this, test, truth);
    const [holds, fails] = split(this.state, truth);
    if (this.block.leavesLoop) stopAtBound(isInside(to, this.block.loop) ? fails : holds, truth);
    this.go(holds, to);
    this.go(fails, otherwise);
  }

  private takeItem({ collection, position, item, to, otherwise }: Ending & { kind: 'next' }): void {
    const { state } = this;
    const list = state.locals.get(collection.slot) ?? UNDEFINED;
    const index = numberOf(state.locals.get(position.slot)) ?? 0;
    const items = itemsOf(this, list);
    this.events.loopBounded(this);
    if (items && items.length <= (this.analysis.library.longestList ?? LONGEST_STEPPED_LIST)) {
      const value = items[index];
      if (value)
        state
          .changeLocals()
          .set(item.slot, value)
          .set(position.slot, constant(index + 1));
      return this.go(state, value ? to : otherwise);
    }
    if (index === 0) handOn(this, list);
    if (!items || index > 0) this.go(state.fork(), otherwise);
    state
      .changeLocals()
      .set(item.slot, new Unknown(indirect(originOf(list))))
      .set(position.slot, constant(1));
    this.go(state, to);
  }
}

export function interpret(frame: Frame, state: State, args: readonly Value[]): Exit[] {
  if (frame.run.purpose !== 'contract') frame.run.analysis.coverage.graphs.add(frame.graph);
  const [entry] = frame.graph.blocks;
  const first = entry?.actions[0] ?? entry?.ending;
  return entry && first ? new Interpreter(frame, state, entry, first).run(args) : [{ state, value: UNDEFINED }];
}
