import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decode } from '../../project/encoding.ts';
import { ENCODINGS } from './encodings.js';

describe.each(Object.entries(ENCODINGS))('%s', (_, { word, encode, encoding }) => {
  const text = `// ${word}\r\nOpen("${word}");\r\n`;

  test('is recognised', () => {
    expect(decode(encode(text))).toMatchObject({ text, encoding });
  });

  test('is kept by an edit', () => {
    const written = decode(encode(text)).encode?.(`${text}Close();`);
    expect(written).toEqual(encode(`${text}Close();`));
  });
});

test('Western text that happens to be valid Shift-JIS stays Western', () => {
  expect(decode(Buffer.from('// Syst\xE8me, don\x92t\n', 'latin1')).text).toBe('// Système, don’t\n');
});

test.each([
  ['Shift-JIS beside a Western name', '// \xA9 M\xFCller\n// \x95\x5C\n', 'shift_jis'],
  ['one rare character that ends a comment', '// \xD4\x5C\n', 'gbk'],
  ['simplified Chinese', '// \xB4\xF2\xBF\xAA\xD7\xA2\xB2\xE1\xB1\xED\n', 'gbk'],
  ['an accent before an escaped quote', 'puts("\\"caf\xE9\\"");', 'windows-1252'],
  ['an accent that ends a folder', "Dir := 'C:\\Caf\xE9\\';", 'windows-1252'],
  ['Russian before an escaped quote', 'puts("\xEA\xEB\xFE\xF7 \\"\xE8\xEC\xFF\\"");', 'windows-1252'],
])('%s is read in the right code page', (_, bytes, encoding) => {
  expect(decode(Buffer.from(bytes, 'latin1')).encoding).toBe(encoding);
});

test('one stray byte does not spoil the rest of a UTF-8 file, and is written back as it was', () => {
  const bytes = Buffer.concat([Buffer.from('// Größe '), Buffer.of(0xa9)]);
  const { text, encode } = decode(bytes);
  expect(text).toBe('// Größe ©');
  expect(encode(text)).toEqual(bytes);
});

test('any bytes either come back unchanged or cannot be written at all', () => {
  const prefix = fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf], [0x41, 0, 0x41, 0]);
  fc.assert(
    fc.property(prefix, fc.uint8Array({ maxLength: 12 }), (start, rest) => {
      const bytes = Buffer.from([...start, ...rest]);
      const { text, encode } = decode(bytes);
      expect(encode ? encode(text) : bytes).toEqual(bytes);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
