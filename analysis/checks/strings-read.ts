/** Reading string data without counting on a terminator, which a value need not have. */
import type { RegistryCall } from '../calls.js';
import { bytesShortOfData, ENDS_WITH_DATA, probedSizeOf } from '../interpret/buffers.js';
import type { Cursor } from '../interpret/cursor.js';
import { isFromSameCall, mayBeString } from '../interpret/data-read.js';
import type { Subscriber } from '../interpret/events.js';
import { contentsAt, memberPlace, objectAt, ZERO_BEHIND } from '../interpret/memory.js';
import { difference, termsOf } from '../interpret/numbers.js';
import type { Decoding } from '../machine.js';
import { acquit, holdBack } from '../reporting/drafts.js';
import { reportRead } from '../reporting/reads.js';
import { Fact } from '../state/learnt.js';
import { intersection } from '../state/ranges.js';
import { numberOf, originOf, stringOf, type Origin, type Pointer, type Value } from '../state/values.js';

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
  const mayBeZeroed = held.kind === 'unknown' && !earlier;
  // A caller that passes a buffer and its size keeps no room back.
  const isCallersSize = terms?.of?.fromCaller && !terms.of.parent && terms.offset >= 0 && buffer.object.fromCaller;
  if (mayBeZeroed && !buffer.bytes) return !isCallersSize;
  const room = spare ?? (isZeroed ? Infinity : 0);
  return (isZeroed || mayBeZeroed) && room >= (call.request.native.width ?? buffer.width ?? 1);
}

/** A test of the size may have made sure that there was room for the zero that the call appends. */
function mayHaveRoom({ state }: Cursor, call: RegistryCall): boolean {
  const size = call.outputs.get('bufferSize');
  if (!size) return false;
  // A buffer of the probed size is full, unless the value is found to have shrunk since.
  const probed = probedSizeOf(call);
  if (state.knows(size, Fact.Bounded) && (!probed || state.knows(probed, Fact.Compared))) return true;
  const [range, offered] = [state.rangeOf(size), numberOf(call.request.sized('buffer')?.size)];
  return offered === undefined ? range.at(-1) !== Infinity : intersection(range, [offered, offered]).length === 0;
}

function reportCut(cursor: Cursor, call: RegistryCall): void {
  cursor.state.learn(call, Fact.Cut);
  reportRead(cursor, call, 'blindCut');
}

function checkDecoding(cursor: Cursor, substance: Value, pointer: Value, { width, bytes }: Decoding): void {
  const origin = substance.kind === 'unknown' ? substance.origin : undefined;
  if (!origin?.direct || !mayLackTerminator(cursor, origin)) return;
  const { call } = origin;
  if (!bytes) {
    if (cursor.state.knows(call, Fact.ZeroBehind)) return;
    if (!mayHaveRoom(cursor, call)) return reportRead(cursor, call, 'scanWithoutTerminator');
    return holdBack(cursor.frame.run, call.request.site, 'scanWithoutTerminator', 'the size was tested');
  }
  const cut = bytesShortOfData(call, bytes);
  const isWhole = pointer.kind !== 'pointer' || !pointer.offset;
  if (isWhole && (cut === 1 || cut === 2) && width) reportCut(cursor, call);
}

function checkDroppedCharacter(cursor: Cursor, text: Value): void {
  if (text.kind !== 'unknown' || text.path !== ENDS_WITH_DATA || !text.origin) return;
  if (mayLackTerminator(cursor, text.origin)) reportCut(cursor, text.origin.call);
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
  zeroStored: noteZeroStored,
  lastCharacterDropped: checkDroppedCharacter,
  terminatorTested: noteTerminatorTest,
  compared: (cursor, subject, _, other) => noteOutputComparison(cursor, subject, other),
  testedForTruth: noteOutputComparison,
};
