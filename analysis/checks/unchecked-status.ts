/**
 * An output of a failed call is garbage, and so is whatever is computed from it. Reading or copying it is harmless.
 * It is a fault when it decides a branch, reaches the registry or leaves the function, and the status does not.
 */
import type { Role } from '../../win32/api.js';
import { LARGEST_SCALAR } from '../../win32/constants.js';
import type { BadUse, CallSummary, RegistryCall, Request } from '../calls.js';
import type { Callers, State } from '../state/state.js';
import type { Site } from '../form/program.js';
import { expectsNull, type Cursor, type Frame, type Run } from '../interpret/cursor.js';
import { objectAt, placeOf } from '../interpret/memory.js';
import { numberOf, originOf, same, unwrapped, type Origin, type Pointer, type Value } from '../state/values.js';
import { conclude, lineOf, nameOf } from './report.js';
import { isSameSubject } from './stale-size.js';

export type Use = 'tested' | 'consumed' | 'given' | 'stored' | 'returned';

const INPUT_ROLES: ReadonlySet<Role> = new Set(['subKey', 'valueName', 'data', 'type', 'dataSize']);
const OUTPUT_NAMES: Partial<Record<Role | 'result', string>> = {
  newKey: 'the key',
  buffer: 'the data',
  nameBuffer: 'the name',
  typeOut: 'the type',
  count: 'the count',
};

interface Found {
  readonly origin: Origin;
  /** It is still in its buffer. */
  readonly raw: boolean;
}

function gather(cursor: Cursor, given: Value, use: Use, depth: number, found: Found[]): void {
  const value = unwrapped(given);
  const origin = originOf(value);
  if (origin) return void found.push({ origin, raw: false });
  const place = value.kind === 'external' || depth > 2 ? undefined : placeOf(cursor, value);
  const object = place && objectAt(cursor, place.object);
  if (!place || !object) return;
  if (object.kind === 'record' || object.kind === 'list') {
    if (!place.object.instanceOf)
      for (const held of object.fields.values()) gather(cursor, held, use, depth + 1, found);
    return;
  }
  const held = object.fields.get(place.field);
  const contents = originOf(held?.kind === 'contents' && held.fill === 'text' ? held.text : held);
  // Unseen code that is given the address of a scalar is as likely to write it.
  const mayBeOutput =
    use === 'given' && (depth > 0 || (object.kind !== 'memory' && (numberOf(place.bytes) ?? 0) <= LARGEST_SCALAR));
  if (contents && !(mayBeOutput && contents.invalid)) found.push({ origin: contents, raw: true });
}

function isStatusOf(call: RegistryCall, value: Value): boolean {
  const origin = originOf(value);
  return origin?.call === call && origin.part === 'status';
}

function isStatusHeld({ state }: Cursor, call: RegistryCall): boolean {
  const holds = (values: ReadonlyMap<unknown, Value>): boolean =>
    [...values.values()].some((value) => isStatusOf(call, value));
  for (let frame: Callers | undefined = { locals: state.locals, outer: state.callers }; frame; frame = frame.outer) {
    if (holds(frame.locals)) return true;
  }
  return [...state.heap.values()].some(({ fields }) => holds(fields));
}

function noteBadUse(
  cursor: Cursor,
  { call, part, cell }: Origin,
  site: Site,
  use: Use | 'certain',
  needs?: BadUse['needs'],
): void {
  if (call.excused || part === 'status') return;
  const { badUses } = call.summary;
  const place = use === 'returned' ? call.summary : cursor.instruction;
  const earlier = badUses.get(place);
  // A plain failure makes a clearer report than ERROR_MORE_DATA.
  if (earlier && !(earlier.needs && !needs) && (earlier.call.outcome === 'failure' || needs !== earlier.needs)) return;
  badUses.set(place, {
    call,
    role: part,
    cell,
    site,
    trail: cursor.state.trail,
    needs,
    certain: use !== 'given',
    depth: sharedDepth(cursor.frame, call.request.frame),
  });
}

/** The depth of the innermost function that is running both at the use and at the call. */
function sharedDepth(use: Frame, call: Frame): number {
  if (use.context === call.context) return use.depth;
  const [deeper, other] = use.depth > call.depth ? [use, call] : [call, use];
  return deeper.caller ? sharedDepth(deeper.caller.frame, other) : 0;
}

export function noteGoodUse(cursor: Cursor, { call, part }: Origin, place: object = cursor.instruction): void {
  call.summary.uses.add(place);
  if (!call.consumed.has(part)) call.summary.firstUses.add(place);
  call.consumed.add(part);
}

