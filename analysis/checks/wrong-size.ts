/** A size that does not describe its buffer. */
import { flowOf } from '../../win32/api.js';
import { LARGEST_SCALAR, Status } from '../../win32/constants.js';
import { notesPerCall, type CallSummary, type RegistryCall, type Request, type Sized, type Slot } from '../calls.js';
import type { Evidence, Fault } from '../findings.js';
import type { Site } from '../form/program.js';
import { decodedText, lengthOf } from '../interpret/buffers.js';
import type { Cursor, Run } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { placeOf, put } from '../interpret/memory.js';
import { difference, sum, termsOf, times } from '../interpret/numbers.js';
import { isSameSubject } from '../interpret/subjects.js';
import { acquit, holdBack, report, reportIfAlways } from '../reporting/drafts.js';
import { nameOf } from '../reporting/words.js';
import { Fact } from '../state/learnt.js';
import {
  constant,
  isNullPointer,
  numberOf,
  same,
  stringOf,
  Unknown,
  type Pointer,
  type Value,
} from '../state/values.js';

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

function isInBytes(size: Value): boolean {
  return (size.kind === 'constant' || size.kind === 'linear') && size.width === 2;
}

function isSizeOfPointer(cursor: Cursor, size: Value | undefined, pointer: Value | undefined): boolean {
  const measured = size?.kind === 'constant' ? size.sizeOf : undefined;
  if (isNullPointer(measured)) return false;
  return same(placeOf(cursor, measured) ?? measured, placeOf(cursor, pointer) ?? pointer);
}

/** The size is worked out from the text in a buffer whose capacity has nothing to do with that text. */
function isLengthOfContents(cursor: Cursor, size: Value, buffer: Pointer): boolean {
  const length = termsOf(size)?.of;
  if (!length?.lengthOf || !buffer.bytes || termsOf(buffer.bytes)?.of === length) return false;
  return termsOf(lengthOf(cursor, decodedText(cursor, buffer)))?.of === length;
}

/** A call's answer is offered to a buffer of a fixed size, and no test has made sure that it fits. */
function mayExceedFixedBuffer({ state }: Cursor, request: Request, { role, size, buffer }: Sized): boolean {
  const [terms, bytes] = [termsOf(size), numberOf(buffer?.bytes)];
  const origin = terms?.of?.origin;
  if (!bytes || !terms?.of || origin?.part !== role || !origin.direct || origin.invalid) return false;
  const most = (state.rangeOf(terms.of).at(-1) ?? Infinity) * terms.scale + terms.offset;
  return most > bytes && !state.knows(terms.of, Fact.Bounded) && isAnswerFor(origin.call, request);
}

/** The size is the number of wide characters in the buffer, or that less one. */
function isCountOfCharacters(request: Request, { size, buffer, unit }: Sized): boolean {
  const [terms, bytes] = [termsOf(size), numberOf(buffer?.bytes)];
  if (!terms || unit !== 1 || buffer?.width !== 2 || request.width !== 2 || (bytes ?? Infinity) <= LARGEST_SCALAR)
    return false;
  // It was multiplied into bytes, and only happens to be half of the buffer.
  if (isInBytes(size)) return false;
  // As many characters as there are bytes are often allocated, so an unknown must show that it is no byte count.
  const isCount = !terms.of || (terms.of.permanent && terms.scale === 1) || terms.scale === 0.5;
  const spare = difference(buffer.bytes, times(size, 2));
  return isCount && (spare === 0 || spare === 2);
}

