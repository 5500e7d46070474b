import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decode } from '../../project/encoding.ts';
import { ENCODINGS } from './encodings.js';

describe.each(Object.entries(ENCODINGS))('%s', (_, { word, encode, encoding }) => {
  const text = `// ${word}\r\nOpen("${word}");\r\n`;

  test('is recognised', () => {
    expect(decode(encode(text))).toMatchObject({ text, encoding });
  });

  test('is kept by an edit, or cannot be written', () => {
    const written = decode(encode(text)).encode?.(`${text}Close();`);
    expect(written).toEqual(encoding === 'shift_jis' ? undefined : encode(`${text}Close();`));
  });
});

test('Western text that happens to be valid Shift-JIS stays Western', () => {
  expect(decode(Buffer.from('// Syst\xE8me, don\x92t\n', 'latin1')).text).toBe('// Système, don’t\n');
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
