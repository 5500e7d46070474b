/**
 *   set by the program ──call──▶ holds the answer for value A ──call for value A──▶ probe and read, or a retry
 *           ▲                            │        │
 *           └───────────store────────────┘        └──────────────call for value B──▶ stale
 */
import { notesPerCall, type CallSummary, type RegistryCall, type Request, type Sized, type Slot } from '../calls.js';
import type { Evidence, Fault } from '../findings.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { isSameSubject } from '../interpret/subjects.js';
import { report } from '../reporting/drafts.js';
import { describeSubject, lineOf, nameOf } from '../reporting/words.js';
import { wasFoundEqual } from '../state/differences.js';
import { Fact } from '../state/learnt.js';
import { numberOf, originOf, same, type Value } from '../state/values.js';

const STALE: readonly Fault[] = ['staleSize', 'staleSizeInLoop', 'staleSizeOverruns', 'sizeClearedByFailure'];

/** The capacities and sizes that each size argument came with. */
const offersTo = notesPerCall(() => new Map<Slot, Set<string>>());

/** Nothing shows how large the buffer is, nor that it holds characters. */
function isOutOfSight({ buffer }: Sized): boolean {
  return !buffer?.bytes && (buffer?.width ?? Infinity) > 2;
}

/** The size was set for one number, so whatever follows that number in its array plays no part. */
function isOneElement({ buffer, given }: Sized): boolean {
  return (buffer?.width ?? 0) > 2 && numberOf(given) === buffer?.width;
}

/** DWORD after DWORD: the answer is the capacity again. */
function isRunOfScalars(earlier: Request, before: Sized, later: Request, now: Sized): boolean {
  if (now.role !== 'bufferSize') return false;
  if (isOneElement(before) && isOneElement(now)) return true;
  const [was, is] = [numberOf(before.buffer?.bytes), numberOf(now.buffer?.bytes)];
  if (was !== undefined && is !== undefined && was !== is) return false;
  // The size of a number says nothing of a buffer of characters, whose own size cannot be seen.
  if (is === undefined && (before.buffer?.width ?? 0) > 2 && (now.buffer?.width ?? 4) <= 2) return false;
  if (earlier.readsScalar && later.readsScalar) return true;
  const isKnown = (size: Value): boolean =>
    size.kind !== 'unknown' || size.fromCaller || size.lengthOf !== undefined || size.origin !== undefined;
  if (isKnown(now.given)) return false;
  if (earlier.readsScalar) return isOutOfSight(now);
  return later.readsScalar ? isOutOfSight(before) : !before.buffer?.bytes && !now.buffer?.bytes;
}

/** The call whose answer the size is. A copy counts only if the program cannot have meant it as a capacity. */
function writerOf({ state }: Cursor, { writer, size, role }: Sized): RegistryCall | undefined {
  if (writer || size.kind !== 'unknown' || state.knows(size, Fact.Compared)) return writer;
  const origin = originOf(size);
  const wasRead = origin?.direct && origin.part === role && origin.call.outcome === 'success';
  return wasRead && origin.call.request.sizes.some((each) => each.role === role && each.buffer)
    ? origin.call
    : undefined;
}

function capacityFor(before: Sized, { buffer, unit }: Sized): Evidence['capacity'] {
  const [given, was, is] = [numberOf(before.given), numberOf(before.buffer?.bytes), numberOf(buffer?.bytes)];
  if (given === undefined || was === undefined || is === undefined || given * before.unit > was) return undefined;
  if (given * before.unit === was) return is % unit === 0 ? { value: is / unit, unit, whole: true } : undefined;
  return was === is && before.unit === unit ? { value: given, unit, whole: false } : undefined;
}

