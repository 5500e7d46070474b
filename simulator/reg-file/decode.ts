import { isUtf8 } from 'node:buffer';
import { ansiEncoding, asBuffer, UTF16 } from '../registry/text.js';
import { RegFileError } from './error.js';
import { ANSI_HEADER } from './format.js';

export interface ImportOptions {
  /** For messages. */
  readonly fileName?: string;
  /** Told of each line that is skipped or altered. If it throws, nothing is loaded. By default they go to `console.warn`. */
  readonly onWarning?: (warning: RegFileError) => void;
}

export interface ReadOptions extends ImportOptions {
  /** Of ANSI files. Default: 1252. */
  readonly codePage?: number;
}

function lineCount(text: string): number {
  return text.split(/\r\n?|\n/).length;
}

/** A file begins with ASCII, so its first bytes show UTF-16 even without a byte-order mark. */
export function decodeRegFile(
  contents: Uint8Array,
  { fileName, codePage }: ReadOptions,
  warn: (warning: RegFileError) => void,
): string {
  const bytes = asBuffer(contents);
  const start = bytes.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff|..000000|000000..)$/.test(start)) {
    throw new RegFileError('the file is UTF-32; save it as UTF-16 or UTF-8', 1, fileName);
  }
  if (/^(fffe|feff|..00|00)/.test(start)) {
    const whole = bytes.subarray(0, bytes.length & ~1);
    const text = UTF16.decode(/^(fffe|..00)/.test(start) ? whole : Buffer.from(whole).swap16());
    const problem = 'the file is UTF-16, but ends in half a character, which is dropped';
    if (whole.length < bytes.length) warn(new RegFileError(problem, lineCount(text), fileName));
    return text;
  }

  const marked = start.startsWith('efbbbf');
  const declaredAnsi = codePage !== undefined && bytes.toString('latin1', 0, ANSI_HEADER.length) === ANSI_HEADER;
  // Text in a code page is hardly ever valid UTF-8 by chance.
  if (!declaredAnsi && isUtf8(bytes)) return bytes.toString();
  if (!marked && codePage !== undefined) return ansiEncoding(codePage).decode(bytes);
  const text = bytes.toString();
  if (!marked && !/[\u0080-\ufffc]/.test(text)) return ansiEncoding(1252).decode(bytes);
  const problem = marked
    ? 'the file is marked as UTF-8, but this line is not, and has lost a character'
    : 'parts of the file are UTF-8, but this line is not, so all of it is read as Windows-1252';
  warn(new RegFileError(problem, lineCount(text.slice(0, text.indexOf('\ufffd'))), fileName));
  return marked ? text : ansiEncoding(1252).decode(bytes);
}
