/** Watches how a status is tested. Zero is success, every failure is positive, and the last error is not set. */
import { nameIn, Status } from '../../win32/constants.js';
import { canFailWith, hasRole } from '../../win32/outcomes.js';
import { failsBelowZero, registryCodeOf, statusKindOf } from '../../win32/statuses.js';
import type { CallSummary, RegistryCall } from '../calls.js';
import type { Contract } from '../contracts/contract.js';
import { guessAnswersFailure } from '../contracts/guesses.js';
import type { Fault } from '../findings.js';
import type { ComparisonOperator } from '../form/program.js';
import type { Cursor } from '../interpret/cursor.js';
import { handOn, walk } from '../interpret/escape.js';
import type { Subscriber } from '../interpret/events.js';
import { acquit, conclude, draftOf } from '../reporting/drafts.js';
import { lineOf } from '../reporting/words.js';
import { Fact } from '../state/learnt.js';
import { callOfStatus, numberOf, originOf, ZERO, type Value } from '../state/values.js';

/** What a status that is read the wrong way leads to. */
const EFFECTS: readonly Fault[] = [
  'uncheckedOutput',
  'outputUsedAfterFailure',
  'ignoredStatus',
  'leakedKey',
  'closeUnopened',
  'endlessOnError',
  'lastError',
  'noRetry',
];

const REPLACEMENTS: ReadonlyMap<number | undefined, number> = new Map([
  [Status.ERROR_INSUFFICIENT_BUFFER, Status.ERROR_MORE_DATA],
  [Status.ERROR_CANTREAD, Status.ERROR_NO_MORE_ITEMS],
]);

/** The program decides on the status in a way that cannot be followed, so either branch may be the right one. */
function loseTrack(cursor: Cursor, call: RegistryCall): void {
  cursor.state.excuse(call, 'its status is tested in a way that cannot be followed');
  call.summary.observed.add('tested in the dark');
  if (call.key) handOn(cursor, call.key);
}

function noteCode(cursor: Cursor, call: RegistryCall, code: number): void {
  const { summary } = call;
  const tests = summary.codes.get(code) ?? new Set();
  summary.codes.set(code, tests);
  // A shared helper tests for codes that only its other callers can get.
  if (cursor.frame.depth > call.request.frame.depth) return;
  if (code !== Status.ERROR_MORE_DATA || (call.outcome === 'success' && !cursor.state.knows(call, Fact.Tested)))
    tests.add(cursor.instruction.statement);
}

function noteComparison(cursor: Cursor, subject: Value, operator: ComparisonOperator, other: Value): void {
  for (const value of [subject, other]) callOfStatus(value)?.summary.observed.add('status seen');
  const call = callOfStatus(subject);
  if (!call) return;
  const { observed } = call.summary;
  const { api } = call.request;
  const code = numberOf(other);
  if (originOf(subject)?.direct && (api.failure !== 'false' || subject === call.status)) {
    const isEquality = operator === '==' || operator === '!=';
    const testsSign = code === 0 && (operator === '<' || operator === '>=');
    // Any other order of codes below zero depends on whether the program's type for them has a sign.
    const mayBeUnsigned = failsBelowZero(api) && !isEquality && !testsSign;
    if ((other.kind !== 'constant' && !originOf(other)) || mayBeUnsigned) loseTrack(cursor, call);
    else if (testsSign && !failsBelowZero(api)) observed.add('tested as HRESULT');
    else if (code === 1 && isEquality) observed.add('compared with true');
    else if (code === 0 || !isEquality) observed.add('tested for success');
    if (code !== undefined && (isEquality || (testsSign && failsBelowZero(api))))
      noteCode(cursor, call, registryCodeOf(api, code));
  }
  cursor.state.learn(call, Fact.Tested);
}

function noteTruthTest(cursor: Cursor, value: Value): void {
  const call = callOfStatus(value);
  if (!call) return;
  call.summary.observed.add('status seen');
  if (originOf(value)?.direct && cursor.analysis.library.zeroIsTrue && !call.request.api.failure) {
    call.summary.observed.add('compared with true');
  } else if (originOf(value)?.direct) {
    call.summary.observed.add(call.request.api.failure ? 'tested for success' : 'tested as boolean');
    noteCode(cursor, call, 0);
  }
  cursor.state.learn(call, Fact.Tested);
}

function noteCalculation(cursor: Cursor, call: RegistryCall, into: 'number' | 'text' | 'table' | 'function'): void {
  const { state } = cursor;
  // What a table that cannot be seen holds for a code may be the program's verdict on it.
  if (into === 'table') return loseTrack(cursor, call);
  call.summary.observed.add('status seen');
  if (into === 'number') call.summary.observed.add('tested for success');
  if (into === 'function' && !state.knows(call, Fact.Tested))
    state.excuse(call, 'a function of its status may tell of the failure');
}

/** Unseen code that is given a status may test it, and unseen code that is called after a failure may not return. */
function noteUnseenCall(cursor: Cursor, values: readonly Value[], { returns, parameters }: Contract): void {
  const { state, instruction } = cursor;
  const { decidedBy } = state;
  if (decidedBy && decidedBy.outcome !== 'success' && !state.rejoined && (returns !== true || !instruction.unread))
    state.excuse(decidedBy, 'the code that is called after the failure may not return, or may give a default');
  const judged = values.filter((_, position) => parameters?.[position]?.status !== 'logs' || !instruction.unread);
  walk(cursor, judged, (value) => {
    const call = callOfStatus(value);
    if (!call) return;
    // The result of `LIKELY(status == 0)` is a verdict too.
    const isVerdict = !state.knows(call, Fact.Tested) || (values.includes(value) && !originOf(value)?.direct);
    if (isVerdict && !instruction.unread) loseTrack(cursor, call);
    else state.excuse(call, 'unseen code is given its status');
    call.summary.observed.add('tested in the dark');
  });
}