function faultOf(writer: RegistryCall, before: Sized, request: Request, now: Sized): Fault | undefined {
  const earlier = writer.request;
  const isSame = isSameSubject(earlier, request) && before.role === now.role;
  if (writer.outcome !== 'success' && earlier.api.clearsSize) return isSame ? undefined : 'sizeClearedByFailure';
  if (writer.outcome === 'more-data' && before.role === 'nameSize')
    return isSame && now.role === 'nameSize' ? 'staleNameSizeOnRetry' : undefined;
  const wasRead = writer.outcome === 'success' && before.buffer !== undefined;
  const isNextTurn = earlier.summary === request.summary;
  if (isSame && !(wasRead && (isNextTurn || now.role === 'nameSize'))) return undefined;
  if (wasRead && isRunOfScalars(earlier, before, request, now)) return undefined;
  if (isNextTurn) return 'staleSizeInLoop';
  const [was, is] = [numberOf(before.buffer?.bytes), numberOf(now.buffer?.bytes)];
  return was !== undefined && is !== undefined && is < was ? 'staleSizeOverruns' : 'staleSize';
}

function isSameKey(a: Request, b: Request): boolean {
  return (['key', 'subKey'] as const).every((role) => same(a.subject.get(role), b.subject.get(role)));
}

/** Reports a stale size, and tells whether it is one. */
function checkStaleSize(cursor: Cursor, request: Request, now: Sized): boolean {
  if (!now.buffer) return false;
  const { role } = now;
  const writer = writerOf(cursor, now);
  const before = writer?.request.sizes.find((sized) => sized.role === originOf(now.size)?.part);
  const fault = writer && before && faultOf(writer, before, request, now);

  const capacity = fault && capacityFor(before, now);
  const offer = fault ? capacity?.value : numberOf(now.size);
  const offers = offersTo(request.summary);
  offers.set(
    role,
    (offers.get(role) ?? new Set<string>()).add(`${String(numberOf(now.buffer.bytes))} ${String(offer)}`),
  );
  // A size that was tested to be the capacity again is as good as reset.
  if (!fault || wasFoundEqual(cursor.state, now.size, before.given)) return false;

  const [previous, next] = [describeSubject(writer.request), describeSubject(request)];
  const isNamesake = previous === next && !request.subject.has('index') && !isSameKey(writer.request, request);
  const data = {
    size: nameOf(request, role, 'The size', now.cell),
    count: role === 'bufferSize' && now.unit === 1 ? 'byte count' : 'character count',
    writer: writer.request.native.name,
    line: lineOf(cursor, writer.request.site),
    previous: isNamesake ? `${previous} in another key` : previous,
    next: isNamesake ? `${next} in this key` : next,
    buffer: nameOf(request, now.bufferRole, 'the buffer', now.buffer),
  };
  const isFallback =
    writer.outcome !== 'success' && fault !== 'staleNameSizeOnRetry' && fault !== 'sizeClearedByFailure';
  report(cursor, request, fault, data, {
    role,
    finally: {
      site: request.site,
      text: `${request.native.name} takes ${data.size} as the capacity of ${data.buffer}`,
    },
    option: isFallback ? 'pedantic' : undefined,
    // A size that the helper keeps to itself is its own to reset.
    frame: now.cell?.object.permanent ? undefined : request.frame,
    evidence: { argument: request.siteOf(role), buffer: request.siteOf(now.bufferRole), capacity },
  });
  return !isFallback;
}

function concludeStaleSize(summary: CallSummary): void {
  for (const [role, draft] of summary.drafts) {
    if (!STALE.includes(draft.fault) && draft.fault !== 'staleNameSizeOnRetry') continue;
    if (summary.isRetried && draft.fault !== 'staleSizeOverruns' && STALE.includes(draft.fault))
      draft.option = 'pedantic';
    // A reset is right only if every path offers the same buffer and size.
    if (offersTo(summary).get(role)?.size !== 1) draft.evidence = { ...draft.evidence, capacity: undefined };
  }
}

export const staleSizeCheck: Subscriber = {
  calling(cursor, request) {
    for (const sized of request.sizes)
      if (checkStaleSize(cursor, request, sized)) request.faulty = [...request.faulty, sized.role];
  },
  concluded: concludeStaleSize,
};
