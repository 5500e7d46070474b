/** A `"name"=data` line. */
import { Limit, ValueType } from '../../win32/constants.js';
import type { RawValue } from '../registry/store/key.js';
import { UTF16, type Encoding } from '../registry/text.js';
import { isStringType } from '../registry/values.js';
import { detached, type Scanner } from './scanner.js';
import { readString } from './strings.js';

export interface Dialect {
  /** Of the bytes of a string in `hex(n):` form. */
  readonly strings: Encoding;
  /** Whether such a string gains the terminator that it lacks. */
  readonly terminates: boolean;
}

export interface ValueLine {
  /** The value to set, or the name of the one to delete. */
  readonly value: RawValue | string;
  /** Each way in which that is not exactly what the line says. */
  readonly doubts: readonly string[];
}

interface Data extends Omit<RawValue, 'name'> {
  readonly doubt?: string;
}

export function readValue(scanner: Scanner, dialect: Dialect): ValueLine {
  const quoted = scanner.skip(/@/y) ? { text: '' } : readString(scanner, 'name');
  const name = detached(quoted.text);
  if (name.length > Limit.valueName) scanner.fail(`a value name has at most ${Limit.valueName} characters`);
  scanner.skipBlanks();
  if (!scanner.skip(/=/y)) scanner.expected("'=' after the name");
  scanner.skipBlanks();
  const read = scanner.skip(/-/y) ? undefined : readData(scanner, dialect);
  if (!scanner.endLine()) scanner.expected('the end of the line');
  const doubts = [quoted.doubt ?? [], read?.doubt ?? []].flat();
  return { value: read ? { name, type: read.type, data: read.data } : name, doubts };
}

function readData(scanner: Scanner, { strings, terminates }: Dialect): Data {
  if (scanner.next === '"') {
    const { text, doubt } = readString(scanner, 'text');
    return { type: ValueType.REG_SZ, data: UTF16.encode(`${text}\0`), doubt };
  }
  if (scanner.skip(/dword:/iy)) {
    const data = Buffer.allocUnsafe(4);
    data.writeUInt32LE(readNumber(scanner));
    return { type: ValueType.REG_DWORD, data };
  }
  if (scanner.skip(/hex:/iy)) return { type: ValueType.REG_BINARY, data: readBytes(scanner) };
  if (!scanner.skip(/hex\(/iy)) scanner.expected('a quoted string, dword:, hex:, hex(n): or -');
  const type = readNumber(scanner);
  if (!scanner.skip(/\):/y)) scanner.expected("'):'");
  const bytes = readBytes(scanner);
  if (!isStringType(type)) return { type, data: bytes };
  const data = strings.width === 1 ? UTF16.encode(strings.decode(bytes)) : bytes;
  if (!terminates || data.length % 2 !== 0 || !(data.at(-1) || data.at(-2))) return { type, data };
  const doubt = 'this string has no terminator, and is given one as regedit would';
  return { type, data: Buffer.concat([data], data.length + 2), doubt };
}

function readNumber(scanner: Scanner): number {
  scanner.skipBlanks();
  return parseInt(scanner.take(/[\da-f]{1,8}(?!\w)/iy) ?? scanner.expected('up to 8 hexadecimal digits'), 16);
}

function readBytes(scanner: Scanner): Buffer {
  const runs: string[] = [];
  for (;;) {
    const continued = skipContinuation(scanner) && !scanner.done;
    // Whole runs in regedit's own spelling are taken at once. The bound keeps the pattern's stack small.
    const run = scanner.take(/(?:[\da-f]{2},){1,1000}/iy);
    const byte = run ?? scanner.take(/[\da-f]{1,2}(?!\w)/iy)?.padStart(2, '0');
    if (byte === undefined && (continued || /[^;\r\n]/.test(scanner.next))) scanner.expected('a byte in hexadecimal');
    if (byte === undefined) break;
    runs.push(byte);
    if (run !== undefined) continue;
    const afterByte = scanner.position;
    const continuedBeforeComma = skipContinuation(scanner);
    if (scanner.skip(/,/y)) continue;
    if (continuedBeforeComma) scanner.fail('expected a comma before the backslash', afterByte);
    break;
  }
  return Buffer.from(runs.join('').replaceAll(',', ''), 'hex');
}

/** Blanks, and a backslash that continues the value on the next line. Returns whether there was one. */
function skipContinuation(scanner: Scanner): boolean {
  scanner.skipBlanks();
  if (scanner.next !== '\\') return false;
  scanner.position++;
  if (!scanner.endLine()) scanner.expected('the end of the line after a backslash');
  while (!scanner.done && scanner.endLine());
  return true;
}