/** What the program does straight after testing a status shows which way round it reads it. */
function noteReaction({ state, frame }: Cursor, kind: 'return' | 'throw', value: Value): void {
  const { decidedBy, rejoined } = state;
  if (!decidedBy) return;
  const isVerdict = value.kind === 'constant' && !value.origin && !guessAnswersFailure(frame.definition.name);
  const said = isVerdict ? value.value : undefined;
  if ((kind === 'return' && typeof said !== 'boolean') || (kind === 'throw' && rejoined)) return;
  const outcome = decidedBy.outcome === 'success' ? 'success' : 'failure';
  decidedBy.summary.observed.add(
    kind === 'throw' ? `${outcome} throws` : `${outcome} returns ${said ? 'true' : 'false'}`,
  );
}

function noteLastErrorRead(cursor: Cursor): void {
  const call = cursor.state.lastCall;
  if (!call || call.request.api.failure) return;
  if (call.outcome === 'success' && cursor.state.knows(call, Fact.Tested)) return noteReaction(cursor, 'throw', ZERO);
  const { site } = cursor.instruction;
  const { trail } = cursor.state;
  const extra = { site: call.summary.statusSite, trail, finally: { site, text: 'the last error is read' } };
  const draft = draftOf(call.request, 'lastError', { line: lineOf(cursor, site) }, extra);
  if (!call.summary.drafts.has('lastError')) call.summary.drafts.set('lastError', draft);
}

function noteOverwritten(cursor: Cursor, call: RegistryCall): void {
  const { site } = cursor.instruction;
  const { trail } = cursor.state;
  const extra = {
    site: call.summary.statusSite,
    trail,
    finally: { site, text: 'the condition overwrites the status' },
  };
  call.summary.drafts.set(
    'assignedForCompared',
    draftOf(call.request, 'assignedForCompared', { line: lineOf(cursor, site) }, extra),
  );
}

function isReadBackwards({ observed, uses, badUses, first }: CallSummary): boolean {
  if (observed.has('compared with true') && !observed.has('tested as boolean')) return true;
  if (!observed.has('tested as boolean')) return false;
  const isMain = (role: string): boolean => role === 'buffer' || role === 'newKey' || role === 'nameBuffer';
  if (uses.size === 0 && [...badUses.values()].some(({ role, certain }) => certain && isMain(role))) return true;
  if (!first?.api.changes) return false;
  if (observed.has('success throws')) return !observed.has('failure throws') && !observed.has('failure returns false');
  return observed.has('success returns false') && observed.has('failure returns true');
}

function awaitedInVain({ first, codes, observed }: CallSummary): number | undefined {
  if (!first || first.api.failure || first.api.status) return undefined;
  const { api } = first;
  const testsOfSuccess = codes.get(0) ?? new Set();
  const isAwaited = (code: number): boolean => [...(codes.get(code) ?? [])].some((test) => !testsOfSuccess.has(test));
  const { ERROR_MORE_DATA: more, ERROR_NO_MORE_ITEMS: end, ERROR_INSUFFICIENT_BUFFER: insufficient } = Status;
  const isProbe =
    api.operation === 'read' && hasRole(api, 'bufferSize') && !observed.has('had buffer') && !api.probeFails;
  if (isProbe && isAwaited(more) && !observed.has('followed by read')) return more;
  if (!canFailWith(api, insufficient) && isAwaited(insufficient) && !codes.has(more)) return insufficient;
  if (codes.has(0) || observed.has('tested for success')) return undefined;
  if (api.operation !== 'enumerate') return isAwaited(end) ? end : undefined;
  return !codes.has(end) && isAwaited(Status.ERROR_CANTREAD) ? Status.ERROR_CANTREAD : undefined;
}

/** Reports a status that is read the wrong way, and names the fault. */
function findMisuse(summary: CallSummary): Fault | undefined {
  const { observed, statusSite: site } = summary;
  if (summary.drafts.has('assignedForCompared')) return 'assignedForCompared';
  const isTested = observed.has('tested for success') || observed.has('tested in the dark');
  const code = awaitedInVain(summary);
  let fault: Fault | undefined;
  // A key that is tested only before it is closed has not been checked in place of its status.
  const usesMissingKey = !summary.codes.has(0) && [...summary.badUses.values()].some(({ role }) => role === 'newKey');
  if ((!isTested || usesMissingKey) && observed.has('tested as HRESULT') && !observed.has('tested as boolean'))
    fault = 'statusAsHresult';
  else if (!isTested && isReadBackwards(summary)) fault = 'statusAsBoolean';
  else if (code !== undefined) fault = 'impossibleStatus';
  // Reading the last error is this program's test of the status.
  if (!fault) return summary.drafts.has('lastError') && summary.codes.size === 0 ? 'lastError' : undefined;
  const instead = nameIn(Status, REPLACEMENTS.get(code) ?? Status.ERROR_SUCCESS) ?? '';
  const success = summary.first ? statusKindOf(summary.first.api).success : '';
  conclude(summary, fault, { code: nameIn(Status, code ?? 0) ?? '', instead, success }, { site });
  return fault;
}

export const statusTestsCheck: Subscriber = {
  compared: noteComparison,
  testedForTruth: noteTruthTest,
  statusComputed: noteCalculation,
  statusOverwritten: noteOverwritten,
  calledUnseen: noteUnseenCall,
  leaving: noteReaction,
  lastErrorRead: noteLastErrorRead,
  concluded(summary) {
    const cause = findMisuse(summary);
    for (const effect of cause ? EFFECTS : [])
      if (effect !== cause) acquit(summary, effect, 'it follows from a status that is misread');
  },
};
