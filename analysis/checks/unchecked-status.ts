/**
 * An output of a failed call is garbage, and so is whatever is computed from it. Reading or copying it is harmless.
 * It is a fault when it decides a branch, reaches the registry or leaves the function, and the status does not.
 */
import type { Role } from '../../win32/api.js';
import { hasRole } from '../../win32/outcomes.js';
import type { BadUse, CallSummary, RegistryCall, Request } from '../calls.js';
import type { Evidence } from '../findings.js';
import type { Site } from '../form/program.js';
import { expectsNull, type Cursor, type Frame, type Run } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { handleIn, KEY_ROLES } from '../interpret/keys.js';
import { isSameSubject } from '../interpret/subjects.js';
import type { Output, Use } from '../interpret/uses.js';
import { CallersCare } from '../reporting/callers.js';
import { conclude, holdBack } from '../reporting/drafts.js';
import { lineOf, nameOf } from '../reporting/words.js';
import { Fact } from '../state/learnt.js';
import type { Callers } from '../state/state.js';
import { callOfStatus, originOf, same, type Origin, type Pointer, type Value } from '../state/values.js';

const OUTPUT_NAMES: Partial<Record<Role | 'result', string>> = {
  newKey: 'the key',
  buffer: 'the data',
  nameBuffer: 'the name',
  typeOut: 'the type',
  count: 'the count',
};

const callersCare = new CallersCare();

function isStatusHeld({ state }: Cursor, call: RegistryCall): boolean {
  const holds = (values: ReadonlyMap<unknown, Value>): boolean =>
    [...values.values()].some((value) => callOfStatus(value) === call);
  for (let frame: Callers | undefined = { locals: state.locals, outer: state.callers }; frame; frame = frame.outer) {
    if (holds(frame.locals)) return true;
  }
  return [...state.heap.values()].some(({ fields }) => holds(fields));
}

/** Which of two uses at one place makes the better report: a likely one, an unconditional one, a plain failure. */
function weightOf({ call, needs }: Pick<BadUse, 'call' | 'needs'>): number {
  const certainty = needs === undefined ? 3 : needs === 'use' ? 2 : Number(needs === 'first use');
  return 8 * Number(!call.request.rarelyFails) + 2 * certainty + Number(call.outcome === 'failure');
}

function noteBadUse(
  cursor: Cursor,
  { call, part, cell }: Origin,
  site: Site,
  use: Use | 'certain',
  needs?: BadUse['needs'],
): void {
  if (part === 'status') return;
  const excuse = cursor.state.excuseFor(call);
  if (excuse) return holdBack(cursor.frame.run, call.request.site, 'uncheckedOutput', excuse);
  const { badUses } = call.summary;
  const place = use === 'returned' ? call.summary : cursor.instruction;
  const earlier = badUses.get(place);
  if (earlier && weightOf(earlier) >= weightOf({ call, needs })) return;
  badUses.set(place, {
    call,
    role: part,
    cell,
    site,
    trail: cursor.state.trail,
    needs,
    certain: use !== 'given',
    tested: cursor.state.knows(call, Fact.Tested),
    depth: sharedDepth(cursor.frame, call.request.frame),
  });
}

/** The depth of the innermost function that is running both at the use and at the call. */
function sharedDepth(use: Frame, call: Frame): number {
  if (use.chain === call.chain) return use.depth;
  const [deeper, other] = use.depth > call.depth ? [use, call] : [call, use];
  return deeper.caller ? sharedDepth(deeper.caller.frame, other) : 0;
}

function noteGoodUse(cursor: Cursor, { call, part }: Origin, place: object = cursor.instruction): void {
  call.summary.uses.add(place);
  if (cursor.state.noteUse(call, part)) call.summary.firstUses.add(place);
}

function judge(cursor: Cursor, origin: Origin, use: Use, site: Site): void {
  const { call, part } = origin;
  if (part === 'result' || (part === 'newKey' && !call.keyNeverSet)) return;
  if (!cursor.state.knows(call, Fact.Tested)) {
    const isHeld = isStatusHeld(cursor, call);
    // Every enumeration ends in a failure, so a test that comes after the use is sure to come too late.
    const isActedOn = use === 'consumed' || (use === 'given' && cursor.instruction.unread);
    const isTooLate = isActedOn && call.request.api.operation === 'enumerate' && call.request.loop !== undefined;
    if (!isHeld || isTooLate) noteBadUse(cursor, origin, site, use);
    else if (use === 'consumed' || use === 'tested') noteBadUse(cursor, origin, site, use, 'no test');
    return;
  }
  // `done(status ? error : null, data)` passes the verdict along with the data.
  const test = cursor.state.statusTest;
  if (use === 'given' && test?.call === call && test.statement === cursor.instruction.statement) return;
  // Filling the caller's memory and then returning the verdict is a common way to fail.
  if (use === 'stored' && (cursor.frame.graph.returnsValue || isStatusHeld(cursor, call))) return;
  noteBadUse(cursor, origin, site, use, use === 'given' ? 'first use' : 'use');
}

function checkUses(cursor: Cursor, found: readonly Output[], use: Use, site: Site): void {
  for (const { origin } of found) {
    const { call, part } = origin;
    const { observed } = call.summary;
    if (part === 'status') {
      observed.add('status seen');
    } else if (use === 'tested' && (part === 'newKey' || part === 'result')) {
      cursor.state.learn(call, Fact.Tested);
      observed.add('status seen').add('tested for success');
    } else if (!origin.invalid) {
      noteGoodUse(cursor, origin, use === 'returned' ? call.summary : cursor.instruction);
    } else if (!found.some((other) => other.origin.call === call && other.origin.part === 'status')) {
      judge(cursor, origin, use, site);
    }
  }
}

