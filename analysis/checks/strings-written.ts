/** A string that is written ends in a terminator, and its size is that of the text with the terminator, in bytes. */
import { ValueType } from '../../win32/constants.js';
import type { Request } from '../calls.js';
import type { Fault } from '../findings.js';
import { lengthOf } from '../interpret/buffers.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { contentsAt, memberPlace, objectAt } from '../interpret/memory.js';
import { difference, termsOf, times } from '../interpret/numbers.js';
import { piecesOf, suffixOf } from '../interpret/text.js';
import { encodedIn, possibleTypes, writesString, type Encoded } from '../interpret/written.js';
import { report, reportIfAlways } from '../reporting/drafts.js';
import { nameOf } from '../reporting/words.js';
import { includes } from '../state/ranges.js';
import { numberOf, originOf, stringOf, type Value } from '../state/values.js';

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

/** The last string of a list is terminated, and the list is not. */
function lacksEndOfList(cursor: Cursor, { encoded, size, length, width = 2 }: StringWrite): boolean {
  if (!encoded) return false;
  const known = stringOf(encoded.text);
  // A string that lies in memory as in C brings one terminator of its own.
  if (!encoded.buffer) return /[^\0]$/.test(known ?? '') && difference(size, times(length, width)) === width;
  if (!isExact(cursor, encoded)) return false;
  if (/[^\0]\0$/.test(suffixOf(encoded.text))) return true;
  const [separator, last, end] = piecesOf(encoded.text).slice(-3);
  return stringOf(end) === '\0' && isPlain(last) && suffixOf(separator).endsWith('\0');
}

function faultInSize({ state }: Cursor, { data, size, encoded, length, width }: StringWrite): Fault | undefined {
  const [terms, count] = [termsOf(size), termsOf(length)];
  if (!terms) return undefined;
  const beyond = difference(size, length);
  const isCount = beyond === 0 || beyond === 1 || (beyond === -1 && suffixOf(encoded?.text).endsWith('\0'));
  if (width !== 1 && isCount && (count?.of ?? (count?.offset ?? 0) > 1)) return 'charactersForBytes';
  if (width === 2 && terms.scale % 2 === 0 && terms.offset % 2 === 1) return 'oddSize';
  if (data.kind === 'pointer' && data.bytes) return undefined;
  if (width === 2 && terms.of?.countsNarrowText && terms.scale === 2 && terms.of !== count?.of) return 'sizeOfOtherText';
  const isFixed = terms.of ? terms.of.permanent && !terms.of.parent : terms.offset > 0;
  const hasAnyLength = encoded?.buffer && count?.of && state.rangeOf(count.of) === count.of.range && !count.of.hasDifferences;
  return isFixed && hasAnyLength ? 'fixedSizeForText' : undefined;
}

/** Text that is written with a type of the caller's choice is most likely a REG_SZ, unless the path rules that out. */
function mayBePlainString({ state }: Cursor, request: Request): boolean {
  const type = request.argument('type');
  const isRaw = request.api.operation === 'write' && !request.api.managesBuffers && request.has('data');
  return isRaw && type?.kind === 'unknown' && type.fromCaller && includes(state.rangeOf(type), [ValueType.REG_SZ, ValueType.REG_SZ]);
}

function checkTerminator(cursor: Cursor, request: Request, write: StringWrite): void {
  const { data, size, encoded, length, width = 2 } = write;
  const names = { data: nameOf(request, 'data', 'The data'), size: nameOf(request, 'dataSize', 'The size') };
  const types = possibleTypes(cursor, request);
  const isOpenEnded = encoded ? lacksTerminator(cursor, encoded) : endsInCharacter(cursor, data);
  // A terminator that only the other types of string get is no help to a REG_SZ.
  if (isOpenEnded || types.includes(ValueType.REG_SZ) || request.argument('type')?.kind === 'constant')
    reportIfAlways(cursor, request, 'writeWithoutTerminator', isOpenEnded && names);
  if (types.length === 1 && types[0] === ValueType.REG_MULTI_SZ)
    reportIfAlways(cursor, request, 'listWithoutTerminator', lacksEndOfList(cursor, write) && names);
  const counted = difference(size, times(length, width));
  const isLeftOut = counted === (suffixOf(encoded?.text).endsWith('\0') ? -width : 0) && numberOf(size) !== 0;
  if (isLeftOut && !isOpenEnded) report(cursor, request, 'terminatorNotCounted', names, { option: 'counted' });
}

function checkString(cursor: Cursor, request: Request): void {
  const data = request.argument('data');
  if (!data || request.faulty.includes('data')) return;
  const encoded = encodedIn(cursor, request, 'data');
  if (!writesString(cursor, request)) {
    if (encoded?.buffer && mayBePlainString(cursor, request))
      reportIfAlways(cursor, request, 'writeWithoutTerminator', lacksTerminator(cursor, encoded) && { data: nameOf(request, 'data', 'The data') });
    return;
  }
  // Where memory is managed, the length of something unknown may be that of a buffer.
  const length = encoded || !cursor.analysis.library.boundsMemory ? lengthOf(cursor, data) : undefined;
  const width = encoded?.width ?? request.native.width ?? (data.kind === 'pointer' && (data.width ?? 4) <= 2 ? data.width : undefined);
  const write = { data, size: request.argument('dataSize'), encoded, length, width };
  const fault = faultInSize(cursor, write);
  if (!fault) return checkTerminator(cursor, request, write);
  report(cursor, request, fault, { size: nameOf(request, 'dataSize', 'The size'), buffer: nameOf(request, 'data', 'the data') });
}

export const stringsWrittenCheck: Subscriber = { calling: checkString };
