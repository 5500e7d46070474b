/** What is written must match its type and the function: a number in its size, and text in its encoding. */
import { nameIn, ValueType } from '../../win32/constants.js';
import type { Request } from '../calls.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { contentsAt } from '../interpret/memory.js';
import { encodedIn, possibleTypes, writesString } from '../interpret/written.js';
import { report, reportIfAlways } from '../reporting/drafts.js';
import { nameOf } from '../reporting/words.js';
import { numberOf, stringOf, type Value } from '../state/values.js';

const FIXED_SIZES: ReadonlyMap<number, number> = new Map([
  [ValueType.REG_DWORD, 4],
  [ValueType.REG_DWORD_BIG_ENDIAN, 4],
  [ValueType.REG_QWORD, 8],
]);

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

function checkNumber(cursor: Cursor, request: Request, data: Value): void {
  const types = possibleTypes(cursor, request);
  const [type = ValueType.REG_NONE] = types;
  const [expected, given] = [FIXED_SIZES.get(type), numberOf(request.argument('dataSize'))];
  if (!expected || (request.api.managesBuffers && !given)) return;
  const isWrong = given !== undefined && types.every((each) => (FIXED_SIZES.get(each) ?? given) !== given);
  const sizes = isWrong && { type: nameIn(ValueType, type) ?? '', expected: String(expected), given: String(given) };
  reportIfAlways(cursor, request, 'wrongDataSize', sizes);
  const held = data.kind === 'pointer' ? contentsAt(cursor, data) : undefined;
  if (held?.kind === 'contents' && held.fill === 'repeated')
    report(cursor, request, 'numberNotStored', { data: nameOf(request, 'data', 'the data') });
}

function checkEncoding(cursor: Cursor, request: Request): void {
  const encodings = writesString(cursor, request) && encodingsOf(request, encodedIn(cursor, request, 'data')?.width);
  if (!encodings) return;
  report(cursor, request, 'wrongEncodingWritten', { ...encodings, data: nameOf(request, 'data', 'The data') });
  request.faulty = [...request.faulty, 'data'];
}

export const valuesWrittenCheck: Subscriber = {
  calling(cursor, request) {
    checkNameEncodings(cursor, request);
    const data = request.api.operation === 'write' && request.has('data') ? request.argument('data') : undefined;
    if (!data) return;
    checkNumber(cursor, request, data);
    checkEncoding(cursor, request);
  },
};
