/** Reads source files in the encodings in which Windows editors save them. */
import { isUtf8 } from 'node:buffer';

export interface Decoded {
  /** Without a byte order mark. */
  readonly text: string;
  readonly encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | 'shift_jis' | 'windows-1252';
  /** Gives an edited text the file's encoding and byte order mark. Absent where that could lose something. */
  readonly encode?: (text: string) => Uint8Array;
}

const BOM = '\uFEFF';
/** Bytes 0x80 to 0x9F. The rest is Latin-1, for which some versions of Node take the whole encoding. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';
const SAMPLE_BYTES = 4096;

export function decode(content: Uint8Array): Decoded {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  const order = utf16Order(bytes);
  if (order) return decodeUtf16(bytes, order);
  const isValid = isUtf8(bytes);
  if (isValid || bytes.toString('utf8', 0, 3) === BOM) {
    return withoutBom(bytes.toString(), 'utf-8', isValid ? (text) => Buffer.from(text) : undefined);
  }
  return decodeShiftJis(bytes) ?? decodeWindows1252(bytes);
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

/** Read byte by byte, a character whose second byte is 0x5C would escape the quote or line end after it. */
function decodeShiftJis(bytes: Buffer): Decoded | undefined {
  let text: string;
  try {
    text = new TextDecoder('shift_jis', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
  // Western text can be valid too, but then its accents become lone characters inside words, or half-width ones.
  const japanese = text.match(/[\u3000-\u9FFF\uFF01-\uFF5E]{2,}|(?<![a-z])[\u3000-\u9FFF](?![a-z])/gi)?.length ?? 0;
  const western = text.match(/[a-zA-Z]\P{ASCII}[a-zA-Z]|[\uE000-\uF8FF]/gu)?.length ?? 0;
  return japanese > 0 && japanese >= western ? { text, encoding: 'shift_jis' } : undefined;
}

/** Every byte has a character of its own, so a file in any other code page also comes back unchanged. */
function decodeWindows1252(bytes: Buffer): Decoded {
  const toByte = (character: string) => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(character));
  return {
    text: bytes.toString('latin1').replace(/[\x80-\x9F]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80)),
    encoding: 'windows-1252',
    encode: (text) => Buffer.from(text.replace(new RegExp(`[${WINDOWS_1252}]`, 'g'), toByte), 'latin1'),
  };
}
