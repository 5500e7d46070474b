/** A string that is written ends in a terminator, and its size is that of the text with the terminator, in bytes. */
import { ValueType } from '../../win32/constants.js';
import type { Request } from '../calls.js';
import type { Fault } from '../findings.js';
import { lengthOf } from '../interpret/buffers.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { contentsAt, memberPlace, objectAt } from '../interpret/memory.js';
import { difference, termsOf, times } from '../interpret/numbers.js';
import { concatenate, piecesOf, suffixOf } from '../interpret/text.js';
import { encodedIn, possibleTypes, writesString, type Encoded } from '../interpret/written.js';
import { report, reportIfAlways } from '../reporting/drafts.js';
import { nameOf } from '../reporting/words.js';
import { includes } from '../state/ranges.js';
import { constant, numberOf, originOf, stringOf, type Value } from '../state/values.js';

/** A write of a string, on one path. */
interface StringWrite {
  readonly data: Value;
  readonly size: Value | undefined;
  readonly encoded: Encoded | undefined;
  /** In characters, where the data is known to be a string. */
  readonly length: Value | undefined;
  /** Bytes per character, where the function or the data shows that. */
  readonly width: number | undefined;
}

/** A caller passes plain text. What comes from anywhere else may bring its own terminator. */
function isPlain(text: Value | undefined): boolean {
  const identity = text?.kind === 'text' ? text.identity : text;
  return identity?.kind === 'unknown' && identity.fromCaller && !originOf(text);
}

/** The buffer holds the text and nothing else. */
function isExact(cursor: Cursor, { text, width, buffer }: Encoded): boolean {
  if (!buffer || !width || difference(buffer.bytes, times(lengthOf(cursor, text), width)) !== 0) return false;
  return objectAt(cursor, buffer.object)?.fields.size === 1;
}

function lacksTerminator(cursor: Cursor, encoded: Encoded): boolean {
  const suffix = suffixOf(encoded.text);
  return isExact(cursor, encoded) && (suffix ? !suffix.endsWith('\0') : isPlain(encoded.text));
}

/** A buffer filled one character at a time, to its very end. */
function endsInCharacter(cursor: Cursor, data: Value | undefined): boolean {
  if (data?.kind !== 'pointer' || data.offset) return false;
  const contents = contentsAt(cursor, data);
  if (contents.kind === 'contents' && contents.fill === 'characters') return true;
  const bytes = numberOf(data.bytes);
  const fields = objectAt(cursor, data.object)?.fields;
  const last = bytes && data.width && fields?.get(memberPlace(data, String(bytes - data.width)).field);
  const isZero = (value: Value): boolean => numberOf(value) === 0 || stringOf(value) === '\0';
  return Boolean(last) && last !== 0 && last?.kind === 'constant' && ![...(fields?.values() ?? [])].some(isZero);
}

/** All that the call stores, where that is known. A string that lies in memory as in C has a terminator of its own. */
function textStored(cursor: Cursor, { encoded, size, length, width = 2 }: StringWrite): Value | undefined {
  if (encoded?.buffer?.bytes) return isExact(cursor, encoded) ? encoded.text : undefined;
  return encoded && difference(size, times(length, width)) === width
    ? concatenate(encoded.text, constant('\0'))
    : undefined;
}

/** The last string of a list is terminated, and the list is not. */
function lacksEndOfList(list: Value | undefined): boolean {
  if (/[^\0]\0$/.test(suffixOf(list))) return true;
  const [separator, last, end] = list ? piecesOf(list).slice(-3) : [];
  return stringOf(end) === '\0' && isPlain(last) && suffixOf(separator).endsWith('\0');
}

function countsCharacters({ size, encoded, length }: StringWrite): boolean {
  const [beyond, count] = [difference(size, length), termsOf(length)];
  const isCount = beyond === 0 || beyond === 1 || (beyond === -1 && suffixOf(encoded?.text).endsWith('\0'));
  // The bytes of a string of one character are as many as its characters with the terminator.
  return isCount && count !== undefined && (count.of !== undefined || count.offset > 1);
}

