/** What is written must match its type: in size, in encoding, and by ending in a terminator. */
import type { Role } from '../../win32/api.js';
import { nameIn, ValueType } from '../../win32/constants.js';
import type { Request } from '../calls.js';
import { lengthOf } from '../interpret/buffers.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { contentsAt, memberPlace, objectAt } from '../interpret/memory.js';
import { difference, termsOf, times } from '../interpret/numbers.js';
import { isText, suffixOf } from '../interpret/text.js';
import { report, reportIfAlways } from '../reporting/drafts.js';
import { nameOf } from '../reporting/words.js';
import { includes } from '../state/ranges.js';
import { numberOf, originOf, stringOf, type Pointer, type Value } from '../state/values.js';

const FIXED_SIZES: ReadonlyMap<number, number> = new Map([
  [ValueType.REG_DWORD, 4],
  [ValueType.REG_DWORD_BIG_ENDIAN, 4],
  [ValueType.REG_QWORD, 8],
]);
const STRING_TYPES: readonly number[] = [ValueType.REG_SZ, ValueType.REG_EXPAND_SZ, ValueType.REG_MULTI_SZ];

const MOST_TYPES = 4;

interface Encoded {
  readonly text: Value;
  readonly width: 1 | 2 | undefined;
  /** It is a buffer that the program filled, so no terminator is added on the way. */
  readonly buffer?: Pointer;
}

/** The text that an argument holds, where that is known. */
function encodedIn(cursor: Cursor, request: Request, role: Role): Encoded | undefined {
  const value = request.argument(role);
  if (value?.kind === 'pointer') {
    const contents = contentsAt(cursor, value);
    return contents.kind === 'contents' && contents.fill === 'text' && !value.offset
      ? { ...contents, buffer: value }
      : undefined;
  }
  if (!value || !isText(value)) return undefined;
  const declared = request.declaredType(role);
  return { text: value, width: (value.kind === 'constant' ? value.width : undefined) ?? declared?.sendsTextAs };
}

function encodingsOf(request: Request, width: 1 | 2 | undefined): Record<string, string> | false {
  const expected = request.native.width;
  if (!width || !expected || width === expected) return false;
  return expected === 2
    ? { expected: 'UTF-16', given: 'single-byte text' }
    : { expected: 'single-byte text', given: 'UTF-16' };
}

function checkNameEncodings(cursor: Cursor, request: Request): void {
  for (const role of ['subKey', 'valueName'] as const) {
    const name = encodedIn(cursor, request, role);
    const encodings = stringOf(name?.text)?.replace(/\0+$/, '') !== '' && encodingsOf(request, name?.width);
    if (encodings)
      report(cursor, request, 'wrongEncodingOfName', { ...encodings, name: nameOf(request, role, 'The name') });
  }
}

function lacksTerminator(cursor: Cursor, { text, width, buffer }: Encoded): boolean {
  if (!buffer || !width || difference(buffer.bytes, times(lengthOf(cursor, text), width)) !== 0) return false;
  if (objectAt(cursor, buffer.object)?.fields.size !== 1) return false;
  const suffix = suffixOf(text);
  if (suffix) return !suffix.endsWith('\0');
  // A caller passes plain text. What comes from anywhere else may bring its own terminator.
  const identity = text.kind === 'text' ? text.identity : text;
  return identity.kind === 'unknown' && identity.fromCaller && !originOf(text);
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

function checkString(cursor: Cursor, request: Request, data: Value, size: Value | undefined): void {
  const encoded = encodedIn(cursor, request, 'data');
  const names = { data: nameOf(request, 'data', 'The data'), size: nameOf(request, 'dataSize', 'The size') };
  const encodings = encodingsOf(request, encoded?.width);
  if (encodings) return report(cursor, request, 'wrongEncodingWritten', { ...encodings, ...names });

  // Where memory is managed, the length of something unknown may be that of a buffer.
  const isString = encoded !== undefined || !cursor.analysis.library.boundsMemory;
  const length = isString ? lengthOf(cursor, data) : undefined;
  const width = encoded?.width ?? request.native.width ?? (data.kind === 'pointer' && data.width === 1 ? 1 : 2);
  const beyond = difference(size, length);
  const isCount = beyond === 0 || beyond === 1 || (beyond === -1 && suffixOf(encoded?.text).endsWith('\0'));
  if (width === 2 && isCount && (termsOf(length)?.of ?? (numberOf(length) ?? 0) > 1)) {
    return report(cursor, request, 'charactersForBytes', {
      size: names.size,
      buffer: nameOf(request, 'data', 'the data'),
    });
  }
  const isOpenEnded = encoded ? lacksTerminator(cursor, encoded) : endsInCharacter(cursor, data);
  reportIfAlways(cursor, request, 'writeWithoutTerminator', isOpenEnded && names);
  const counted = difference(size, times(length, width));
  const isLeftOut = counted === (suffixOf(encoded?.text).endsWith('\0') ? -width : 0) && numberOf(size) !== 0;
  if (isLeftOut && !isOpenEnded) report(cursor, request, 'terminatorNotCounted', names, { option: 'counted' });
}

/** A constant type, or the few that the branches of a `switch` have left. */
function possibleTypes(cursor: Cursor, type: Value | undefined): number[] {
  const range = type?.kind === 'unknown' ? cursor.state.rangeOf(type) : undefined;
  if (!range) return [numberOf(type) ?? []].flat();
  const types = [...new Set(Object.values(ValueType))].filter((each) => includes(range, [each, each]));
  return includes([0, ValueType.REG_QWORD], range) && types.length <= MOST_TYPES ? types : [];
}

function checkWrittenValue(cursor: Cursor, request: Request): void {
  const [data, size] = [request.argument('data'), request.argument('dataSize')];
  const types = possibleTypes(cursor, request.argument('type'));
  const [type] = types;
  if (type === undefined || !data || !request.has('data')) return;
  const [expected, given] = [FIXED_SIZES.get(type), numberOf(size)];
  if (expected && !(request.api.managesBuffers && !given)) {
    const isWrong = given !== undefined && types.every((each) => (FIXED_SIZES.get(each) ?? given) !== given);
    const sizes = isWrong && { type: nameIn(ValueType, type) ?? '', expected: String(expected), given: String(given) };
    reportIfAlways(cursor, request, 'wrongDataSize', sizes);
  }
  if (types.some((each) => STRING_TYPES.includes(each)) && !request.api.managesBuffers)
    checkString(cursor, request, data, size);
}

export const valuesWrittenCheck: Subscriber = {
  calling(cursor, request) {
    checkNameEncodings(cursor, request);
    if (request.api.operation === 'write') checkWrittenValue(cursor, request);
  },
};
