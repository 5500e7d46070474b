import { BINDINGS } from '../support/programs.js';
import { cpp, inLanguage, testRule } from '../support/rule-tester.js';

const reading = (declaration, flags, use) =>
  cpp(`${declaration}; DWORD n = sizeof data; return RegGetValueW(key, 0, L"A", ${flags}, 0, data, &n) ? 0 : ${use};`);
const number = (use) => reading('BYTE data[4]', 'RRF_RT_REG_DWORD', use);
const text = (use) => reading('WCHAR data[40]', 'RRF_RT_REG_SZ', use);
const writing = (type, before) =>
  cpp(`${before}; return RegSetValueExW(key, L"A", 0, ${type}, (BYTE *)&data, sizeof data);`, 'int depth');
const csharp = (value) => inLanguage('csharp', 'a.cs', `class C { object F(RegistryKey key) => ${value}; }`);

testRule('no-value-mismatch', {
  valid: [
    writing('REG_DWORD', 'DWORD data = depth'),
    writing('REG_DWORD', 'DWORD data; memset(&data, 0xff, 4)'),
    writing('REG_BINARY', 'char data[] = "Ebb"'),
    number('*(DWORD *)data'),
    number('data[0] != 0'),
    number('data[0] + 256 * data[1]'),
    text('std::wstring(data) == L"dark"'),
    text('std::wstring(data, n / 2 - 1) == L"dark"'),
    csharp('(int)key.GetValue("Depth", 0)'),
  ],
  invalid: [
    [
      writing('REG_DWORD', 'WORD data = depth'),
      'A REG_DWORD is 4 bytes, but RegSetValueExW is given 2. Readers will reject or misread the value. Change the type or the data.',
    ],
    [
      writing('REG_DWORD', 'DWORD data; memset(&data, depth, 4)'),
      'Each byte of `&data` is filled with the number, so RegSetValueExW stores another one: 1 becomes 0x01010101. Write the number into the buffer instead.',
    ],
    [
      number('data[0]'),
      'RegGetValueW gives a number of several bytes, but line 1 takes only the first byte of `data`, which is wrong from 256 up. Read all of them.',
    ],
    [
      text('std::wstring(data, n / 2) == L"dark"'),
      'The size from RegGetValueW counts the terminator, so the string made of `data` ends in a NUL, and line 1 never finds it equal. Leave the terminator out.',
    ],
    [
      text('run(std::wstring(data, n / 2) + L".exe")'),
      'The size from RegGetValueW counts the terminator, so the string made of `data` ends in a NUL, and line 1 puts more text behind that. Leave the terminator out.',
    ],
    [
      writing('REG_SZ', 'char data[] = "Ebb"'),
      '`&data` holds single-byte text, but RegSetValueExW takes UTF-16 and stores it garbled. Encode it as UTF-16.',
    ],
    [
      text('strlen((char *)data)'),
      'RegGetValueW gives UTF-16, but line 1 decodes it as single bytes. Decode it as UTF-16.',
    ],
    [
      { code: `${BINDINGS}export const forget = (key) => remove(key, Buffer.from('Ebb\\0'));` },
      "`Buffer.from('Ebb\\0')` is passed as single-byte text, but RegDeleteValueW takes UTF-16 and looks for another name. Encode it as UTF-16.",
    ],
    [
      csharp('(bool)key.GetValue("On", false)'),
      'GetValue never gives a `bool`, so the cast on line 1 fails for every stored value. Cast to `int`, `long`, `string`, `string[]` or `byte[]`, or use `Convert`.',
    ],
    [
      csharp('(string)key.GetValue("Depth", 0)'),
      'The default of GetValue is no `string`, so the cast on line 1 throws when the value is missing. Give it a default of that type.',
    ],
  ].map(([program, message]) => ({ ...program, errors: [{ message }] })),
});
