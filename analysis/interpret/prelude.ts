/** A method begins with what the constructors of its class have left. */
import type { CallSummary } from '../calls.js';
import { merge } from '../state/merge.js';
import { State } from '../state/state.js';
import { sweep } from '../state/sweep.js';
import type { Value } from '../state/values.js';
import { followWithinBudget } from './budget.js';
import { CallChain, type Frame } from './cursor.js';

/** The method runs once for each way in which the constructors end. With more than this, it begins knowing nothing. */
const MOST_BEGINNINGS = 4;

const preludeCalls = new WeakSet<CallSummary>();

export function isPartOfPrelude(summary: CallSummary): boolean {
  return preludeCalls.has(summary);
}

export function statesAfterPrelude(entry: Frame, args: readonly Value[]): State[] {
  const { run, self } = entry;
  const definition = run.purpose === 'check' ? entry.definition.prelude?.() : undefined;
  const graph = definition && run.analysis.compiler.graphOf(definition);
  if (!definition || typeof graph !== 'object') return [new State()];

  const frame: Frame = { ...entry, definition, graph, chain: new CallChain(), held: args };
  const exits = followWithinBudget(frame, true, () => run.follow(frame, new State(), args)) ?? [];
  for (const summary of run.summaries) preludeCalls.add(summary);
  const descriptions = exits.flatMap(({ state, thrown }) => {
    state.changeLocals().clear();
    state.lastCall = state.decidedBy = state.statusTest = undefined;
    return thrown ? [] : sweep(state, [self, ...args]);
  });
  const states = merge(descriptions, false).map(({ state }) => state);
  for (const state of states) state.lost = [];
  return states.length === 0 || states.length > MOST_BEGINNINGS ? [new State()] : states;
}
