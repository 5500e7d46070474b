/**
 *   open ──close, or hand on──▶ done
 *     │  ╲──given to unseen code, or put in a global──▶ lent ──close──▶ done, and the loan is proven
 *     │                                                  │
 *     └──nothing refers to it──▶ leak                    └──early exit──▶ leak, if another path proves the loan
 *
 * A helper that returns a key makes its caller the owner. A path that ends the process leaks nothing.
 */
import { isFailure, notesPerCall, type CallSummary, type Draft, type Request } from '../calls.js';
import type { Site } from '../form/program.js';
import type { Cursor, Run } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { keyOf } from '../interpret/keys.js';
import { draftOf, holdBack } from '../reporting/drafts.js';
import { lineOf } from '../reporting/words.js';
import type { KeyState, Loan, State, Trail } from '../state/state.js';
import { sweep } from '../state/sweep.js';
import { numberOf, originOf, same, type Value } from '../state/values.js';

function stepsSince({ trail }: State, { openedBy }: KeyState): Trail[] {
  const steps: Trail[] = [];
  for (let step = trail; step && !(step.event === 'call' && step.call === openedBy); step = step.previous)
    steps.push(step);
  steps.reverse();
  // A key is lost by the time that its loop comes round to the same open.
  const again = steps.findIndex(({ call }) => call && call.summary === openedBy?.summary);
  const turn = steps.findLastIndex(({ event }, index) => event === 'turn' && index < again);
  return turn < 0 ? steps : steps.slice(0, turn + 1);
}

/** The step at which it became too late to close the key. */
function pointOfNoReturn(
  steps: readonly Trail[],
  { openedBy, owner }: KeyState,
  when: 'turn' | 'exit',
): Trail | undefined {
  const depth = owner?.depth ?? 0;
  const cell = openedBy?.request.argument('newKey');
  const leaving = steps.find(({ event, call, depth: at }) => {
    if (event === 'call')
      return cell && call?.request.site !== openedBy?.request.site && same(call?.request.argument('newKey'), cell);
    return (event === 'throw' && when === 'exit' && !call) || ((event === 'return' || event === 'end') && at <= depth);
  });
  const last = steps.findLast(
    ({ event, depth: at }, index) => event === 'continue' && at <= depth && steps[index + 1]?.event === 'turn',
  );
  return leaving ?? last ?? steps.at(-1);
}

function describe(cursor: Cursor, step: Trail | undefined): string {
  const line = step ? lineOf(cursor, step.site) : '';
  switch (step?.event) {
    case 'return':
    case 'throw':
    case 'continue':
      return `${line} ${step.event}s`;
    case 'call':
      return `${line} overwrites it`;
    case 'turn':
      return 'the loop goes round';
    default:
      return 'the function ends';
  }
}

interface Loans {
  /** For each loan after which some path closes the key in the ordinary way, where it does. */
  readonly proven: Map<Site, Site>;
  /** The leaks that hang on such proof, by the step at which they happen. */
  readonly leaks: Map<Site, { readonly draft: Draft; readonly loan: Loan }>;
}

const loansOf = notesPerCall((): Loans => ({ proven: new Map(), leaks: new Map() }));

/** A close on the way out of a failure proves nothing: the key may have a new owner when all goes well. */
function noteClose(cursor: Cursor, request: Request): void {
  const key = keyOf(cursor, request.argument('key'));
  const known = key && cursor.state.keys.get(key);
  if (!known?.loan || !known.openedBy || request.frame.depth !== known.owner?.depth) return;
  const isAmiss = ({ event, call }: Trail): boolean => event === 'goto' || event === 'throw' || isFailure(call);
  if (cursor.block.handler?.catches === false || stepsSince(cursor.state, known).some(isAmiss)) return;
  const { proven } = loansOf(known.openedBy.summary);
  for (let loan: Loan | undefined = known.loan; loan; loan = loan.previous) proven.set(loan.site, request.site);
}

