/** Analyses one function as an entry point: with unknown arguments, on every path to its end. */
import type { Draft } from '../calls.js';
import { concludeCall } from '../checks/index.js';
import { reportLostKeys } from '../checks/leaks.js';
import { noteUnreadProbe, useOutputs } from '../checks/unchecked-status.js';
import type { Fault } from '../findings.js';
import { LimitReached, LIMITS } from '../limits.js';
import { State } from '../state/state.js';
import type { FunctionDefinition } from '../form/program.js';
import { originOf, Unknown } from '../state/values.js';
import { Context, type Analysis, type Cursor, type Exit, type Frame, type Run } from './cursor.js';
import { handOn } from './escape.js';
import { interpret } from './interpreter.js';

export interface EntryResult {
  readonly drafts: readonly Draft[];
  readonly unresolved: ReadonlySet<string>;
}

/** Faults that stand whatever the paths that were not followed would have shown. */
const SHOWN_BY_ONE_PATH: ReadonlySet<Fault> = new Set([
  'useAfterClose',
  'doubleClose',
  'sizeNeverSet',
  'bytesForCharacters',
  'staleSizeOverruns',
]);

export function startRun(analysis: Analysis, stepsLeft: number, initializes: boolean): Run {
  return {
    analysis,
    summaries: [],
    drafts: [],
    unresolved: new Set(),
    spent: new Map(),
    args: [],
    taken: new Set(),
    initializes,
    stepsLeft,
    effort: 0,
    follow: interpret,
  };
}

function callersValue(): Unknown {
  const value = new Unknown();
  value.fromCaller = true;
  return value;
}

function leave(frame: Frame, { state, value, thrown }: Exit): void {
  const block = frame.graph.blocks.at(-1);
  if (!block?.ending) return;
  const site = state.trail?.event === 'return' ? state.trail.site : block.ending.site;
  // All returns count as one place of use: the caller.
  const cursor: Cursor = { frame, analysis: frame.run.analysis, block, instruction: block.ending, state };
  state.enterFunction();
  state.callers = undefined;
  if (!thrown) useOutputs(cursor, [value], 'returned', site);
  noteUnreadProbe(state);
  handOn(cursor, value);
  // An exception that a wrapper raises and nothing here catches is not a path that the author wrote.
  if (thrown && originOf(value)?.call.request.api.failure === 'throws') return;
  if (state.keys.size + state.lost.length > 0) reportLostKeys(cursor, [], 'exit');
}

function unanalyzed(definition: FunctionDefinition, reason: string): Draft {
  const name = definition.name ? `\`${definition.name}\`` : 'This code';
  const site = definition.nameSite ?? definition.site;
  return { fault: 'unanalyzed', site, data: { name, reason }, trail: undefined, evidence: {} };
}

export function analyzeEntry(analysis: Analysis, definition: FunctionDefinition): EntryResult {
  const graph = analysis.compiler.graphOf(definition);
  if (typeof graph === 'string') return { drafts: [unanalyzed(definition, graph)], unresolved: new Set() };
  const run = startRun(analysis, LIMITS.steps + graph.size * LIMITS.stepsPerOperation, false);
  const self = callersValue();
  self.instanceOf = definition.methodOf;
  const frame: Frame = { run, definition, graph, context: new Context(), depth: 0, self, captured: undefined };
  run.args.push(...graph.parameters.map(callersValue));
  try {
    for (const exit of run.follow(frame, new State(), run.args)) leave(frame, exit);
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    const found = run.summaries.flatMap(({ drafts, silenced }) => (silenced ? [] : [...drafts.values()]));
    const drafts = found.filter(({ fault }) => SHOWN_BY_ONE_PATH.has(fault));
    return { drafts: [unanalyzed(definition, error.message), ...drafts], unresolved: run.unresolved };
  }
  for (const summary of run.summaries) concludeCall(summary, run);
  const drafts = run.summaries.flatMap((summary) => [...summary.drafts.values()]);
  return { drafts: [...run.drafts, ...drafts], unresolved: run.unresolved };
}
