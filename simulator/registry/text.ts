/** Text as the A and W functions see it. */

export interface Encoding {
  /** Bytes in a terminator. */
  readonly width: 1 | 2;
  encode(text: string): Uint8Array;
  decode(bytes: Uint8Array): string;
}

export function asBuffer(view: ArrayBufferView): Buffer {
  return Buffer.isBuffer(view) ? view : Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

/** Keeps lone surrogates, as the registry does, and drops an odd last byte. */
export const UTF16: Encoding = {
  width: 2,
  encode: (text) => Buffer.from(text, 'utf16le'),
  decode: (bytes) => asBuffer(bytes).toString('utf16le'),
};

const UTF8: Encoding = {
  width: 1,
  encode: (text) => Buffer.from(text),
  decode: (bytes) => asBuffer(bytes).toString(),
};

const DOUBLE_BYTE_PAGES = new Map([
  [932, 'shift_jis'],
  [936, 'gbk'],
  [949, 'euc-kr'],
  [950, 'big5'],
]);
const SINGLE_BYTE_PAGES = [874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258];
const QUESTION_MARK = [0x3f];

function legacyEncoding(label: string, doubleByte: boolean): Encoding {
  const decoder = new TextDecoder(label);
  // Without `stream`, some versions of Node read Windows-1252 as Latin-1.
  const decode = (bytes: Uint8Array): string => decoder.decode(bytes, { stream: true }) + decoder.decode();

  function invert(): Map<string, number[]> {
    const sequences = Array.from({ length: 256 }, (_, byte) => [byte]);
    for (let pair = 0x8140; doubleByte && pair < 0xff00; pair++) sequences.push([pair >> 8, pair & 0xff]);
    // Where two sequences spell one character, the first wins.
    const table = new Map(sequences.reverse().map((bytes) => [decode(Uint8Array.from(bytes)), bytes]));
    table.delete('\ufffd');
    return table;
  }

  let table: Map<string, number[]> | undefined;
  function encode(text: string): Uint8Array {
    if (isAscii(text)) return Buffer.from(text, 'latin1');
    const sequenceOf = (table ??= invert());
    return Buffer.from(text.split('').flatMap((unit) => sequenceOf.get(unit) ?? QUESTION_MARK));
  }
  return { width: 1, encode, decode };
}

const codePages = new Map([[65001, UTF8]]);

export function ansiEncoding(codePage: number): Encoding {
  const known = codePages.get(codePage);
  if (known) return known;
  const label = SINGLE_BYTE_PAGES.includes(codePage) ? `windows-${codePage}` : DOUBLE_BYTE_PAGES.get(codePage);
  if (!label) {
    throw new RangeError(`${codePage} is not an ANSI code page. Use 874, 932, 936, 949, 950, 1250 to 1258, or 65001.`);
  }
  const encoding = legacyEncoding(label, DOUBLE_BYTE_PAGES.has(codePage));
  codePages.set(codePage, encoding);
  return encoding;
}

function isAscii(text: string): boolean {
  return !/[\u0080-\uffff]/.test(text);
}

/** Windows compares names in upper case, one UTF-16 unit for one: ß is not SS, and ı is not I. */
export function foldCase(name: string): string {
  if (isAscii(name)) return name.toUpperCase();
  return name.replace(/[a-z\u0080-\uffff]/g, (unit) => {
    const upper = unit.toUpperCase();
    return upper.toLowerCase() === unit ? upper : unit;
  });
}

export function beforeTerminator(text: string): string {
  const end = text.indexOf('\0');
  return end < 0 ? text : text.slice(0, end);
}

/** Replaces each `%NAME%` that is defined. The keys of `environment` are folded. */
export function expandVariables(text: string, environment: ReadonlyMap<string, string>): string {
  return text.replace(/%([^%]*)%/g, (reference, name: string) => environment.get(foldCase(name)) ?? reference);
}
