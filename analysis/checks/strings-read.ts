/** Reading what a call wrote: in the right unit and encoding, and without counting on a terminator. */
import { GetValueFlag, ValueType } from '../../win32/constants.js';
import type { CallSummary, Draft, RegistryCall } from '../calls.js';
import type { Fault } from '../findings.js';
import type { Decoding } from '../machine.js';
import { intersection } from '../state/ranges.js';
import type { Cursor } from '../interpret/cursor.js';
import { contentsAt, memberPlace, objectAt, ZERO_BEHIND } from '../interpret/memory.js';
import { difference, termsOf, times } from '../interpret/numbers.js';
import { numberOf, originOf, stringOf, type Origin, type Pointer, type Unknown, type Value } from '../state/values.js';
import { draftOf, lineOf, nameOf } from './report.js';
import { isSameSubject } from './stale-size.js';

/** The part of the data that is text ending just where the data ends. */
export const ENDS_WITH_DATA = 'text';

const { REG_SZ, REG_EXPAND_SZ, REG_MULTI_SZ } = ValueType;
const STRING_TYPES = [REG_SZ, REG_EXPAND_SZ, REG_MULTI_SZ, REG_MULTI_SZ];
const STRING_FLAGS = GetValueFlag.RRF_RT_REG_SZ | GetValueFlag.RRF_RT_REG_EXPAND_SZ | GetValueFlag.RRF_RT_REG_MULTI_SZ;

function reportRead(cursor: Cursor, call: RegistryCall, fault: Fault, data: Draft['data'] = {}): void {
  const { request, summary } = call;
  const { site } = cursor.instruction;
  if (summary.drafts.has(fault)) return;
  // A call in another file cannot be reported here, so its caller answers for the reading.
  const frame = request.site.source.path === cursor.analysis.source.path ? undefined : request.frame;
  const extra = { frame, trail: cursor.state.trail, finally: { site, text: 'the data is read' } };
  const buffer = nameOf(request, 'buffer', 'the data', request.sized('buffer')?.buffer);
  summary.drafts.set(fault, draftOf(request, fault, { buffer, line: lineOf(cursor, site), ...data }, extra));
  if (fault === 'scanWithoutTerminator' || fault === 'blindCut') summary.unterminated = call;
}

function mayBeString(cursor: Cursor, call: RegistryCall): boolean {
  const probe = originOf(call.request.sized('buffer')?.size)?.call;
  const calls = probe && isSameSubject(probe.request, call.request) ? [call, probe] : [call];
  const types = calls.flatMap(({ outputs }) => outputs.get('typeOut') ?? []);
  const flags = numberOf(call.request.argument('restriction')) ?? STRING_FLAGS;
  return (
    (flags & STRING_FLAGS) !== 0 &&
    types.every((type) => intersection(cursor.state.rangeOf(type), STRING_TYPES).length > 0)
  );
}

function mayLackTerminator(cursor: Cursor, { call, part, invalid }: Origin): boolean {
  const { api } = call.request;
  return (
    part === 'buffer' &&
    !invalid &&
    !api.terminates &&
    !api.managesBuffers &&
    !call.terminated &&
    mayBeString(cursor, call)
  );
}

/** Whether a zero is sure to follow the data, or may be, going by what the buffer held before the call. */
export function hasZeroBehind(cursor: Cursor, call: RegistryCall): boolean {
  const { size, buffer } = call.request.sized('buffer') ?? {};
  if (!buffer) return true;
  // Given more room than a probe asked for, the call appends a zero itself.
  const terms = termsOf(size);
  const probe = terms?.of?.origin;
  const wasProbed = probe?.part === 'bufferSize' && !probe.call.request.has('buffer');
  if (terms && wasProbed && (!probe.direct || terms.scale > 1 || terms.offset >= call.request.width)) return true;
  const held = contentsAt(cursor, buffer);
  const spare = difference(buffer.bytes, size);
  const earlier = originOf(held);
  const isZeroed =
    (held.kind === 'contents' && (held.fill === 'zero' || held.fill === 'preset')) ||
    objectAt(cursor, buffer.object)?.fields.has(memberPlace(buffer, ZERO_BEHIND).field) ||
    (earlier?.call.zeroBehind ?? false);
  // Memory that was filled out of sight, such as a static buffer, may well end in a zero.
  if (held.kind === 'unknown' && !earlier && (!buffer.bytes || (spare ?? 0) > 0)) return true;
  return isZeroed && (spare ?? Infinity) >= (call.request.native.width ?? buffer.width ?? 1);
}

function checkUnits(cursor: Cursor, bytes: Value | undefined): void {
  const terms = termsOf(bytes);
  const origin = terms?.of?.origin;
  if (!terms || !origin?.direct || origin.invalid || origin.call.outcome !== 'success') return;
  const sized = origin.call.request.sizes.find(({ role }) => role === origin.part);
  if (!sized?.buffer) return;
  const size = nameOf(origin.call.request, sized.role, 'the size', sized.cell);
  if (sized.role === 'bufferSize' && sized.unit === 1 && terms.scale === 2) {
    reportRead(cursor, origin.call, 'returnedBytesAsCharacters', { size });
  } else if (sized.unit === 2 && terms.scale > 0 && terms.scale <= 1) {
    reportRead(cursor, origin.call, 'returnedCharactersAsBytes', { size });
  }
}