function judge(cursor: Cursor, origin: Origin, use: Use, site: Site): void {
  const { call, part } = origin;
  if (part === 'result' || (part === 'newKey' && !call.keyNeverSet)) return;
  if (!call.tested) {
    const isHeld = isStatusHeld(cursor, call);
    // Every enumeration ends in a failure, so a test that comes after the use is sure to come too late.
    const isActedOn = use === 'consumed' || (use === 'given' && cursor.instruction.unread);
    const isTooLate = isActedOn && call.request.api.operation === 'enumerate' && call.request.loop !== undefined;
    if (!isHeld || isTooLate) noteBadUse(cursor, origin, site, use);
    else if (use === 'consumed' || use === 'tested') noteBadUse(cursor, origin, site, use, 'no test');
    return;
  }
  // `done(status ? error : null, data)` passes the verdict along with the data.
  if (use === 'given' && call.testedIn === cursor.instruction.statement) return;
  // Filling the caller's memory and then returning the verdict is a common way to fail.
  if (use === 'stored' && (cursor.frame.graph.returnsValue || isStatusHeld(cursor, call))) return;
  noteBadUse(cursor, origin, site, use, use === 'given' ? 'first use' : 'use');
}

export function useOutputs(cursor: Cursor, values: readonly Value[], use: Use, site = cursor.instruction.site): void {
  const found: Found[] = [];
  for (const value of values) gather(cursor, value, use, 0, found);
  for (const { origin, raw } of found) {
    const { call, part } = origin;
    const { observed } = call.summary;
    if (part === 'typeOut') observed.add('type seen');
    if (part === 'status') {
      observed.add('status seen');
    } else if (use === 'tested' && (part === 'newKey' || part === 'result')) {
      call.tested = true;
      observed.add('status seen').add('tested for success');
    } else if (!origin.invalid) {
      if (part === 'nameBuffer' && use === 'given') call.nameGivenAway = true;
      if (part === 'buffer' && !raw) observed.add('data decoded');
      noteGoodUse(cursor, origin, use === 'returned' ? call.summary : cursor.instruction);
    } else if (!found.some((other) => other.origin.call === call && other.origin.part === 'status')) {
      judge(cursor, origin, use, site);
    }
  }
}

/** A scalar that is too long for its buffer has another type, so a test of the type rules that failure out. */
export function noteTypeTest(value: Value): void {
  const origin = originOf(value);
  if (origin?.part === 'typeOut' && !origin.invalid && origin.call.request.readsScalar) origin.call.excused = true;
}

/** Names and data that go into another registry call. */
export function useInputs(cursor: Cursor, request: Request): void {
  const inputs = request.args.filter((value, index): value is Value => {
    const role = request.api.parameters[index]?.role;
    return value !== undefined && value.kind !== 'constant' && role !== undefined && INPUT_ROLES.has(role);
  });
  if (inputs.length > 0) useOutputs(cursor, inputs, 'consumed');
}

/** The key of a failed open is passed to the registry, or the null of a failed call is used. The path ends. */
export function useMissingResult(cursor: Cursor, origin: Origin): void {
  const throws = origin.part === 'result' && origin.call.request.api.failure === 'null';
  if (!throws || !expectsNull(cursor)) noteBadUse(cursor, origin, cursor.instruction.site, 'certain');
  cursor.state.ended = true;
}

export function checkDereference(cursor: Cursor, value: Value): void {
  if (value.kind !== 'constant' || (value.value !== null && value.value !== undefined)) return;
  if (value.origin?.part === 'result' && value.origin.direct) useMissingResult(cursor, value.origin);
  cursor.state.ended = true;
}

/** When the read succeeds, the probe before it cannot have failed. */
export function noteSuccessAfterProbe(cursor: Cursor, { request, outcome }: RegistryCall): void {
  const probe = originOf(request.sized('buffer')?.size)?.call ?? cursor.state.lastCall;
  const hasFailed =
    probe?.outcome === 'failure' && probe.request.api.operation === 'read' && !probe.request.has('buffer');
  if (outcome === 'success' && hasFailed && isSameSubject(probe.request, request)) probe.excused = true;
}

/** At the end of a path: a failed probe that no read came after. */
export function noteUnreadProbe({ trail }: State): void {
  let step = trail;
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

export function concludeUncheckedStatus(summary: CallSummary, run: Run): void {
  const { first, observed, statusSite } = summary;
  const bad = [...summary.badUses].find(([place, use]) => counts(summary, place, use))?.[1];
  if (!bad) {
    const hasStatus = first?.api.failure === undefined || first.api.failure === 'false';
    if (first?.api.changes && hasStatus && !observed.has('status seen'))
      conclude(summary, 'ignoredStatus', {}, { site: statusSite });
    return;
  }
  const { call, role, cell, site, trail } = bad;
  const { request } = call;
  const kind = OUTPUT_NAMES[role] ?? 'the size';
  // RegQueryInfoKey has several outputs in one role.
  const place = request.args.find((each): each is Pointer => each?.kind === 'pointer' && same(each, cell));
  const output = role === 'result' ? 'the result' : nameOf(request, role, kind, place);
  const isNull = role === 'result' && request.api.failure === 'null';
  const fault = isNull ? 'uncheckedNull' : call.tested ? 'outputUsedAfterFailure' : 'uncheckedOutput';
  const data = { output, line: lineOf(run, site), missing: request.api.returns === 'key' ? 'key' : 'value' };
  conclude(summary, fault, data, {
    site: bad.depth >= request.frame.depth ? request.site : statusSite,
    trail,
    finally: { site, text: `${output} is used` },
  });
}
