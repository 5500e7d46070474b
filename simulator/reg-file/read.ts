/** As regedit does, this skips a line that it cannot read and loads the rest. Unlike regedit, it says so. */
import { ValueType } from '../../win32/constants.js';
import { parseKeyPath, type Edit } from '../registry/edits.js';
import { ansiEncoding, UTF16 } from '../registry/text.js';
import { decodeRegFile, type ReadOptions } from './decode.js';
import { RegFileError } from './error.js';
import { ANSI_HEADER, UNICODE_HEADER } from './format.js';
import { detached, quote, Scanner } from './scanner.js';
import { readValue, type Dialect } from './values.js';

const HEADER = new RegExp(`(?:${UNICODE_HEADER.replace('.', '\\.')}|${ANSI_HEADER})(?=\\s*?(?:[;\\r\\n]|$))`, 'iy');
const WINDOWS_3_HEADER = /REGEDIT(?=[ \t]*(?:[\r\n]|$))/y;
/** A line of bytes, with the line break before it. */
const MORE_BYTES = /\s*,?[\da-f]{1,2}\b[^\r\n]*/iy;

/** Reads the whole file before anything is applied. Throws only if it is no `.reg` file, or if `onWarning` does. */
export function readRegFile(contents: Uint8Array | string, options: ReadOptions): Edit[] {
  const warnings: RegFileError[] = [];
  const warn = (warning: RegFileError): number => warnings.push(warning);
  const text = typeof contents === 'string' ? contents : decodeRegFile(contents, options, warn);
  const scanner = new Scanner(text, options.fileName, warn);
  while (!scanner.done && endLineOrComment(scanner));
  if (scanner.done) scanner.fail(`the file is empty; it must begin with '${UNICODE_HEADER}'`, 0);

  const edits = scanner.skip(WINDOWS_3_HEADER)
    ? readWindows3(scanner)
    : new SectionReader(scanner, options.codePage ?? 1252, !isExport(contents, text)).read();
  if (options.onWarning) for (const warning of warnings) options.onWarning(warning);
  else if (warnings.length > 0) console.warn(warnings.map(({ message }) => message).join('\n'));
  return edits;
}

/** A file in the encoding and layout of an export is a snapshot of a registry, and must give back its very bytes. */
function isExport(contents: Uint8Array | string, text: string): boolean {
  return contents[0] === 0xff && text.startsWith(`\ufeff${UNICODE_HEADER}\r\n\r\n[`) && text.endsWith('\r\n\r\n');
}

function endLineOrComment(scanner: Scanner): boolean {
  scanner.skip(/[^\S\r\n]*#[^\r\n]*/y);
  return scanner.endLine();
}

class SectionReader {
  readonly #edits: Edit[] = [];
  #dialect: Dialect;
  /** Where values go, or why they go nowhere. */
  #section: NonNullable<Edit['values']> | string = 'no [key] comes before it';

  constructor(
    private readonly scanner: Scanner,
    private readonly codePage: number,
    private readonly terminates: boolean,
  ) {
    this.#dialect = this.#readHeader() ?? scanner.expected(`'${UNICODE_HEADER}' or '${ANSI_HEADER}'`);
  }

  read(): Edit[] {
    const { scanner } = this;
    while (!scanner.done) {
      if (endLineOrComment(scanner)) continue;
      const start = scanner.position;
      try {
        this.#readEntry();
      } catch (error) {
        if (!(error instanceof RegFileError)) throw error;
        this.#skipEntry(start, error);
      }
    }
    return this.#edits;
  }

  #readHeader(): Dialect | undefined {
    const header = this.scanner.take(HEADER);
    if (!header) return undefined;
    const strings = header.length === ANSI_HEADER.length ? ansiEncoding(this.codePage) : UTF16;
    return { strings, terminates: this.terminates };
  }

  #readEntry(): void {
    const { scanner } = this;
    if (scanner.next === '[') this.#readKey();
    else if (scanner.next === '"' || scanner.next === '@') this.#readValue();
    // A header may come again, where files were joined.
    else this.#dialect = this.#readHeader() ?? scanner.expected('a [key], a "name"=value or a ; comment');
  }

  #readKey(): void {
    const scanner: Scanner = this.scanner;
    this.#section = 'its [key] could not be read';
    const deletes = scanner.take(/\[-?/y) === '[-';
    // A name may hold brackets and semicolons, so the path runs to the last bracket, or the last before a comment.
    const text = scanner.take(/[^\r\n]*(?=\][^\S\r\n]*(?:[;\r\n]|$))/y) ?? scanner.take(/[^\r\n]*(?=\])/y);
    if (text === undefined) scanner.fail("a key's line must end with ']'");
    const path = parseKeyPath(detached(text));
    if (typeof path === 'string') scanner.fail(path);
    if (deletes && path.names.length === 0) scanner.fail('a root key cannot be deleted');
    const values = deletes ? null : [];
    this.#edits.push({ ...path, values });
    this.#section = values ?? 'its [key] is deleted';
    scanner.position++;
    if (!scanner.endLine()) scanner.warn(`${quote(scanner.restOfLine())} after the key is ignored`);
  }

  #readValue(): void {
    const { scanner } = this;
    const start = scanner.position;
    const { value, doubts } = readValue(scanner, this.#dialect);
    if (typeof this.#section === 'string') return scanner.warn(`this value is skipped, since ${this.#section}`, start);
    this.#section.push(value);
    for (const doubt of doubts) scanner.warn(doubt, start);
  }

  /** Goes past the faulty line, and the rest of the list of bytes that it is part of. */
  #skipEntry(start: number, { problem, line }: RegFileError): void {
    const { scanner } = this;
    let rest: string | undefined = scanner.restOfLine();
    while (rest !== undefined && /\\\s*(?:;.*)?$/.test(rest)) rest = scanner.take(MORE_BYTES);
    const [first, last] = [scanner.lineAt(start), scanner.lineAt(scanner.position)];
    const lines = first === last ? 'the line is' : `lines ${first} to ${last} are`;
    scanner.onWarning(new RegFileError(`${problem}, so ${lines} skipped`, line, scanner.fileName));
  }
}

/** Each line is `HKEY_CLASSES_ROOT\key = text`, and sets a default value. */
function readWindows3(scanner: Scanner): Edit[] {
  const edits: Edit[] = [];
  while (!scanner.done) {
    if (endLineOrComment(scanner)) continue;
    const [, key = '', text = ''] = /^(HKEY_CLASSES_ROOT\S*)\s*=? ?(.*)/i.exec(scanner.restOfLine()) ?? [];
    const path = parseKeyPath(detached(key));
    if (typeof path === 'string') scanner.warn('expected a key below HKEY_CLASSES_ROOT, so the line is skipped');
    else edits.push({ ...path, values: [{ name: '', type: ValueType.REG_SZ, data: UTF16.encode(`${text}\0`) }] });
  }
  return edits;
}