function isFromSameCall(data: Value, size: Value | undefined): boolean {
  const origin = termsOf(size)?.of?.origin;
  const own = originOf(data);
  return (
    origin !== undefined && origin.call === own?.call && (origin.part === 'bufferSize') === (own.part === 'buffer')
  );
}

export function checkOffset(cursor: Cursor, pointer: Pointer, offset: Value): void {
  if (offset.kind !== 'constant' && isFromSameCall(contentsAt(cursor, pointer), offset)) checkUnits(cursor, offset);
}

/** A probe's answer, if the call was given just that much room. */
function probedSizeOf(call: RegistryCall): Unknown | undefined {
  const size = call.request.sized('buffer')?.size;
  return size?.kind === 'unknown' && size.origin?.part === 'bufferSize' && size.origin.direct ? size : undefined;
}

/** A test of the size may have made sure that there was room for the zero that the call appends. */
function mayHaveRoom({ state }: Cursor, call: RegistryCall): boolean {
  const size = call.outputs.get('bufferSize');
  if (!size) return false;
  // A buffer of the probed size is full, unless the value is found to have shrunk since.
  const isCompared = size.compared && (probedSizeOf(call)?.compared ?? true);
  return isCompared || state.rangeOf(size).at(-1) !== Infinity;
}

/** How much less than the data `bytes` is. After an exact probe, the size that went in is the data's too. */
export function bytesShortOfData(call: RegistryCall, bytes: Value | undefined): number | undefined {
  const unit = call.request.sized('buffer')?.unit ?? 1;
  const probed = probedSizeOf(call);
  return difference(times(call.outputs.get('bufferSize'), unit), bytes) ?? difference(times(probed, unit), bytes);
}

export function checkDecoding(cursor: Cursor, origin: Origin, pointer: Value, { width, bytes }: Decoding): void {
  const { call, part } = origin;
  const { native } = call.request;
  if (origin.invalid || (part !== 'buffer' && part !== 'nameBuffer')) return;
  if (width && part === 'buffer') call.summary.observed.add('data decoded');
  if (width && native.width && width !== native.width && (part === 'nameBuffer' || mayBeString(cursor, call))) {
    const [given, read] = native.width === 2 ? ['UTF-16', 'single bytes'] : ['single-byte text', 'UTF-16'];
    return reportRead(cursor, call, 'wrongEncodingRead', { given, read });
  }
  const output = call.outputs.get(part);
  if (output && isFromSameCall(output, bytes)) checkUnits(cursor, bytes);
  if (!mayLackTerminator(cursor, origin)) return;

  if (!bytes) {
    if (!call.zeroBehind && !mayHaveRoom(cursor, call)) reportRead(cursor, call, 'scanWithoutTerminator');
    return;
  }
  const cut = bytesShortOfData(call, bytes);
  const isWhole = pointer.kind !== 'pointer' || !pointer.offset;
  if (isWhole && (cut === 1 || cut === 2) && width) reportRead(cursor, call, 'blindCut');
}

export function checkDroppedCharacter(cursor: Cursor, text: Value): void {
  if (text.kind !== 'unknown' || text.path !== ENDS_WITH_DATA || !text.origin) return;
  if (mayLackTerminator(cursor, text.origin)) reportRead(cursor, text.origin.call, 'blindCut');
}

export function noteTerminatorTest(data: Value): void {
  const origin = originOf(data);
  if (origin?.part === 'buffer') origin.call.terminated = true;
}

/** `wcsnlen(text, count) < count` is a look for the terminator. */
function noteLengthComparison(length: Value | undefined, size: Value | undefined): void {
  if (length?.kind === 'unknown' && length.lengthOf && isFromSameCall(length, size)) noteTerminatorTest(length);
}

/** Comparing an element of the data with zero, at a place other than its start, is a look at its end. */
export function noteOutputComparison(subject: Value, other: Value | undefined): void {
  noteLengthComparison(subject, other);
  noteLengthComparison(other, subject);
  const isZero = !other || numberOf(other) === 0 || stringOf(other) === '\0';
  if (isZero && subject.kind === 'unknown' && (subject.partner ?? Number(subject.path) > 2))
    noteTerminatorTest(subject);
}

/** Tells whether the zero went behind a call's data. It takes a whole character to end a string. */
export function noteZeroStored(cursor: Cursor, pointer: Pointer): boolean {
  const origin = originOf(contentsAt(cursor, pointer));
  if (origin?.part !== 'buffer' || !origin.direct) return false;
  const { call } = origin;
  (call.padding ??= new Map<object, number>()).set(
    cursor.instruction,
    cursor.block.loop === call.request.loop ? (pointer.width ?? 2) : 2,
  );
  const bytes = [...call.padding.values()].reduce((total, each) => total + each);
  if (bytes >= (call.request.native.width ?? 1)) call.terminated = true;
  return true;
}

/** A cut that is made first and kept only if the terminator is there is no fault. */
export function concludeTerminators({ drafts, unterminated }: CallSummary): void {
  if (unterminated?.terminated) drafts.delete('blindCut');
}
