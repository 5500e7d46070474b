import { faulty, testRule } from '../support/rule-tester.js';

const declaring = (prototype, rest = '') => ({
  code: `const call = require('koffi').load('advapi32.dll').func('long ${prototype}'); ${rest}`,
});

testRule('valid-binding', {
  valid: [declaring('RegDeleteValueW(void *, str16)')],
  invalid: [
    faulty(
      declaring('RegDeleteValueW(void *)'),
      'RegDeleteValueW is declared with the wrong number of parameters: 1 instead of 2. Declare it as its header does.',
    ),
    faulty(
      declaring('RegDeleteValueW(uint32, str16)'),
      'hKey of RegDeleteValueW is declared with 32 bits, but a key has 64 on 64-bit Windows. Use a pointer-sized type.',
    ),
    faulty(
      declaring('RegDeleteValueW(void *, str)'),
      'lpValueName is declared as a single-byte string, but RegDeleteValueW takes UTF-16 strings and sees another name. Change the type, or declare RegDeleteValueA.',
    ),
    faulty(
      declaring('RegCloseKey(void *)', 'const HKEY_CURRENT_USER = 0x80000002;'),
      'HKEY_CURRENT_USER is 0x80000001 in the Windows headers, not 0x80000002.',
      ['Give it the value 0x80000001', '0x80000002', '0x80000001'],
    ),
    faulty(
      declaring('RegOpenKeyW(void *, str16, void **)', "exports.open = (key) => call(key, 'Mill', [null]);"),
      'As phkResult of RegOpenKeyW is declared, `[null]` on line 1 never receives what the call writes. Mark the parameter as output.',
      ['Declare the parameter `_Out_`', 'void **', '_Out_ void **'],
    ),
  ],
});
