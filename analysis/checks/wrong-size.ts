/** A size that does not describe its buffer. */
import { flowOf } from '../../win32/api.js';
import { LARGEST_SCALAR, Status } from '../../win32/constants.js';
import { notesPerCall, type CallSummary, type RegistryCall, type Request, type Sized, type Slot } from '../calls.js';
import type { Fault } from '../findings.js';
import type { Cursor, Run } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { placeOf, put } from '../interpret/memory.js';
import { difference, sum, termsOf, times } from '../interpret/numbers.js';
import { isSameSubject } from '../interpret/subjects.js';
import { holdBack, report, reportIfAlways } from '../reporting/drafts.js';
import { nameOf } from '../reporting/words.js';
import { Fact } from '../state/learnt.js';
import { isNullPointer, numberOf, same, Unknown, type Value } from '../state/values.js';

/** The size arguments that were more than 0 on some path. */
const sizesGivenTo = notesPerCall(() => new Set<Slot>());

/** Whether `a` is more than `b` whatever the unknown is, or for all but the smallest. */
function exceeds(a: Value | undefined, b: Value | undefined): boolean {
  const [x, y] = [termsOf(a), termsOf(b)];
  const gap = x?.of === y?.of ? sum(x, y, -1) : undefined;
  return gap !== undefined && (gap.of ? gap.scale > 0 : gap.offset > 0);
}

/** Whether an earlier call said how much room this very read needs, as a probe or a first try does. */
function isAnswerFor({ request: earlier, outcome, summary }: RegistryCall, request: Request): boolean {
  const wasAsked = outcome === 'more-data' ? summary.codes.has(Status.ERROR_MORE_DATA) : !earlier.has('buffer');
  return wasAsked && isSameSubject(earlier, request);
}

function isSizeOfPointer(cursor: Cursor, size: Value | undefined, pointer: Value | undefined): boolean {
  const measured = size?.kind === 'constant' ? size.sizeOf : undefined;
  if (isNullPointer(measured)) return false;
  return same(placeOf(cursor, measured) ?? measured, placeOf(cursor, pointer) ?? pointer);
}

function faultOf(cursor: Cursor, request: Request, { role, bufferRole, size, buffer, unit }: Sized): Fault | undefined {
  const capacity = buffer?.bytes;
  if (size.kind === 'contents') return 'sizeNeverSet';
  if (isSizeOfPointer(cursor, size, buffer)) return 'sizeOfPointer';
  if (exceeds(times(size, unit), capacity)) {
    return unit === 2 && !exceeds(size, capacity) ? 'bytesForCharacters' : 'sizeExceedsBuffer';
  }
  const terms = termsOf(size);
  const origin = terms?.of?.origin;
  if (bufferRole !== 'buffer') {
    const isLongest = origin?.part === 'longestName' && origin.direct && terms?.scale === 1 && terms.offset <= 0;
    return isLongest ? 'noRoomForTerminator' : undefined;
  }
  const bytes = numberOf(capacity);
  // A constant from a header is as fixed as a number.
  if (bytes === undefined && !(termsOf(capacity)?.of?.permanent && terms?.scale === 1)) return undefined;
  if (bytes !== undefined && terms?.of && origin?.part === role && origin.direct && !origin.invalid) {
    const isUnbounded =
      cursor.state.rangeOf(terms.of).at(-1) === Infinity && !cursor.state.knows(terms.of, Fact.Compared);
    return isUnbounded && bytes > 0 && isAnswerFor(origin.call, request) ? 'sizeNotFromBuffer' : undefined;
  }
  // It was multiplied into bytes, and only happens to be half of the buffer.
  if (size.kind === 'constant' && size.width) return undefined;
  const isWide = unit === 1 && buffer?.width === 2 && request.width === 2 && (bytes ?? Infinity) > LARGEST_SCALAR;
  const spare = difference(capacity, times(size, 2));
  return isWide && (spare === 0 || spare === 2) ? 'charactersForBytes' : undefined;
}

function checkWrittenSize(cursor: Cursor, request: Request, data: Value): void {
  const size = request.argument('dataSize');
  const pointer = data.kind === 'pointer' ? data : undefined;
  const names = (): Record<string, string> => ({
    size: nameOf(request, 'dataSize', 'The size'),
    buffer: nameOf(request, 'data', 'the buffer', pointer),
  });
  if (isSizeOfPointer(cursor, size, data)) report(cursor, request, 'sizeOfPointer', names());
  else if (pointer) reportIfAlways(cursor, request, 'sizeExceedsBuffer', exceeds(size, pointer.bytes) && names());
}

function checkSizes(cursor: Cursor, request: Request): void {
  for (const sized of request.sizes) {
    if (request.faulty.includes(sized.role)) continue;
    const { role, bufferRole, size, cell, buffer } = sized;
    const names = (): Record<string, string> => ({
      size: nameOf(request, role, 'The size', cell),
      buffer: nameOf(request, bufferRole, 'the buffer', buffer),
    });
    const argument = request.argument(role);
    const isNumber =
      argument?.kind === 'linear' ||
      numberOf(argument) !== undefined ||
      (argument?.kind === 'unknown' && argument.lengthOf !== undefined);
    if (flowOf(role) && isNumber) {
      report(cursor, request, 'sizeForAddress', { size: nameOf(request, role, 'The size') });
    } else if (!buffer) {
      if (request.api.probeFails && (size.kind === 'contents' || numberOf(size)))
        report(cursor, request, 'probeSizeNotZero', names());
    } else {
      const fault = faultOf(cursor, request, sized);
      if (fault)
        report(cursor, request, fault, names(), {
          evidence: { argument: request.siteOf(role), buffer: request.siteOf(bufferRole) },
        });
      // One cause gives one report, although a call that fails leaves the size as it was.
      if (fault === 'sizeNeverSet' && cell) put(cursor, cell, new Unknown());
      const isZero = numberOf(size) === 0 && numberOf(buffer.bytes) !== 0 && role !== 'classSize';
      const hasRoom = buffer.bytes !== undefined || buffer.object.fromCaller;
      if (isZero && hasRoom) report(cursor, request, 'sizeZero', names(), { role });
      else sizesGivenTo(request.summary).add(role);
    }
  }
  const written = request.api.managesBuffers ? undefined : request.argument('data');
  if (written) checkWrittenSize(cursor, request, written);
}

function concludeSizes(summary: CallSummary, run: Run): void {
  // Offering no room is one way to ask for the size, or whether there is any entry.
  const asksIfAny = summary.codes.has(Status.ERROR_NO_MORE_ITEMS) && !summary.codes.has(0) && summary.uses.size === 0;
  const isProbe = asksIfAny || summary.codes.has(Status.ERROR_MORE_DATA) || summary.observed.has('retried');
  for (const [role, { fault, site }] of summary.drafts) {
    if (fault !== 'sizeZero' || !(isProbe || sizesGivenTo(summary).has(role))) continue;
    summary.drafts.delete(role);
    holdBack(run, site, fault, isProbe ? 'the call asks for the size' : 'some path gives it room');
  }
}

export const wrongSizeCheck: Subscriber = {
  calling: checkSizes,
  concluded: concludeSizes,
};
