/** Reading what a call wrote: in the right unit and encoding, and without counting on a terminator. */
import { GetValueFlag, ValueType } from '../../win32/constants.js';
import type { Draft, RegistryCall } from '../calls.js';
import type { Fault } from '../findings.js';
import { bytesShortOfData, ENDS_WITH_DATA, probedSizeOf } from '../interpret/buffers.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { contentsAt, memberPlace, objectAt, ZERO_BEHIND } from '../interpret/memory.js';
import { difference, termsOf } from '../interpret/numbers.js';
import { isSameSubject } from '../interpret/subjects.js';
import type { Decoding } from '../machine.js';
import { acquit, draftOf, holdBack } from '../reporting/drafts.js';
import { lineOf, nameOf } from '../reporting/words.js';
import { Fact } from '../state/learnt.js';
import { intersection } from '../state/ranges.js';
import { numberOf, originOf, stringOf, type Origin, type Pointer, type Value } from '../state/values.js';

const { REG_SZ, REG_EXPAND_SZ, REG_MULTI_SZ } = ValueType;
const STRING_TYPES = [REG_SZ, REG_EXPAND_SZ, REG_MULTI_SZ, REG_MULTI_SZ];
const STRING_FLAGS = GetValueFlag.RRF_RT_REG_SZ | GetValueFlag.RRF_RT_REG_EXPAND_SZ | GetValueFlag.RRF_RT_REG_MULTI_SZ;

function reportRead(cursor: Cursor, call: RegistryCall, fault: Fault, data: Draft['data'] = {}): void {
  const { request, summary } = call;
  const { site } = cursor.instruction;
  if (fault === 'blindCut') cursor.state.learn(call, Fact.Cut);
  if (summary.drafts.has(fault)) return;
  // A call in another file cannot be reported here, so its caller answers for the reading.
  const frame = request.site.source.path === cursor.analysis.source.path ? undefined : request.frame;
  const extra = { frame, trail: cursor.state.trail, finally: { site, text: 'the data is read' } };
  const buffer = nameOf(request, 'buffer', 'the data', request.sized('buffer')?.buffer);
  summary.drafts.set(fault, draftOf(request, fault, { buffer, line: lineOf(cursor, site), ...data }, extra));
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
    !cursor.state.knows(call, Fact.Terminated) &&
    mayBeString(cursor, call)
  );
}

/** Whether a zero is sure to follow the data, or may be, going by what the buffer held before the call. */
function hasZeroBehind(cursor: Cursor, call: RegistryCall): boolean {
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
    (earlier !== undefined && cursor.state.knows(earlier.call, Fact.ZeroBehind));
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

function checkOffset(cursor: Cursor, pointer: Pointer, offset: Value): void {
  if (offset.kind !== 'constant' && isFromSameCall(contentsAt(cursor, pointer), offset)) checkUnits(cursor, offset);
}

/** A test of the size may have made sure that there was room for the zero that the call appends. */
function mayHaveRoom({ state }: Cursor, call: RegistryCall): boolean {
  const size = call.outputs.get('bufferSize');
  if (!size) return false;
  // A buffer of the probed size is full, unless the value is found to have shrunk since.
  const isCompared = [size, probedSizeOf(call)].every((each) => !each || state.knows(each, Fact.Compared));
  return isCompared || state.rangeOf(size).at(-1) !== Infinity;
}

function checkDecoding(cursor: Cursor, substance: Value, pointer: Value, { width, bytes }: Decoding): void {
  const origin = substance.kind === 'unknown' ? substance.origin : undefined;
  if (!origin?.direct) return;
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
    if (cursor.state.knows(call, Fact.ZeroBehind)) return;
    if (!mayHaveRoom(cursor, call)) return reportRead(cursor, call, 'scanWithoutTerminator');
    return holdBack(cursor.frame.run, call.request.site, 'scanWithoutTerminator', 'the size was tested');
  }
  const cut = bytesShortOfData(call, bytes);
  const isWhole = pointer.kind !== 'pointer' || !pointer.offset;
  if (isWhole && (cut === 1 || cut === 2) && width) reportRead(cursor, call, 'blindCut');
}

function checkDroppedCharacter(cursor: Cursor, text: Value): void {
  if (text.kind !== 'unknown' || text.path !== ENDS_WITH_DATA || !text.origin) return;
  if (mayLackTerminator(cursor, text.origin)) reportRead(cursor, text.origin.call, 'blindCut');
}

function noteTerminated({ state }: Cursor, call: RegistryCall): void {
  state.learn(call, Fact.Terminated);
  if (state.knows(call, Fact.Cut)) acquit(call.summary, 'blindCut', 'the terminator is looked for after the cut');
}

function noteTerminatorTest(cursor: Cursor, data: Value): void {
  const origin = originOf(data);
  if (origin?.part === 'buffer') noteTerminated(cursor, origin.call);
}

/** `wcsnlen(text, count) < count` is a look for the terminator. */
function noteLengthComparison(cursor: Cursor, length: Value | undefined, size: Value | undefined): void {
  if (length?.kind === 'unknown' && length.lengthOf && isFromSameCall(length, size)) noteTerminatorTest(cursor, length);
}

/** Comparing an element of the data with zero, at a place other than its start, is a look at its end. */
function noteOutputComparison(cursor: Cursor, subject: Value, other?: Value): void {
  noteLengthComparison(cursor, subject, other);
  noteLengthComparison(cursor, other, subject);
  const isZero = !other || numberOf(other) === 0 || stringOf(other) === '\0';
  if (isZero && subject.kind === 'unknown' && (subject.partner ?? Number(subject.path) > 2))
    noteTerminatorTest(cursor, subject);
}

/** It takes a whole character to end a string: two stores of a byte, or one in a loop of its own. */
function noteZeroStored(cursor: Cursor, call: RegistryCall, { width = 2 }: Pointer): void {
  const isWhole = width >= (call.request.native.width ?? 1) || cursor.block.loop !== call.request.loop;
  if (isWhole || cursor.state.knows(call, Fact.HalfTerminated)) noteTerminated(cursor, call);
  else cursor.state.learn(call, Fact.HalfTerminated);
}

export const stringsReadCheck: Subscriber = {
  called(cursor, call) {
    if (call.request.has('buffer') && hasZeroBehind(cursor, call)) cursor.state.learn(call, Fact.ZeroBehind);
  },
  decoded: checkDecoding,
  indexed: checkOffset,
  zeroStored: noteZeroStored,
  lastCharacterDropped: checkDroppedCharacter,
  terminatorTested: noteTerminatorTest,
  compared: (cursor, subject, _, other) => noteOutputComparison(cursor, subject, other),
  testedForTruth: noteOutputComparison,
};
