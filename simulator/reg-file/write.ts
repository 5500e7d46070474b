import { ValueType } from '../../win32/constants.js';
import { isStandardLink } from '../registry/store/computer.js';
import type { RawValue } from '../registry/store/key.js';
import { STANDARD_KEYS, startsWith } from '../registry/store/layout.js';
import type { Place } from '../registry/store/place.js';
import { asBuffer, UTF16, type Encoding } from '../registry/text.js';
import { isStringType } from '../registry/values.js';
import { ANSI_HEADER, UNICODE_HEADER } from './format.js';

/** `utf-16` is what regedit writes, `utf-8` the same text, and `regedit4` the old format in the ANSI code page. */
export type RegFileFormat = 'utf-16' | 'utf-8' | 'regedit4';

interface WriteOptions {
  readonly format?: RegFileFormat;
  readonly ansi: Encoding;
  /** The export leaves out what every new registry has: its links, and its keys while they hold no values. */
  readonly isWhole: boolean;
}

/** Regedit breaks a list of bytes once a line is this long. */
const LINE_LENGTH = 77;

function quoted(text: string): string {
  return `"${text.replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r').replaceAll('\0', '\\0')}"`;
}

function withBytes(prefix: string, data: Uint8Array): string {
  const list = asBuffer(data)
    .toString('hex')
    .replace(/..(?!$)/g, '$&,');
  const lines: string[] = [];
  for (let start = 0, lead = prefix; start < list.length || lines.length === 0; lead = '  ') {
    const end = start + 3 * Math.max(1, Math.ceil((LINE_LENGTH - lead.length) / 3));
    lines.push(lead + list.slice(start, end));
    start = end;
  }
  return lines.join('\\\r\n');
}

/** The text of a string that the quoted form gives back byte for byte, in regedit too. */
function plainText({ type, data }: RawValue): string | undefined {
  if (type !== ValueType.REG_SZ || data.length % 2 !== 0) return undefined;
  const text = UTF16.decode(data);
  return text.endsWith('\0') && !/[\0\r\n\p{Cs}]/u.test(text.slice(0, -1)) ? text.slice(0, -1) : undefined;
}

function valueLine(value: RawValue, strings: Encoding): string {
  const { name, type, data } = value;
  const start = `${name === '' ? '@' : quoted(name)}=`;
  const text = plainText(value);
  if (text !== undefined) return start + quoted(text);
  if (type === ValueType.REG_DWORD && data.length === 4) {
    return `${start}dword:${asBuffer(data).readUInt32LE().toString(16).padStart(8, '0')}`;
  }
  const bytes = strings.width === 1 && isStringType(type) ? strings.encode(UTF16.decode(data)) : data;
  return withBytes(`${start}hex${type === ValueType.REG_BINARY ? '' : `(${type.toString(16)})`}:`, bytes);
}

function fitsCodePage({ displayPath, values }: Place, ansi: Encoding): boolean {
  const texts = values.toArray().map(({ name, type, data }) => name + (isStringType(type) ? UTF16.decode(data) : ''));
  return [displayPath, ...texts].every((text) => ansi.decode(ansi.encode(text)) === text);
}

function isStandard({ key }: Place): boolean {
  const { path } = key;
  return STANDARD_KEYS.some((standard) => startsWith(standard, path));
}

export function writeRegFile(roots: readonly Place[], options: WriteOptions): Buffer {
  const { format = 'utf-16', ansi } = options;
  if (!['utf-16', 'utf-8', 'regedit4'].includes(format)) {
    throw new RangeError(`The format must be 'utf-16', 'utf-8' or 'regedit4', not '${format}'.`);
  }
  const strings = format === 'regedit4' ? ansi : UTF16;
  const lines = [format === 'regedit4' ? ANSI_HEADER : UNICODE_HEADER, ''];

  function writeKey(place: Place, displayPath: string): void {
    const { values, subkeys } = place;
    if (/[\r\n]/.test(displayPath)) {
      throw new RangeError(`A .reg file cannot hold ${JSON.stringify(displayPath)}: its name has a line break.`);
    }
    if (format === 'regedit4' && !fitsCodePage(place, ansi)) {
      throw new RangeError(`[${displayPath}] holds text that the ANSI code page lacks. Export it as 'utf-16'.`);
    }
    if (values.size > 0 || !options.isWhole || !isStandard(place)) {
      lines.push(`[${displayPath}]`);
      for (const value of values.toArray()) lines.push(valueLine(value, strings));
      lines.push('');
    }
    for (const key of subkeys.toArray()) {
      const below = isStandardLink(key) ? !options.isWhole && place.find([key.name], 64) : place.at(key);
      if (below) writeKey(below, options.isWhole ? below.displayPath : `${displayPath}\\${key.name}`);
    }
  }

  for (const root of roots) writeKey(root, root.displayPath);
  const text = `${lines.join('\r\n')}\r\n`;
  return format === 'utf-8'
    ? Buffer.from(text)
    : asBuffer(strings.encode(format === 'utf-16' ? `\ufeff${text}` : text));
}
