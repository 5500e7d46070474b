/** Analyses one function as an entry point: with unknown arguments, on every path to its end. */
import { isFailure, type CallSummary, type Draft } from '../calls.js';
import { unanalyzedDraft } from '../coverage.js';
import type { Fault } from '../findings.js';
import type { Graph } from '../flow/graph.js';
import type { FunctionDefinition } from '../form/program.js';
import { LimitReached, LIMITS } from '../limits.js';
import { standingDrafts } from '../reporting/drafts.js';
import { Unknown, type Value } from '../state/values.js';
import { CallChain, type Analysis, type Cursor, type Exit, type Frame, type Run } from './cursor.js';
import { handOn } from './escape.js';
import { interpret } from './interpreter.js';
import { objectAt } from './memory.js';
import { isPartOfPrelude, statesAfterPrelude } from './prelude.js';
import { useOutputs } from './uses.js';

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

export function startRun(
  analysis: Analysis,
  purpose: Run['purpose'],
  stepsLeft: number,
  events = analysis.events,
): Run {
  return {
    analysis,
    events,
    summaries: [],
    unresolved: new Set(),
    spent: new Map(),
    purpose,
    stepsLeft,
    effort: 0,
    follow: interpret,
  };
}

export function stepsFor(graph: Graph): number {
  return LIMITS.steps + graph.size * LIMITS.stepsPerOperation;
}

function callersValue(): Unknown {
  const value = new Unknown();
  value.fromCaller = true;
  return value;
}

function leave(frame: Frame, exit: Exit): void {
  const { state, value, thrown } = exit;
  const { analysis, events } = frame.run;
  const block = frame.graph.blocks.at(-1);
  if (!block?.ending) return;
  const site = state.trail?.event === 'return' ? state.trail.site : block.ending.site;
  // All returns count as one place of use: the caller.
  const cursor: Cursor = { frame, analysis, events, block, instruction: block.ending, state };
  state.enterFunction();
  state.callers = undefined;
  if (!thrown && !carriesVerdict(cursor, value)) useOutputs(cursor, [value], 'returned', site);
  handOn(cursor, value);
  events.finished(cursor, exit);
}

/** A tuple or record such as `[false, data]`, returned after a failure, tells the caller not to trust the rest. */
function carriesVerdict(cursor: Cursor, value: Value): boolean {
  const failed = isFailure(cursor.state.statusTest?.call);
  const fields = failed && value.kind === 'pointer' ? objectAt(cursor, value.object)?.fields : undefined;
  return [...(fields?.values() ?? [])].some((field) => field.kind === 'constant' && field.value === false);
}

export function runWithUnknownArguments(
  run: Run,
  definition: FunctionDefinition,
  graph: Graph,
): { args: Unknown[]; exits: Exit[] } {
  const self = callersValue();
  self.instanceOf = definition.methodOf;
  const args = graph.parameters.map(callersValue);
  // What becomes of an argument matters to a contract even after the function's last use of it.
  const held = run.purpose === 'contract' ? args : undefined;
  const frame: Frame = { run, definition, graph, chain: new CallChain(), depth: 0, self, captured: undefined, held };
  const exits = statesAfterPrelude(frame, args).flatMap((state) => run.follow(frame, state, args));
  for (const exit of exits) leave(frame, exit);
  return { args, exits };
}

export function analyzeEntry(analysis: Analysis, definition: FunctionDefinition): EntryResult {
  const graph = analysis.compiler.graphOf(definition);
  if (typeof graph === 'string') return { drafts: [unanalyzedDraft(definition, graph)], unresolved: new Set() };
  const run = startRun(analysis, 'check', stepsFor(graph));
  const { summaries, unresolved } = run;
  try {
    runWithUnknownArguments(run, definition, graph);
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    const found = summaries.flatMap((summary) => standingDrafts(summary, run));
    const drafts = found.filter(({ fault }) => SHOWN_BY_ONE_PATH.has(fault));
    return { drafts: [unanalyzedDraft(definition, error.message), ...drafts], unresolved };
  }
  for (const summary of summaries) run.events.concluded(summary, run);
  // A constructor is checked by itself. Only the use of a null that it leaves shows here.
  const draftsOf = (summary: CallSummary) =>
    standingDrafts(summary, run).filter(({ fault }) => fault === 'uncheckedNull' || !isPartOfPrelude(summary));
  return { drafts: summaries.flatMap(draftsOf), unresolved };
}
