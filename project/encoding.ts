/** Reads source files in the encodings in which Windows editors save them. */
import { isUtf8 } from 'node:buffer';
import { decodeCodePage, type CodePage } from './code-pages.js';

export interface Decoded {
  /** Without a byte order mark. */
  readonly text: string;
  readonly encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | CodePage;
  /** Gives an edited text the file's encoding and byte order mark. Absent where that could lose something. */
  readonly encode?: (text: string) => Uint8Array;
}

const BOM = '\uFEFF';
const SAMPLE_BYTES = 4096;

export function decode(content: Uint8Array): Decoded {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  const order = utf16Order(bytes);
  if (order) return decodeUtf16(bytes, order);
  const isValid = isUtf8(bytes);
  if (isValid || bytes.toString('utf8', 0, 3) === BOM) {
    return withoutBom(bytes.toString(), 'utf-8', isValid ? (text) => Buffer.from(text) : undefined);
  }
  return decodeCodePage(bytes);
}

function withoutBom(text: string, encoding: Decoded['encoding'], encode: Decoded['encode']): Decoded {
  if (!text.startsWith(BOM)) return { text, encoding, encode };
  return { text: text.slice(1), encoding, encode: encode && ((edited) => encode(BOM + edited)) };
}

/** Without a byte order mark, the ASCII in any program shows as zeros in every other byte. */
function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0)) return undefined;
  let lean = 0;
  for (const [index, byte] of sample.entries()) if (byte === 0) lean += index % 2 ? 1 : -1;
  if (Math.abs(lean) < sample.length / 16) return undefined;
  return lean > 0 ? 'utf-16le' : 'utf-16be';
}

function decodeUtf16(bytes: Buffer, encoding: 'utf-16le' | 'utf-16be'): Decoded {
  const reorder = (units: Buffer) => (encoding === 'utf-16be' ? units.swap16() : units);
  const isWhole = bytes.length % 2 === 0;
  const text = reorder(Buffer.from(isWhole ? bytes : bytes.subarray(0, -1))).toString('utf16le');
  return withoutBom(text, encoding, isWhole ? (edited) => reorder(Buffer.from(edited, 'utf16le')) : undefined);
}

/** Whether the first line ends in a carriage return by itself, as every line did on classic Mac OS. */
export function hasMacLineEnds(text: string): boolean {
  return /^[^\r\n]*\r(?!\r?\n)/.test(text);
}

/** The text with line ends that every grammar knows. Offsets hold. */
export function withLineFeeds(text: string): string {
  return hasMacLineEnds(text) ? text.replace(/\r(?!\n)/g, '\n') : text;
}