/** The string is an object of which the path has not tested the length. */
function hasAnyLength({ state }: Cursor, { encoded, length }: StringWrite): boolean {
  const count = termsOf(length)?.of;
  return (
    encoded?.buffer !== undefined &&
    count !== undefined &&
    state.rangeOf(count) === count.range &&
    !count.hasDifferences
  );
}

function faultInSize(cursor: Cursor, write: StringWrite): Fault | undefined {
  const { data, size, length, width } = write;
  const terms = termsOf(size);
  if (!terms) return undefined;
  if (width !== 1 && countsCharacters(write)) return 'charactersForBytes';
  if (width === 2 && terms.scale % 2 === 0 && terms.offset % 2 === 1) return 'oddSize';
  // What follows is a fault only where the memory may end with the string.
  if (data.kind === 'pointer' && data.bytes) return undefined;
  const isOfNarrowText = terms.of?.countsNarrowText && terms.of !== termsOf(length)?.of;
  if (width === 2 && terms.scale === 2 && isOfNarrowText) return 'sizeOfOtherText';
  const isFixed = terms.of ? terms.of.permanent && !terms.of.parent : terms.offset > 0;
  return isFixed && hasAnyLength(cursor, write) ? 'fixedSizeForText' : undefined;
}

function namesIn(request: Request): Record<string, string> {
  return {
    data: nameOf(request, 'data', 'The data'),
    buffer: nameOf(request, 'data', 'the data'),
    size: nameOf(request, 'dataSize', 'The size'),
  };
}

function checkTerminator(cursor: Cursor, request: Request, write: StringWrite): void {
  const { data, size, encoded, length, width = 2 } = write;
  const types = possibleTypes(cursor, request);
  const isOpenEnded = encoded ? lacksTerminator(cursor, encoded) : endsInCharacter(cursor, data);
  // A terminator that only the other types of string get is no help to a REG_SZ.
  if (isOpenEnded || types.includes(ValueType.REG_SZ) || request.argument('type')?.kind === 'constant')
    reportIfAlways(cursor, request, 'writeWithoutTerminator', isOpenEnded && namesIn(request));
  if (types.every((type) => type === ValueType.REG_MULTI_SZ))
    reportIfAlways(
      cursor,
      request,
      'listWithoutTerminator',
      lacksEndOfList(textStored(cursor, write)) && namesIn(request),
    );
  const counted = difference(size, times(length, width));
  const isLeftOut = counted === (suffixOf(encoded?.text).endsWith('\0') ? -width : 0) && numberOf(size) !== 0;
  if (isLeftOut && !isOpenEnded)
    report(cursor, request, 'terminatorNotCounted', namesIn(request), { option: 'counted' });
}

function checkString(cursor: Cursor, request: Request, data: Value): void {
  const encoded = encodedIn(cursor, request, 'data');
  // Where memory is managed, the length of something unknown may be that of a buffer.
  const length = encoded || !cursor.analysis.library.boundsMemory ? lengthOf(cursor, data) : undefined;
  const ownWidth = data.kind === 'pointer' && (data.width ?? 4) <= 2 ? data.width : undefined;
  const width = encoded?.width ?? request.native.width ?? ownWidth;
  const write = { data, size: request.argument('dataSize'), encoded, length, width };
  const fault = faultInSize(cursor, write);
  if (fault) report(cursor, request, fault, namesIn(request));
  else checkTerminator(cursor, request, write);
}

/** Text that is written with a type of the caller's choice is most likely a REG_SZ, unless the path rules that out. */
function checkTextOfAnyType(cursor: Cursor, request: Request): void {
  const [type, encoded] = [request.argument('type'), encodedIn(cursor, request, 'data')];
  if (type?.kind !== 'unknown' || !type.fromCaller || !encoded?.buffer) return;
  if (includes(cursor.state.rangeOf(type), [ValueType.REG_SZ, ValueType.REG_SZ]))
    reportIfAlways(cursor, request, 'writeWithoutTerminator', lacksTerminator(cursor, encoded) && namesIn(request));
}

export const stringsWrittenCheck: Subscriber = {
  calling(cursor, request) {
    const data = request.argument('data');
    if (!data || request.api.managesBuffers || request.faulty.includes('data')) return;
    if (writesString(cursor, request)) checkString(cursor, request, data);
    else checkTextOfAnyType(cursor, request);
  },
};
