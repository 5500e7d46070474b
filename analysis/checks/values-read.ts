/** Taking what a call wrote for what it is: in the right unit and encoding, and neither more nor less of it. */
import type { RegistryCall } from '../calls.js';
import type { ComparisonOperator } from '../form/program.js';
import { ENDS_WITH_DATA } from '../interpret/buffers.js';
import type { Cursor } from '../interpret/cursor.js';
import { isFromSameCall, isNumber, mayBeString } from '../interpret/data-read.js';
import type { Subscriber } from '../interpret/events.js';
import { contentsAt } from '../interpret/memory.js';
import { termsOf } from '../interpret/numbers.js';
import { prefixOf } from '../interpret/text.js';
import type { Decoding } from '../machine.js';
import { acquit } from '../reporting/drafts.js';
import { reportRead } from '../reporting/reads.js';
import { nameOf } from '../reporting/words.js';
import { Fact } from '../state/learnt.js';
import { numberOf, originOf, same, stringOf, type Pointer, type Value } from '../state/values.js';

/** The call whose data this is, just as the call wrote it. */
function readerOf(data: Value): RegistryCall | undefined {
  const origin = originOf(data);
  return origin?.part === 'buffer' && origin.direct && !origin.invalid ? origin.call : undefined;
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

/** A buffer that holds a default survives a failure, but the size that a long value leaves lies beyond it. */
function checkNeededSize(cursor: Cursor, pointer: Pointer, offset: Value): void {
  const { state } = cursor;
  const terms = termsOf(offset);
  const origin = terms?.of?.origin;
  if (!terms?.of || origin?.part !== 'bufferSize' || !origin.direct || origin.call.outcome !== 'more-data') return;
  const { call } = origin;
  const sized = call.request.sized('buffer');
  if (!sized?.buffer?.bytes || !same(sized.buffer, pointer) || !same(sized.buffer.bytes, pointer.bytes)) return;
  const isLimited = state.rangeOf(terms.of).at(-1) !== Infinity || state.knows(terms.of, Fact.Bounded);
  if (isLimited || state.knows(call, Fact.Tested) || state.excuseFor(call) || originOf(contentsAt(cursor, pointer)))
    return;
  reportRead(cursor, call, 'neededSizeAsIndex', { size: nameOf(call.request, sized.role, 'the size', sized.cell) });
}

function checkOffset(cursor: Cursor, pointer: Pointer, offset: Value): void {
  const data = contentsAt(cursor, pointer);
  if (numberOf(offset) !== 0) noteMoreThanFirstByte(cursor, data);
  if (offset.kind === 'constant') return;
  if (!isFromSameCall(data, offset)) checkNeededSize(cursor, pointer, offset);
  // An index has no unit unless the width of an element is known.
  else if (pointer.width) checkUnits(cursor, offset);
}

function checkFirstByte(cursor: Cursor, pointer: Pointer, index: Value): void {
  if (pointer.width !== 1 || pointer.offset || numberOf(index) !== 0) return;
  const call = readerOf(contentsAt(cursor, pointer));
  if (call && isNumber(cursor, call)) reportRead(cursor, call, 'firstByteOfNumber');
}

function noteMoreThanFirstByte(cursor: Cursor, data: Value): void {
  const call = readerOf(data);
  if (call && isNumber(cursor, call)) acquit(call.summary, 'firstByteOfNumber', 'its other bytes are read too');
}

/** The first byte is enough to tell the small numbers apart that a flag or a mode can have. */
function noteTested(_: Cursor, subject: Value): void {
  const call = readerOf(subject);
  if (call?.summary.drafts.has('firstByteOfNumber')) acquit(call.summary, 'firstByteOfNumber', 'it is only tested');
}

function checkDecoding(cursor: Cursor, substance: Value, _: Value, { width, bytes }: Decoding): void {
  const origin = substance.kind === 'unknown' ? substance.origin : undefined;
  if (!origin?.direct || origin.invalid || (origin.part !== 'buffer' && origin.part !== 'nameBuffer')) return;
  const { call, part } = origin;
  const { native } = call.request;
  if (width && part === 'buffer') call.summary.observed.add('data decoded');
  if (width && native.width && width !== native.width && (part === 'nameBuffer' || mayBeString(cursor, call))) {
    const [given, read] = native.width === 2 ? ['UTF-16', 'single bytes'] : ['single-byte text', 'UTF-16'];
    reportRead(cursor, call, 'wrongEncodingRead', { given, read });
    for (const effect of ['scanWithoutTerminator', 'blindCut'] as const)
      acquit(call.summary, effect, 'it is decoded in the wrong way');
  } else if (isFromSameCall(substance, bytes)) {
    checkUnits(cursor, bytes);
  }
}

/** Text that was made of all of the data meets `other`, which does not expect a terminator in it. */
function checkTerminatorKept(cursor: Cursor, text: Value, other: string | undefined, effect: string): void {
  const origin = text.kind === 'unknown' && text.path === ENDS_WITH_DATA ? text.origin : undefined;
  if (!other || other.includes('\0') || origin?.part !== 'buffer' || origin.invalid) return;
  const { call } = origin;
  if (mayBeString(cursor, call) && !cursor.state.knows(call, Fact.Terminated))
    reportRead(cursor, call, 'terminatorKept', { effect });
}

function checkComparison(cursor: Cursor, subject: Value, operator: ComparisonOperator, other: Value): void {
  noteTested(cursor, subject);
  if (operator === '==' || operator === '!=')
    checkTerminatorKept(cursor, subject, stringOf(other), 'never finds it equal');
}

export const valuesReadCheck: Subscriber = {
  decoded: checkDecoding,
  indexed: checkOffset,
  elementRead: checkFirstByte,
  compared: checkComparison,
  testedForTruth: noteTested,
  joined: (cursor, left, right) => checkTerminatorKept(cursor, left, prefixOf(right), 'puts more text behind that'),
};
