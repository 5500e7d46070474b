import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { RegFileError, Registry } from '../../simulator/registry/index.js';
import { seededRandom } from '../wine/steps.js';
import { APP, wide } from './support.js';

const HEADER = 'Windows Registry Editor Version 5.00';
const KEY = '[HKEY_CURRENT_USER\\Software\\App]';
const file = (...lines) => [HEADER, '', KEY, ...lines, '', ''].join('\r\n');
const imported = (contents, options) => new Registry({}, options).importReg(contents);

/** As regedit lays it out. */
const SAMPLE = file(
  '@="Café €"',
  '"Say \\"hi\\""="C:\\\\Temp"',
  '"Count"=dword:0000002a',
  '"Big"=hex(b):01,00,00,00,00,00,00,00',
  '"Path"=hex(2):25,00,53,00,79,00,73,00,74,00,65,00,6d,00,52,00,6f,00,6f,00,74,\\',
  '  00,25,00,00,00',
  '"List"=hex(7):61,00,00,00,00,00',
  '"None"=hex(0):',
  '"Blob"=hex:de,ad',
  '',
  '[HKEY_CURRENT_USER\\Software\\App\\__proto__]',
  '"__proto__"=dword:00000001',
);

describe('reading', () => {
  test('gives every value its type', () => {
    const registry = imported(SAMPLE);
    expect(
      registry
        .valueNames(APP)
        .map((name) => [name, registry.getRawValue(APP, name).type, registry.getValue(APP, name)]),
    ).toEqual([
      ['', 1, 'Café €'],
      ['Say "hi"', 1, 'C:\\Temp'],
      ['Count', 4, 42],
      ['Big', 11, 1n],
      ['Path', 2, '%SystemRoot%'],
      ['List', 7, ['a']],
      ['None', 0, Buffer.of()],
      ['Blob', 3, Buffer.of(0xde, 0xad)],
    ]);
    expect(registry.getValue(`${APP}\\__proto__`, '__proto__')).toBe(1);
  });

  test.each([
    ['UTF-16LE', wide(`\ufeff${SAMPLE}`)],
    ['UTF-16LE without a mark', wide(SAMPLE)],
    ['UTF-16BE', wide(`\ufeff${SAMPLE}`).swap16()],
    ['UTF-8', Buffer.from(SAMPLE)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${SAMPLE}`)],
    ['Windows-1252', Buffer.from(SAMPLE.replace('€', '\x80'), 'latin1')],
    ['LF', SAMPLE.replaceAll('\r', '')],
    ['CR', SAMPLE.replaceAll('\n', '')],
    ['no last line end', SAMPLE.trimEnd()],
    ['blanks round every line', SAMPLE.replaceAll('\r\n', ' \t\r\n\t')],
    ['comments on every line', `; first\r\n${SAMPLE.replaceAll('\r\n', ' ; [note] "x"\r\n; more\r\n')}`],
    ['two files joined', `${file('"Gone"=-')}\ufeff${SAMPLE}`],
  ])('%s gives the same registry', (_, contents) => {
    expect(imported(contents).exportReg()).toEqual(wide(`\ufeff${SAMPLE}`));
  });

  test.each([
    ['"v" = DWORD: 2A', 42],
    ['"v"=hex:1, 2 ,A,', Buffer.of(1, 2, 10)],
    ['"v"=hex:\\\r\n  01\\\r\n  ,02', Buffer.of(1, 2)],
    ['"v"="a;b" ; c', 'a;b'],
    ['"v"="two\r\nlines"', 'two\r\nlines'],
    ['"v"="two\\nlines"', 'two\nlines'],
  ])('takes %j', (line, value) => {
    expect(imported(file(line)).getValue(APP, 'v')).toEqual(value);
  });

  test('key names may hold brackets and semicolons', () => {
    expect(imported(file('[hkcu\\Software\\App\\a[1];b]', '[HKCU\\Software\\App\\c]]')).subkeyNames(APP)).toEqual([
      'a[1];b',
      'c]',
    ]);
  });

  test('REGEDIT4 has its strings in the code page, in hexadecimal too', () => {
    const contents = Buffer.from(`REGEDIT4\r\n${KEY}\r\n"\xc6"=hex(7):c6,00,62,00,00\r\n"b"=hex:c6\r\n`, 'latin1');
    expect(imported(contents).getValue(APP, 'Æ')).toEqual(['Æ', 'b']);
    const cyrillic = imported(contents, { codePage: 1251 });
    expect([cyrillic.getValue(APP, 'Ж'), cyrillic.getValue(APP, 'b')]).toEqual([['Ж', 'b'], Buffer.of(0xc6)]);
  });

  test('deletions apply in order', () => {
    const registry = new Registry({ [APP]: { '': 1, a: 1, b: 1, Old: { Deep: {} }, Again: { v: 1 } } });
    registry.importReg(
      file(
        '"A"=-',
        '@=-',
        `[-${APP}\\Old]`,
        '"ignored"=dword:1',
        `[-${APP}\\Again]`,
        `[${APP}\\Again]`,
        `[-${APP}\\None]`,
      ),
    );
    expect([registry.valueNames(APP), registry.subkeyNames(APP), registry.valueNames(`${APP}\\Again`)]).toEqual([
      ['b'],
      ['Again'],
      [],
    ]);
  });
});

describe('a malformed file', () => {
  test.each([
    ['', 1, 'the file is empty'],
    [`\r\n${KEY}`, 2, `expected '${HEADER}' or 'REGEDIT4'`],
    [file().replace(' ', '\u00a0'), 1, "found 'Windows\\u{a0}Registry"],
    [`${HEADER}\r\n"v"="x"`, 2, 'before the first [key]'],
    [file('[HKEY_NOWHERE\\App]'), 4, '"HKEY_NOWHERE" is not a root key'],
    [file('[HKCU\\App'), 4, "must end with ']'"],
    [file('[-HKEY_CURRENT_USER]'), 4, 'a root key cannot be deleted'],
    [file(`[HKCU\\${'n'.repeat(256)}]`), 4, 'at most 255 characters'],
    [file('v="x"'), 4, `but found 'v="x"'`],
    [file('"v"'), 4, "expected '=' after the name, but the line ends"],
    [file('"v"="open', '"w"="x"'), 4, 'no closing quote'],
    [file('"v"="C:\\Temp"'), 4, 'backslash in a string must be doubled'],
    [file('"v"="x" y'), 4, 'expected the end of the line'],
    [file('"v"=qword:1'), 4, 'expected a quoted string, dword:'],
    [file('"v"=dword:123456789'), 4, 'up to 8 hexadecimal digits'],
    [file('"v"=hex:01,\\', '  0g'), 5, "expected a byte in hexadecimal, but found '0g'"],
    [file('"v"=hex:01,\\', '"w"="x"'), 5, 'expected a byte'],
    [file('"v"=hex:01,,02'), 4, 'expected a byte'],
    [file('\x1b[31m'), 4, "found '\\u{1b}[31m'"],
    [wide(file()).subarray(0, -1), 5, 'ends in the middle of a character'],
    [Buffer.from(`\xef\xbb\xbf${file('"v"="\xe9"')}`, 'latin1'), 4, 'marked as UTF-8'],
    [Buffer.from(file('"a"="\xc3\xa9"', '"b"="\xe9"'), 'latin1'), 5, 'parts of the file are UTF-8'],
  ])('%#: is reported with its line, and loads nothing', (contents, line, message) => {
    const registry = new Registry();
    expect(() => registry.importReg(contents)).toThrow(
      expect.objectContaining({ line, message: expect.stringContaining(message) }),
    );
    expect(registry.hasKey(APP)).toBe(false);
  });

  test('is named in the message', () => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'reg-file-'));
    onTestFinished(() => fs.rmSync(folder, { recursive: true }));
    const name = path.join(folder, 'bad.reg');
    fs.writeFileSync(name, file('?'));
    expect(() => Registry.fromRegFile(name)).toThrow(`${name}:4: expected a [key]`);
  });

  // FUZZ_RUNS=200000 makes this a long run.
  test('never does worse than that, however it is cut or mutated', { timeout: 0 }, () => {
    const { below, pick } = seededRandom(1);
    const samples = [
      Buffer.from(SAMPLE),
      wide(`\ufeff${SAMPLE}`),
      imported(SAMPLE).exportReg(APP, { format: 'regedit4' }),
    ];
    const mutations = [
      (bytes, at) => bytes.subarray(0, at),
      (bytes, at) => bytes.with(at, below(256)),
      (bytes, at) => bytes.with(at, pick([...Buffer.from('"\\[]-;,=@\r\n\0')])),
      (bytes, at) => Buffer.concat([bytes.subarray(0, at), bytes.subarray(below(bytes.length))]),
    ];
    const empty = new Registry().exportReg();
    const outcomes = { loaded: 0, refused: 0 };
    for (let run = 0; run < Number(process.env.FUZZ_RUNS ?? 1500); run++) {
      let bytes = pick(samples);
      for (let count = 1 + below(3); count > 0 && bytes.length > 0; count--)
        bytes = pick(mutations)(bytes, below(bytes.length));
      const registry = new Registry();
      try {
        registry.importReg(bytes);
      } catch (error) {
        if (!(error instanceof RegFileError)) throw error;
        expect(error.line >= 1 && error.line <= bytes.length + 1 && registry.exportReg().equals(empty)).toBe(true);
        outcomes.refused++;
        continue;
      }
      const exported = registry.exportReg();
      expect(imported(exported).exportReg().equals(exported)).toBe(true);
      outcomes.loaded++;
    }
    expect(Math.min(outcomes.loaded, outcomes.refused)).toBeGreaterThan(100);
  });
});

describe('writing', () => {
  test.each(['utf-16', 'utf-8', 'regedit4'])('%s round-trips', (format) => {
    expect(imported(imported(SAMPLE).exportReg(APP, { format })).exportReg()).toEqual(wide(`\ufeff${SAMPLE}`));
  });

  test('any names, types and bytes round-trip', () => {
    const unit = fc.constantFrom(...'a"\\[];=@ -\t\r\n\0é\u2028\ufeff', '\ud800');
    const text = fc.string({ unit, maxLength: 6 });
    const data = fc.oneof(
      fc.uint8Array({ maxLength: 80, size: 'max' }),
      text.map((string) => wide(`${string}\0`)),
    );
    const type = fc.oneof(fc.constantFrom(1, 4), fc.nat(12), fc.nat(0x7fffffff));
    const keyName = text.map((name) => `k${name.replace(/[\r\n\\]/g, '')}`);
    fc.assert(
      fc.property(keyName, text, type, data, (key, name, type, data) => {
        const registry = new Registry();
        registry.setValue(`HKLM\\SOFTWARE\\${key}`, name, { type, data });
        expect(imported(registry.exportReg()).getRawValue(`HKLM\\SOFTWARE\\${key}`, name)).toEqual({
          name,
          type,
          data: Buffer.from(data),
        });
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  test('says what it cannot write', () => {
    const registry = new Registry({ [APP]: { v: '日本', 'two\nlines': {} }, 'HKCU\\Text': { v: '日本' } });
    expect(() => registry.exportReg('HKCU\\None')).toThrow('There is no key HKCU\\None.');
    expect(() => registry.exportReg(APP)).toThrow('its name has a line break');
    expect(() => registry.exportReg('HKCU\\Text', { format: 'regedit4' })).toThrow(
      '[HKEY_CURRENT_USER\\Text] holds text that',
    );
  });
});