function draftLeak(cursor: Cursor, request: Request, site: Site, end: Trail | undefined): Draft {
  const failed = end?.event === 'throw' && end.call ? end.call : end?.event === 'end' ? undefined : end?.decidedBy;
  const closer = request.api.closedBy;
  const data = {
    when: describe(cursor, end),
    cause:
      failed && failed.outcome !== 'success'
        ? ` (${failed.request.native.name} failed on ${lineOf(cursor, failed.request.site)})`
        : '',
    ...(closer && { closer, close: `Close it with ${closer} on every path.` }),
    ...request.api.advice,
  };
  const last = {
    site: end?.event === 'end' ? { ...end.site, start: end.site.end - 1 } : (end?.site ?? site),
    text: 'the key is still open',
  };
  return draftOf(request, 'leakedKey', data, {
    site,
    trail: end?.event === 'call' ? end : end?.previous,
    finally: last,
    option: request.ownership === 'collected' ? 'collected' : undefined,
    evidence: { argument: request.siteOf('newKey') },
  });
}

/** `result` is what the entry point returns, if the path is at its end. */
function reportLeak(cursor: Cursor, key: KeyState, isLost: boolean, result: Value | undefined): void {
  const { openedBy, owner, loan } = key;
  if (!openedBy || !owner) return;
  const { request, summary } = openedBy;
  const end = pointOfNoReturn(stepsSince(cursor.state, key), key, result ? 'exit' : 'turn');
  const isOverwrittenGlobal = isLost && loan?.to === 'global' && !loan.previous && end?.event === 'call';
  if (!loan || isOverwrittenGlobal)
    return void summary.drafts.set(owner.site, draftLeak(cursor, request, owner.site, end));
  // A function that leaves early and in triumph may have found the key its new owner.
  const hasFailed = isFailure(end?.decidedBy);
  const mayHaveFailed = loan.to === 'callee' && numberOf(result) !== 1 && result?.kind !== 'pointer';
  if (end && end.event !== 'end' && end.event !== 'call' && (hasFailed || mayHaveFailed))
    loansOf(summary).leaks.set(end.site, { draft: draftLeak(cursor, request, owner.site, end), loan });
}

function reportLostKeys(cursor: Cursor, roots: readonly (Value | undefined)[], result?: Value): void {
  const { state } = cursor;
  if (state.lost.length === 0 && ![...state.keys.values()].some(({ owner }) => owner)) return;
  sweep(state, roots);
  // A key lost before a loop may still be saved by an exit after it.
  const isDue = ({ openedBy }: KeyState): boolean => result !== undefined || openedBy?.request.loop !== undefined;
  for (const key of state.lost.filter(isDue)) reportLeak(cursor, key, true, result);
  state.lost = state.lost.filter((key) => !isDue(key));
  if (result) for (const key of state.keys.values()) if (key.loan) reportLeak(cursor, key, false, result);
}

function concludeLoans(summary: CallSummary, run: Run): void {
  if (summary.first?.api.operation !== 'open') return;
  const { proven, leaks } = loansOf(summary);
  for (const [exit, { draft, loan }] of leaks) {
    let open: Loan | undefined = loan;
    while (open && (proven.get(open.site)?.start ?? 0) > exit.start) open = open.previous;
    if (open) holdBack(run, draft.site, 'leakedKey', `${lineOf(run, open.site)} may give the key a new owner`);
    else if (!summary.drafts.has(draft.site)) summary.drafts.set(draft.site, draft);
  }
}

export const leaksCheck: Subscriber = {
  closing: noteClose,
  turned: reportLostKeys,
  finished(cursor, { value, thrown }) {
    // An exception that a wrapper raises and nothing here catches is not a path that the author wrote.
    if (!thrown || originOf(value)?.call.request.api.failure !== 'throws') reportLostKeys(cursor, [], value);
  },
  keyHandedOn(cursor, { owner }) {
    const { run } = cursor.frame;
    if (owner && run.analysis.heldBack)
      holdBack(run, owner.site, 'leakedKey', `the key is handed on at ${lineOf(run, cursor.instruction.site)}`);
  },
  concluded: concludeLoans,
};
