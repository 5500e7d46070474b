import { Limit, ValueType } from '../../win32/constants.js';
import { parseKeyPath, type Edit } from '../registry/edits.js';
import type { RawValue } from '../registry/store/key.js';
import { ansiEncoding, UTF16, type Encoding } from '../registry/text.js';
import { isStringType } from '../registry/values.js';
import { decodeRegFile, type ReadOptions } from './decode.js';
import { ANSI_HEADER, UNICODE_HEADER } from './format.js';
import { Scanner } from './scanner.js';

const HEADER = new RegExp(`${UNICODE_HEADER.replace('.', '\\.')}|${ANSI_HEADER}`, 'iy');
const ESCAPES = new Map([
  ['\\', '\\'],
  ['"', '"'],
  ['n', '\n'],
  ['r', '\r'],
  ['0', '\0'],
]);

/** A piece of a string keeps the whole text of the file alive; a copy does not. */
function detached(text: string): string {
  return UTF16.decode(UTF16.encode(text));
}

/** Regedit writes the line breaks in a string as they are, so a string may run over several lines. */
function readString(scanner: Scanner): string {
  const start = scanner.position++;
  let text = '';
  for (;;) {
    text += scanner.take(/[^"\\]*/y) ?? '';
    if (scanner.done) scanner.fail('a string has no closing quote', start);
    if (scanner.skip(/"/y)) break;
    const escaped = ESCAPES.get(scanner.text.charAt(scanner.position + 1));
    text += escaped ?? scanner.fail(`a backslash in a string must be doubled`);
    scanner.position += 2;
  }
  // Where a closing quote was forgotten, the string ends at the opening quote of a later line.
  const spansLines = /[\r\n]/.test(scanner.text.slice(start, scanner.position));
  if (spansLines && !scanner.skip(/(?=[ \t]*(?:[=;\r\n]|$))/y)) scanner.fail('a string has no closing quote', start);
  return text;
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

function readBytes(scanner: Scanner): Buffer {
  const runs: string[] = [];
  for (;;) {
    const continued = skipContinuation(scanner);
    // Whole runs in regedit's own spelling are taken at once. The bound keeps the pattern's stack small.
    const run = scanner.take(/(?:[\da-f]{2},){1,1000}/iy);
    const byte = run ?? scanner.take(/[\da-f]{1,2}(?!\w)/iy)?.padStart(2, '0');
    if (byte === undefined && (continued || /[^;\r\n]/.test(scanner.next))) scanner.expected('a byte in hexadecimal');
    if (byte === undefined) break;
    runs.push(byte);
    if (run !== undefined) continue;
    const continuedBeforeComma = skipContinuation(scanner);
    if (scanner.skip(/,/y)) continue;
    if (continuedBeforeComma) scanner.expected('a comma');
    break;
  }
  return Buffer.from(runs.join('').replaceAll(',', ''), 'hex');
}

function readNumber(scanner: Scanner): number {
  scanner.skipBlanks();
  return parseInt(scanner.take(/[\da-f]{1,8}(?!\w)/iy) ?? scanner.expected('up to 8 hexadecimal digits'), 16);
}

function readData(scanner: Scanner, name: string, strings: Encoding): RawValue {
  if (scanner.next === '"') return { name, type: ValueType.REG_SZ, data: UTF16.encode(`${readString(scanner)}\0`) };
  if (scanner.skip(/dword:/iy)) {
    const data = Buffer.allocUnsafe(4);
    data.writeUInt32LE(readNumber(scanner));
    return { name, type: ValueType.REG_DWORD, data };
  }
  if (scanner.skip(/hex:/iy)) return { name, type: ValueType.REG_BINARY, data: readBytes(scanner) };
  if (!scanner.skip(/hex\(/iy)) scanner.expected('a quoted string, dword:, hex:, hex(n): or -');
  const type = readNumber(scanner);
  if (!scanner.skip(/\):/y)) scanner.expected("'):'");
  const data = readBytes(scanner);
  return { name, type, data: strings.width === 1 && isStringType(type) ? UTF16.encode(strings.decode(data)) : data };
}

/** The value to set, or the name of the one to delete. */
function readValue(scanner: Scanner, strings: Encoding): RawValue | string {
  const name = scanner.skip(/@/y) ? '' : detached(readString(scanner));
  if (name.length > Limit.valueName) scanner.fail(`a value name has at most ${Limit.valueName} characters`);
  scanner.skipBlanks();
  if (!scanner.skip(/=/y)) scanner.expected("'=' after the name");
  scanner.skipBlanks();
  return scanner.skip(/-/y) ? name : readData(scanner, name, strings);
}

function readKey(scanner: Scanner): Edit {
  const deletes = scanner.take(/\[-?/y) === '[-';
  // A name may hold brackets and semicolons, so the path runs to the last bracket that only a comment follows.
  const text = scanner.take(/[^\r\n]*(?=\][^\S\r\n]*(?:[;\r\n]|$))/y);
  if (text === undefined) scanner.fail("a key's line must end with ']'");
  scanner.position++;
  const path = parseKeyPath(detached(text));
  if (typeof path === 'string') scanner.fail(path);
  if (deletes && path.names.length === 0) scanner.fail('a root key cannot be deleted');
  return { ...path, values: deletes ? null : [] };
}

/** Reads the whole file before anything is applied. */
export function readRegFile(contents: Uint8Array | string, options: ReadOptions): Edit[] {
  const text = typeof contents === 'string' ? contents : decodeRegFile(contents, options);
  const scanner: Scanner = new Scanner(text, options.fileName);
  const edits: Edit[] = [];
  let strings: Encoding | undefined;
  while (!scanner.done) {
    if (scanner.endLine()) continue;
    const header = scanner.take(HEADER);
    // A header may come again, where files were joined.
    if (header) strings = header.length === ANSI_HEADER.length ? ansiEncoding(options.codePage ?? 1252) : UTF16;
    else if (!strings) scanner.expected(`'${UNICODE_HEADER}' or '${ANSI_HEADER}'`);
    else if (scanner.next === '[') edits.push(readKey(scanner));
    else if (scanner.next === '"' || scanner.next === '@') {
      const edit = edits.at(-1) ?? scanner.fail('a value comes before the first [key]');
      // Regedit ignores the values below a key that is deleted, and uninstall files rely on it.
      const value = readValue(scanner, strings);
      edit.values?.push(value);
    } else scanner.expected('a [key], a "name"=value or a ; comment');
    if (!scanner.endLine()) scanner.expected('the end of the line');
  }
  if (!strings) scanner.fail(`the file is empty; it must begin with '${UNICODE_HEADER}'`, 0);
  return edits;
}
