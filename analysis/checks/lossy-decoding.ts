/** Text in a code page loses every character outside ASCII when it is decoded as UTF-8. Writing it back makes that last. */
import { ValueType } from '../../win32/constants.js';
import { notesPerCall, type RegistryCall, type Request } from '../calls.js';
import type { Fault } from '../findings.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { piecesOf } from '../interpret/text.js';
import { dataWritten, typeWritten } from '../interpret/written.js';
import type { Decoding } from '../machine.js';
import { siteOfCall } from '../reporting/helpers.js';
import { report } from '../reporting/drafts.js';
import { lineOf } from '../reporting/words.js';
import { readingOf } from '../state/readings.js';
import { isNumber } from '../state/spelling.js';
import { originOf, type Value } from '../state/values.js';

const TEXT_TYPES: readonly (number | undefined)[] = [
  ValueType.REG_SZ,
  ValueType.REG_EXPAND_SZ,
  ValueType.REG_MULTI_SZ,
  undefined,
];

const notesOf = notesPerCall(() => ({ isDecodedAsUtf8: false }));

function noteDecoding(_cursor: Cursor, substance: Value, _pointer: Value, { isUtf8 }: Decoding): void {
  const origin = originOf(substance);
  if (isUtf8 && origin?.part === 'buffer' && origin.call.request.native.width === 1)
    notesOf(origin.call.summary).isDecodedAsUtf8 = true;
}

/** The read whose text has been damaged on its way into this value. */
function damagedRead(value: Value): RegistryCall | undefined {
  const origin = originOf(value);
  if (origin?.call.outcome !== 'success' || isNumber(value)) return undefined;
  const isDecoded = origin.part === 'buffer' && !origin.direct && notesOf(origin.call.summary).isDecodedAsUtf8;
  return isDecoded || readingOf(value)?.codePage ? origin.call : undefined;
}

function reportUse(cursor: Cursor, value: Value, fault: Fault, text: string, option?: 'pedantic'): void {
  const { site } = cursor.instruction;
  for (const piece of piecesOf(value)) {
    const read = damagedRead(piece)?.request;
    if (!read) continue;
    const codePage = read.api.reading?.translated ? "the console's code page" : 'the ANSI code page';
    const extra = { site: siteOfCall(read), frame: undefined, option, finally: { site, text } };
    report(cursor, read, fault, { line: lineOf(cursor, site), codePage }, extra);
  }
}

function checkWrite(cursor: Cursor, request: Request): void {
  const data = request.api.operation === 'write' ? dataWritten(cursor, request) : undefined;
  if (data && TEXT_TYPES.includes(typeWritten(request)))
    reportUse(cursor, data, 'writtenBack', 'the text is written back');
}

export const lossyDecodingCheck: Subscriber = {
  decoded: noteDecoding,
  calling: checkWrite,
  usedAsFilePath: (cursor, value) =>
    reportUse(cursor, value, 'usedAsFilePath', 'the text is used as a path', 'pedantic'),
};
