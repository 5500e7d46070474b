import { cpp, faulty, testRule } from '../support/rule-tester.js';

const read = (name, key = 'key') => `RegQueryValueExW(${key}, L"${name}", 0, 0, (BYTE *)text, &n)`;
const reads = (body) => cpp(`WCHAR text[64]; DWORD n = sizeof text; ${body} return 0;`, 'HKEY other');
const listing = (reset) =>
  cpp(
    `WCHAR name[64]; DWORD n = 64; for (DWORD i = 0; ; i++) { ${reset}if (RegEnumKeyExW(key, i, name, &n, 0, 0, 0, 0)) return i; }`,
  );

testRule('no-stale-size', {
  valid: [
    reads(`${read('A')}; n = sizeof text; ${read('B')};`),
    reads(`if (${read('A')} == ERROR_FILE_NOT_FOUND) ${read('B')};`),
    reads(`if (${read('A')}) ${read('B')};`),
  ],
  invalid: [
    {
      ...faulty(
        reads(`${read('A')}; ${read('B')};`),
        `\`n\` still holds the byte count that RegQueryValueExW wrote on line 1 for "A". If "B" is longer, this call fails with ERROR_MORE_DATA. Reset \`n\` to the buffer's capacity first.`,
      ),
      output: reads(`${read('A')}; n = sizeof text; ${read('B')};`).code,
    },
    {
      ...faulty(
        reads(`${read('A')}; ${read('A', 'other')};`),
        `\`n\` still holds the byte count that RegQueryValueExW wrote on line 1 for "A" in another key. If "A" in this key is longer, this call fails with ERROR_MORE_DATA. Reset \`n\` to the buffer's capacity first.`,
      ),
      output: reads(`${read('A')}; n = sizeof text; ${read('A', 'other')};`).code,
    },
    {
      ...faulty(
        reads(`if (${read('A')}) { ${read('B')}; }`),
        `\`n\` still holds the byte count that RegQueryValueExW wrote on line 1 for "A". If "B" is longer, this call fails with ERROR_MORE_DATA. Reset \`n\` to the buffer's capacity first.`,
      ),
      options: [{ pedantic: true }],
      output: reads(`if (${read('A')}) { n = sizeof text; ${read('B')}; }`).code,
    },
    {
      ...faulty(
        listing(''),
        "`n` still holds the character count that RegEnumKeyExW wrote on line 1 the last time round. If the next one is longer, this call fails with ERROR_MORE_DATA. Reset `n` to the buffer's capacity before each call.",
      ),
      output: listing('n = sizeof(name) / sizeof(name[0]); ').code,
    },
  ],
});