function faultOf(cursor: Cursor, request: Request, sized: Sized, buffer: Pointer): Fault | undefined {
  const { bufferRole, size, unit } = sized;
  if (size.kind === 'contents') return 'sizeNeverSet';
  if (isSizeOfPointer(cursor, size, buffer)) return 'sizeOfPointer';
  if (exceeds(times(size, unit), buffer.bytes))
    return unit === 2 && !exceeds(size, buffer.bytes) ? 'bytesForCharacters' : 'sizeExceedsBuffer';
  if (unit === 2 && isInBytes(size) && !buffer.bytes) return 'bytesForCharacters';
  if (isLengthOfContents(cursor, size, buffer)) return 'capacityFromText';
  if (bufferRole !== 'buffer') {
    const terms = termsOf(size);
    const origin = terms?.of?.origin;
    const isLongest = origin?.part === 'longestName' && origin.direct && terms?.scale === 1 && terms.offset <= 0;
    return isLongest ? 'noRoomForTerminator' : undefined;
  }
  if (mayExceedFixedBuffer(cursor, request, sized)) return 'sizeNotFromBuffer';
  return isCountOfCharacters(request, sized) ? 'charactersForBytes' : undefined;
}

/** A string that lies in memory as in C. */
function bytesOfLiteral(data: Value): Value | undefined {
  const text = stringOf(data);
  return data.kind === 'constant' && data.width && text ? constant((text.length + 1) * data.width) : undefined;
}

function checkWrittenSize(cursor: Cursor, request: Request, data: Value): void {
  const size = request.argument('dataSize');
  const pointer = data.kind === 'pointer' ? data : undefined;
  const bytes = pointer?.bytes ?? bytesOfLiteral(data);
  const names = (): Record<string, string> => ({
    size: nameOf(request, 'dataSize', 'The size'),
    buffer: nameOf(request, 'data', 'the buffer', pointer),
  });
  if (isSizeOfPointer(cursor, size, data)) report(cursor, request, 'sizeOfPointer', names());
  else if (bytes) reportIfAlways(cursor, request, 'sizeExceedsBuffer', exceeds(size, bytes) && names());
  else if (pointer) acquit(request.summary, 'sizeExceedsBuffer', 'some path has a buffer of unknown size');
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
      const fault = faultOf(cursor, request, sized, buffer);
      const evidence = (): Evidence => ({ argument: request.siteOf(role), buffer: request.siteOf(bufferRole) });
      if (fault) report(cursor, request, fault, names(), { evidence: evidence() });
      // One cause gives one report, although a call that fails leaves the size as it was.
      if (fault === 'sizeNeverSet' && cell) put(cursor, cell, new Unknown());
      const isZero = numberOf(size) === 0 && numberOf(buffer.bytes) !== 0 && role !== 'classSize';
      const hasRoom = buffer.bytes !== undefined || buffer.object.fromCaller;
      if (isZero && hasRoom) report(cursor, request, 'sizeZero', names(), { role, evidence: evidence() });
      // What the call itself left on an earlier turn is no room that the program gave.
      else if (sized.writer?.summary !== request.summary) sizesGivenTo(request.summary).add(role);
    }
  }
  const written = request.api.managesBuffers ? undefined : request.argument('data');
  if (written) checkWrittenSize(cursor, request, written);
}

/** Two sizes that each have the other's unit are one mistake. */
function mergeSwappedUnits({ drafts }: CallSummary): void {
  const [inBytes, inCharacters] = [drafts.get('bytesForCharacters'), drafts.get('charactersForBytes')];
  if (!inBytes || !inCharacters) return;
  drafts.delete('charactersForBytes');
  const data = { ...inBytes.data, other: inCharacters.data.size ?? '' };
  drafts.set('bytesForCharacters', { ...inBytes, fault: 'sizesSwapped', data });
}

function concludeSizes(summary: CallSummary, run: Run): void {
  mergeSwappedUnits(summary);
  const tooSmall = summary.drafts.get('charactersForBytes');
  if (tooSmall && summary.isRetried) tooSmall.option = 'repaired';
  const unset = summary.drafts.get('sizeNeverSet');
  const isUnset = (site: Site | undefined): boolean => site !== undefined && site === unset?.evidence.argument;
  if (
    [...summary.drafts.values()].some(
      ({ fault, evidence }) => fault === 'staleSizeInLoop' && isUnset(evidence.argument),
    )
  )
    acquit(summary, 'staleSizeInLoop', 'the size is not set for the first turn either');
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
