import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { RegFileError, Registry } from '../../simulator/registry/index.js';
import { seededRandom } from '../wine/steps.js';
import { APP, wide } from './support.js';

const HEADER = 'Windows Registry Editor Version 5.00';
const KEY = '[HKEY_CURRENT_USER\\Software\\App]';
const file = (...lines) => [HEADER, '', KEY, ...lines, '', ''].join('\r\n');
function load(contents, options) {
  const warnings = [];
  const registry = new Registry({}, options).importReg(contents, {
    onWarning: ({ message }) => warnings.push(message),
  });
  return { registry, warnings };
}
const imported = (contents, options) => load(contents, options).registry;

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
    ['"v"="C:\\\\new"', 'C:\\new'],
    ['# note\r\n  #"v"="no"\r\n"v"="#yes"', '#yes'],
    ['"v"=hex:01,02,\\', Buffer.of(1, 2)],
    ['"v"=hex(1):', ''],
  ])('takes %j without a warning', (line, value) => {
    const { registry, warnings } = load(file(line));
    expect([registry.getValue(APP, 'v'), warnings]).toEqual([value, []]);
  });

  test.each([
    ['"v"="C:\\Windows\\new"', 'C:\\Windows\\new\0', 'is kept as typed'],
    ['"v"="C:\\new"', 'C:\\new\0', 'is kept as typed'],
    ['"v"="D:\\01 Music"', 'D:\\01 Music\0', 'is kept as typed'],
    ['"v"="\\"%TEMP%\\run.exe\\" /s"', '"%TEMP%\\run.exe" /s\0', 'is kept as typed'],
    ['"v"="two\\nlines"', 'two\nlines\0', '\\n in this text is read as a control character'],
    ['"v"=hex(1):61,00', 'a\0', 'has no terminator'],
    ['"v"=hex(7):61,00,00,00,62,00', 'a\0b\0', 'has no terminator'],
  ])('names the line of %j', (line, text, warning) => {
    const { registry, warnings } = load(file(line));
    expect(registry.getRawValue(APP, 'v').data).toEqual(wide(text));
    expect(warnings).toEqual([expect.stringMatching(/^Line 4: /)]);
    expect(warnings[0]).toContain(warning);
  });

  test('the format of Windows 3.1 sets the default values of classes', () => {
    const { registry, warnings } = load('REGEDIT\r\nHKEY_CLASSES_ROOT\\.acme = Acme file\r\nHKEY_USERS\\x = y\r\n');
    expect(registry.getValue('HKCR\\.acme', '')).toBe('Acme file');
    expect(warnings).toEqual(['Line 3: expected a key below HKEY_CLASSES_ROOT, so the line is skipped.']);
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
      {
        onWarning: ({ message }) => expect(message).toBe('Line 7: this value is skipped, since its [key] is deleted.'),
      },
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
    ['REGEDIT4FOO', 1, "found 'REGEDIT4FOO'"],
  ])('%#: without its header is refused', (contents, line, message) => {
    expect(() => imported(contents)).toThrow(
      expect.objectContaining({ line, message: expect.stringContaining(message) }),
    );
  });

  test.each([
    ['v="x"', 4, `but found 'v="x"', so the line is skipped`],
    ['"v"', 4, "expected '=' after the name, but the line ends"],
    ['"v"="open', 4, 'no closing quote'],
    ['"v"="C:\\Temp\\"', 4, 'no closing quote'],
    ['"v"="x" # y', 4, 'expected the end of the line'],
    ['"v"=qword:1', 4, 'expected a quoted string, dword:'],
    ['"v"=dword:123456789', 4, 'up to 8 hexadecimal digits'],
    ['"v"=hex:01,\\\r\n  0g,\\\r\n  03', 5, "found '0g,\\', so lines 4 to 6 are skipped"],
    ['"v"=hex:01,\\\r\n"w"="x"', 5, 'lines 4 to 5 are skipped'],
    ['"v"=hex:01\\', 4, 'expected a comma before the backslash'],
    ['"v"=hex:01,,02', 4, 'expected a byte'],
    ['\x1b[31m', 4, "found '\\u{1b}[31m'"],
  ])('loses only %j, and says so', (text, line, message) => {
    const { registry, warnings } = load(file(text, '"after"="kept"'));
    expect([registry.valueNames(APP), warnings]).toEqual([['after'], [expect.stringContaining(message)]]);
    expect(warnings[0]).toMatch(`Line ${line}: `);
  });

  test.each([
    ['[HKEY_NOWHERE\\App]', '"HKEY_NOWHERE" is not a root key'],
    ['[HKCU\\App', "must end with ']'"],
    ['[-HKEY_CURRENT_USER]', 'a root key cannot be deleted'],
    [`[HKCU\\${'n'.repeat(256)}]`, 'at most 255 characters'],
  ])('%#: the values of a key that cannot be read go to no other', (line, message) => {
    const { registry, warnings } = load(file(line, '"lost"="x"', KEY, '"after"="kept"'));
    expect(registry.valueNames(APP)).toEqual(['after']);
    expect(warnings).toEqual([
      expect.stringContaining(message),
      'Line 5: this value is skipped, since its [key] could not be read.',
    ]);
  });

  test.each([
    [`${HEADER}\r\n"v"="x"\r\n${KEY}`, 'Line 2: this value is skipped, since no [key] comes before it.'],
    [`${HEADER}\r\n${KEY} junk`, "Line 2: 'junk' after the key is ignored."],
    [wide(file()).subarray(0, -1), 'Line 5: the file is UTF-16, but ends in half a character'],
    [Buffer.from(`\xef\xbb\xbf${file('"v"="\xe9"')}`, 'latin1'), 'Line 4: the file is marked as UTF-8'],
    [Buffer.from(file('"a"="\xc3\xa9"', '"b"="\xe9"'), 'latin1'), 'Line 5: parts of the file are UTF-8'],
  ])('%#: loads with a warning', (contents, message) => {
    const { registry, warnings } = load(contents);
    expect([registry.hasKey(APP), warnings]).toEqual([true, [expect.stringContaining(message)]]);
  });

  test('loads nothing if onWarning throws', () => {
    const registry = new Registry();
    const onWarning = (warning) => {
      throw warning;
    };
    expect(() => registry.importReg(file('?'), { onWarning })).toThrow(RegFileError);
    expect(registry.hasKey(APP)).toBe(false);
  });

  test('is named on the console by default', () => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'reg-file-'));
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    onTestFinished(() => fs.rmSync(folder, { recursive: true }));
    const name = path.join(folder, 'bad.reg');
    fs.writeFileSync(name, file('?'));
    expect(Registry.fromRegFile(name).hasKey(APP)).toBe(true);
    expect(warn.mock.calls).toEqual([[expect.stringContaining(`${name}:4: expected a [key]`)]]);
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
        registry.importReg(bytes, { onWarning: ({ line }) => expect(line).toBeLessThanOrEqual(bytes.length + 1) });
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
    expect(Math.min(outcomes.loaded, outcomes.refused)).toBeGreaterThan(50);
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