/** A scalar that is too long for its buffer has another type, so a test of the type rules that failure out. */
function noteTypeTest({ state }: Cursor, value: Value): void {
  const origin = originOf(value);
  if (origin?.part === 'typeOut' && !origin.invalid && origin.call.request.readsScalar)
    state.excuse(origin.call, 'the type of a number is tested');
}

function noteKeysUsed(cursor: Cursor, request: Request): void {
  for (const role of KEY_ROLES) {
    const key = request.argument(role);
    const origin = key && originOf(handleIn(cursor, key));
    if (origin && !origin.invalid) noteGoodUse(cursor, origin);
  }
}

function noteRequest(cursor: Cursor, request: Request): void {
  noteKeysUsed(cursor, request);
  if (request.api.failure === 'null') callersCare.note(request, request.isKnownToExist);
}

function checkMissingResult(cursor: Cursor, origin: Origin): void {
  const { request } = origin.call;
  if (request.isKnownToExist && !cursor.state.knows(origin.call, Fact.Tested))
    return holdBack(cursor.frame.run, request.site, 'uncheckedOutput', 'the key is known to exist');
  const throws = origin.part === 'result' && origin.call.request.api.failure === 'null';
  if (!throws || !expectsNull(cursor)) noteBadUse(cursor, origin, cursor.instruction.site, 'certain');
  else holdBack(cursor.frame.run, origin.call.request.site, 'uncheckedNull', 'a handler may be there for the null');
}

/** When the read succeeds, the probe before it cannot have failed. */
function noteSuccessAfterProbe(cursor: Cursor, { request, outcome }: RegistryCall): void {
  const probe = originOf(request.sized('buffer')?.size)?.call ?? cursor.state.lastCall;
  const hasFailed =
    probe?.outcome === 'failure' && probe.request.api.operation === 'read' && !probe.request.has('buffer');
  if (request.api.operation === 'read' && outcome === 'success' && hasFailed && isSameSubject(probe.request, request))
    cursor.state.excuse(probe, 'the read after the probe succeeded');
}

/** At the end of a path: a failed probe that no read came after. */
function noteUnreadProbe({ state }: Cursor): void {
  let step = state.trail;
  while (step && (step.event !== 'call' || step.call?.request.api.operation === 'close')) step = step.previous;
  if (step?.call?.outcome === 'failure') step.call.summary.observed.add('failure is last');
}

function counts(summary: CallSummary, place: object, { needs, call }: BadUse): boolean {
  const { observed } = summary;
  // Whatever a failed probe is used for, the read that follows fails too and is judged by itself.
  if (!call.request.has('buffer') && observed.has('followed by read') && !observed.has('failure is last')) return false;
  if (needs === 'no test') return summary.codes.size === 0 && !summary.observed.has('tested for success');
  return !needs || (needs === 'use' ? summary.uses : summary.firstUses).has(place);
}

function routeOf({ native, api }: Request): Evidence['route'] {
  return native.command ? 'command' : api.spelling && 'package';
}

function concludeUncheckedStatus(summary: CallSummary, run: Run): void {
  const { first, observed, statusSite } = summary;
  const counted = [...summary.badUses].flatMap(([place, use]) => (counts(summary, place, use) ? use : []));
  const bad = counted.find(({ call }) => !call.request.rarelyFails) ?? counted[0];
  if (!bad) {
    if (summary.badUses.size > 0)
      holdBack(run, summary.site, 'uncheckedOutput', 'a later call is checked, or the failure has a use of its own');
    const hasStatus = first?.api.failure === undefined || first.api.failure === 'false';
    if (first?.api.changes && hasStatus && !observed.has('status seen'))
      conclude(summary, 'ignoredStatus', {}, { site: statusSite, evidence: { route: routeOf(first) } });
    return;
  }
  const { call, role, cell, site, trail } = bad;
  const { request } = call;
  const kind = OUTPUT_NAMES[role] ?? 'the size';
  // RegQueryInfoKey has several outputs in one role.
  const place = request.args.find((each): each is Pointer => each?.kind === 'pointer' && same(each, cell));
  const output = role === 'result' ? 'the result' : nameOf(request, role, kind, place);
  const isNull = role === 'result' && request.api.failure === 'null';
  const fault = isNull ? 'uncheckedNull' : bad.tested ? 'outputUsedAfterFailure' : 'uncheckedOutput';
  const missing =
    request.api.returns === 'key' || request.has('fallback') || !hasRole(request.api, 'valueName') ? 'key' : 'value';
  const { absent } = request.api.advice ?? {};
  const empty = request.api.skipsEmpty ? ' or empty, the latter without an error' : '';
  const unfilled = request.api.advice?.unfilled ?? 'which the call has not filled in';
  const data = { output, line: lineOf(run, site), missing, empty, unfilled, ...(absent && { null: absent }) };
  conclude(summary, fault, data, {
    site: bad.depth >= request.frame.depth ? request.site : statusSite,
    trail,
    evidence: { route: routeOf(request) },
    excuse: isNull ? callersCare.excuseFor(request) : undefined,
    option: request.rarelyFails || (isNull && request.frame.definition.isTest) ? 'unlikely' : undefined,
    finally: { site, text: `${output} is used` },
  });
}

export const uncheckedStatusCheck: Subscriber = {
  calling: noteRequest,
  closing: noteKeysUsed,
  called: noteSuccessAfterProbe,
  used: checkUses,
  usedMissing: checkMissingResult,
  compared: noteTypeTest,
  finished: noteUnreadProbe,
  concluded: concludeUncheckedStatus,
};
