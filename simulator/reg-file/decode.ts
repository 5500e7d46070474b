import { isUtf8 } from 'node:buffer';
import { ansiEncoding, asBuffer, UTF16 } from '../registry/text.js';
import { RegFileError } from './error.js';
import { ANSI_HEADER } from './format.js';

export interface ReadOptions {
  /** For error messages. */
  readonly fileName?: string;
  /** Of ANSI files. Default: 1252. */
  readonly codePage?: number;
}

function lineCount(text: string): number {
  return text.split(/\r\n?|\n/).length;
}

function decodeUtf16(bytes: Buffer, bigEndian: boolean, fileName?: string): string {
  const whole = bytes.subarray(0, bytes.length & ~1);
  const text = UTF16.decode(bigEndian ? Buffer.from(whole).swap16() : whole);
  if (whole.length === bytes.length) return text;
  throw new RegFileError('the file is UTF-16, but ends in the middle of a character', lineCount(text), fileName);
}

/** A file begins with ASCII, so its first bytes show UTF-16 even without a byte-order mark. */
export function decodeRegFile(contents: Uint8Array, { fileName, codePage }: ReadOptions): string {
  const bytes = asBuffer(contents);
  const start = bytes.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff|..000000|000000..)$/.test(start)) {
    throw new RegFileError('the file is UTF-32; save it as UTF-16 or UTF-8', 1, fileName);
  }
  if (/^(fffe|..00)/.test(start)) return decodeUtf16(bytes, false, fileName);
  if (/^(feff|00)/.test(start)) return decodeUtf16(bytes, true, fileName);

  const marked = start.startsWith('efbbbf');
  const declaredAnsi = codePage !== undefined && bytes.toString('latin1', 0, ANSI_HEADER.length) === ANSI_HEADER;
  // Text in a code page is hardly ever valid UTF-8 by chance.
  if (!declaredAnsi && isUtf8(bytes)) return bytes.toString();
  if (!marked && codePage !== undefined) return ansiEncoding(codePage).decode(bytes);
  const text = bytes.toString();
  if (!marked && !/[\u0080-\ufffc]/.test(text)) return ansiEncoding(1252).decode(bytes);
  const problem = marked
    ? 'the file is marked as UTF-8, but this line is not'
    : 'parts of the file are UTF-8, but this line is not; save it in one encoding, or give its code page';
  throw new RegFileError(problem, lineCount(text.slice(0, text.indexOf('\ufffd'))), fileName);
}
