/** Watches how a status is tested. Zero is success, every failure is positive, and the last error is not set. */
import { nameIn, Status, WINDOWS_CONSTANTS } from '../../win32/constants.js';
import { canFailWith, hasRole } from '../../win32/outcomes.js';
import type { CallSummary, RegistryCall } from '../calls.js';
import type { Fault } from '../findings.js';
import type { ComparisonOperator } from '../form/program.js';
import type { Cursor } from '../interpret/cursor.js';
import { handOn, walk } from '../interpret/escape.js';
import { constant, numberOf, originOf, ZERO, type Value } from '../state/values.js';
import { conclude, draftOf, lineOf } from './report.js';

/** Stands for an error whose name is seen and whose value is not. */
const SOME_ERROR = 0xfff0;

const REPLACEMENTS: ReadonlyMap<number | undefined, number> = new Map([
  [Status.ERROR_INSUFFICIENT_BUFFER, Status.ERROR_MORE_DATA],
  [Status.ERROR_CANTREAD, Status.ERROR_NO_MORE_ITEMS],
]);

function callOfStatus(value: Value): RegistryCall | undefined {
  const origin = originOf(value);
  return origin?.part === 'status' ? origin.call : undefined;
}

/** A constant from a header that cannot be seen says by its name what it is. */
export function resolveCode(subject: Value, other: Value): Value {
  if (!callOfStatus(subject) || (other.kind !== 'external' && other.kind !== 'unknown') || originOf(other))
    return other;
  const path =
    other.kind === 'external' ? other.path : (other.label ?? (other.path === '0' ? other.parent?.label : other.path));
  const name = /\w*$/.exec(path ?? '')?.[0] ?? '';
  const code = WINDOWS_CONSTANTS.get(name);
  if (code !== undefined) return constant(code);
  if (/success|(?:^|_)ok$|no_?error/i.test(name)) return ZERO;
  return name.startsWith('ERROR_') ? constant(SOME_ERROR) : other;
}

/** The program decides on the status in a way that cannot be followed, so either branch may be the right one. */
function loseTrack(cursor: Cursor, call: RegistryCall): void {
  call.excused = true;
  call.summary.observed.add('tested in the dark');
  if (call.key) handOn(cursor, call.key);
}

/** What a table that cannot be seen holds for a code may be the program's verdict on it. */
export function noteLookup(cursor: Cursor, index: Value, entry: Value): void {
  const call = callOfStatus(index);
  if (call && entry.kind === 'unknown') loseTrack(cursor, call);
}

function noteCode(cursor: Cursor, call: RegistryCall, code: number): void {
  const { summary } = call;
  const tests = summary.codes.get(code) ?? new Set();
  summary.codes.set(code, tests);
  // A shared helper tests for codes that only its other callers can get.
  if (cursor.frame.depth > call.request.frame.depth) return;
  if (code !== Status.ERROR_MORE_DATA || (call.outcome === 'success' && !call.tested))
    tests.add(cursor.instruction.statement);
}

export function noteComparison(cursor: Cursor, subject: Value, operator: ComparisonOperator, other: Value): void {
  for (const value of [subject, other]) {
    const origin = originOf(value);
    if (origin?.part === 'typeOut') origin.call.summary.observed.add('type seen');
    if (origin?.part === 'status') origin.call.summary.observed.add('status seen');
  }
  const call = callOfStatus(subject);
  if (!call) return;
  const { observed } = call.summary;
  const code = numberOf(other);
  if (originOf(subject)?.direct && call.request.api.failure !== 'false') {
    const isEquality = operator === '==' || operator === '!=';
    if (other.kind !== 'constant' && !originOf(other)) loseTrack(cursor, call);
    else if (code === 0 && (operator === '<' || operator === '>=')) observed.add('tested as HRESULT');
    else if (code === 1 && isEquality) observed.add('compared with true');
    else if (code === 0 || !isEquality) observed.add('tested for success');
    if (code !== undefined && isEquality) noteCode(cursor, call, code);
  }
  call.tested = true;
}

export function noteTruthTest(cursor: Cursor, value: Value): void {
  const call = callOfStatus(value);
  if (!call) return;
  call.summary.observed.add('status seen');
  if (originOf(value)?.direct && cursor.analysis.library.zeroIsTrue && !call.request.api.failure) {
    call.summary.observed.add('compared with true');
  } else if (originOf(value)?.direct) {
    call.summary.observed.add(call.request.api.failure ? 'tested for success' : 'tested as boolean');
    noteCode(cursor, call, 0);
  }
  call.tested = true;
}

export function noteCalculation(value: Value, keepsMeaning = true): void {
  const observed = callOfStatus(value)?.summary.observed;
  observed?.add('status seen');
  if (keepsMeaning) observed?.add('tested for success');
}

/** Unseen code that is given a status may test it, and unseen code that is called after a failure may not return. */
export function noteStatusGivenAway(cursor: Cursor, values: readonly Value[]): void {
  const { decidedBy } = cursor.state;
  if (decidedBy && decidedBy.outcome !== 'success' && !cursor.state.rejoined) decidedBy.excused = true;
  walk(cursor, values, (value) => {
    const call = callOfStatus(value);
    // The result of `LIKELY(status == 0)` is a verdict too.
    const isVerdict = call !== undefined && (!call.tested || (values.includes(value) && !originOf(value)?.direct));
    if (isVerdict && !cursor.instruction.unread) loseTrack(cursor, call);
    else if (call) call.excused = true;
    call?.summary.observed.add('tested in the dark');
  });
}

/** What the program does straight after testing a status shows which way round it reads it. */
export function noteReaction({ state, frame }: Cursor, kind: 'return' | 'throw', value: Value): void {
  const { decidedBy, rejoined } = state;
  if (!decidedBy) return;
  // `hasFailed()` is right to return true on a failure.
  const isVerdict = value.kind === 'constant' && !value.origin && !/fail|error/i.test(frame.definition.name);
  const said = isVerdict ? value.value : undefined;
  if ((kind === 'return' && typeof said !== 'boolean') || (kind === 'throw' && rejoined)) return;
  const outcome = decidedBy.outcome === 'success' ? 'success' : 'failure';
  decidedBy.summary.observed.add(
    kind === 'throw' ? `${outcome} throws` : `${outcome} returns ${said ? 'true' : 'false'}`,
  );
}

export function noteLastErrorRead(cursor: Cursor): void {
  const call = cursor.state.lastCall;
  if (!call || call.request.api.failure) return;
  if (call.outcome === 'success' && call.tested) return noteReaction(cursor, 'throw', ZERO);
  const { site } = cursor.instruction;
  const { trail } = cursor.state;
  const extra = { site: call.summary.statusSite, trail, finally: { site, text: 'the last error is read' } };
  const draft = draftOf(call.request, 'lastError', { line: lineOf(cursor, site) }, extra);
  if (!call.summary.drafts.has('lastError')) call.summary.drafts.set('lastError', draft);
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
  if (!first || first.api.failure) return undefined;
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
export function concludeStatusTests(summary: CallSummary): Fault | undefined {
  const { observed, statusSite: site } = summary;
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
  conclude(summary, fault, { code: nameIn(Status, code ?? 0) ?? '', instead }, { site });
  return fault;
}
