/** Data that does not fit the type, the size or the function with which it is written. */
import { isUtf8 } from 'node:buffer';
import { nameIn, Status, ValueType } from '../../win32/constants.js';
import type { Call } from '../registry/index.js';
import { beforeTerminator, UTF16 } from '../registry/text.js';
import { isStringType } from '../registry/values.js';
import { createFinding } from './findings.js';
import type { Report, Visit } from './visit.js';

const NUMBER_SIZES = new Map<number, number>([
  [ValueType.REG_DWORD, 4],
  [ValueType.REG_DWORD_BIG_ENDIAN, 4],
  [ValueType.REG_QWORD, 8],
]);

/** A list of strings ends in two. */
const MOST_TERMINATORS = 2;
/** The UTF-16 of a few Chinese characters may happen to be printable ASCII. That of many is not. */
const SURELY_NARROW = 16;
const REMEMBERED_READS = 256;

export class WriteWatch {
  /** The latest data that the program has read, as Latin-1. It may write that back, however malformed. */
  readonly #read = new Set<string>();

  constructor(private readonly report: Report) {}

  after({ call, trace }: Visit, status: number): void {
    if (status !== Status.ERROR_SUCCESS) return;
    if (call.has('buffer')) this.#noteRead(call);
    if (call.api.operation !== 'write' || !call.has('data')) return;
    const [type, size, memory] = [call.number('type'), call.number('dataSize'), memoryOf(call)];
    if (this.#read.has(memory.toString('latin1', 0, size))) return;

    const mismatch = describeMismatch(call, type, memory.subarray(0, size));
    if (mismatch) this.report(createFinding('no-value-mismatch', mismatch, trace));
    else if (call.width === 2 && isStringType(type) && countsCharacters(size, type, UTF16.decode(memory))) {
      const message = `The size, ${size}, counts the characters of this text, but ${call.name} takes bytes and so stores only half of it. Pass the length in bytes, with the terminator.`;
      this.report(createFinding('no-wrong-size', message, trace));
    }
  }

  #noteRead(call: Call): void {
    this.#read.add(call.view('buffer')?.toString('latin1', 0, call.dword('bufferSize')) ?? '');
    if (this.#read.size > REMEMBERED_READS) this.#read.delete(this.#read.values().next().value ?? '');
  }
}

/** All that the write is given, whatever size is passed with it. */
function memoryOf(call: Call): Buffer {
  const data = call.argument('data');
  return typeof data === 'string' ? Buffer.from(call.encoding.encode(`${data}\0`)) : (call.view('data') ?? Buffer.of());
}

function countsCharacters(size: number, type: number, memory: string): boolean {
  const { length } = type === ValueType.REG_MULTI_SZ ? memory.replace(/\0(\0.*)?$/s, '') : beforeTerminator(memory);
  return size < length * 2 && size >= length && size <= length + MOST_TERMINATORS;
}

function describeMismatch({ name, width }: Call, type: number, data: Buffer): string | undefined {
  const wanted = NUMBER_SIZES.get(type) ?? data.length;
  if (data.length !== wanted) {
    return `A ${nameIn(ValueType, type)} has ${wanted} bytes, but ${name} is given ${data.length}, and other programs cannot read the value. Pass ${wanted} bytes, or another type.`;
  }
  if (!isStringType(type)) return undefined;
  if (width === 2 && isNarrowText(data)) {
    return `${name} takes UTF-16, but this data is UTF-8, and is stored as other characters. Encode it as 'utf16le'.`;
  }
  if (width === 1 && type !== ValueType.REG_MULTI_SZ && /^(?:[^\0]\0){2}/.test(data.toString('latin1'))) {
    return `${name} takes text in the ANSI code page, but this data is UTF-16, and ends after one character. Call the W function.`;
  }
  return undefined;
}

function isNarrowText(data: Buffer): boolean {
  const text = data.toString().replace(/\0+$/, '');
  if (!isUtf8(data) || /\p{Cc}/u.test(text)) return false;
  const isWideTerminated = data.length % 2 === 0 && UTF16.decode(data).endsWith('\0');
  return (
    text.length >= SURELY_NARROW ||
    (!isWideTerminated && (data.length % 2 === 1 || data.at(-1) === 0) && text.length > 1)
  );
}
