import { cpp, faulty, script, testRule } from '../support/rule-tester.js';

const open = (args) => cpp(`return RegOpenKeyExW(${args}, out);`, 'HKEY *out');

testRule('no-invalid-argument', {
  valid: [
    script(String.raw`execFileSync('reg', ['query', ' HKEY_CURRENT_USER\\Software\\Mill']);`),
    open('key, L"Mill", 0, KEY_READ'),
    open('HKEY_CLASSES_ROOT, L"\\\\Mill", 0, KEY_READ'),
    open('key, L"Mill", REG_OPTION_OPEN_LINK, KEY_READ'),
  ],
  invalid: [
    faulty(
      script(String.raw`execFileSync('reg', ['query', 'HKEY_USER\\Software\\Mill']);`),
      "reg query does not take 'HKEY_USER' for a root, and fails. It wants a name such as HKCU, followed by a backslash.",
    ),
    faulty(
      open('HKEY_CURRENT_USER, L"\\\\Mill", 0, KEY_READ'),
      'The subkey begins with a backslash, so RegOpenKeyExW fails with ERROR_BAD_PATHNAME. Remove it.',
    ),
    faulty(
      open('NULL, L"Mill", 0, KEY_READ'),
      'RegOpenKeyExW is given null for its key, and fails with ERROR_INVALID_HANDLE. Pass an open or predefined key.',
    ),
    faulty(
      open('key, L"Mill", KEY_READ, 0'),
      '`KEY_READ` is an access mask, but RegOpenKeyExW takes options in this position and grants none of it. Pass 0 here and the mask as the access argument.',
    ),
    faulty(
      open('key, L"Mill", 0, KEY_WOW64_64KEY'),
      'The access mask holds no right, so RegOpenKeyExW is denied or gives a key that can do nothing. Add one, such as KEY_READ.',
    ),
    faulty(
      open('key, L"Mill", 0, KEY_READ | KEY_WOW64_32KEY | KEY_WOW64_64KEY'),
      'RegOpenKeyExW is asked for both the 32-bit and the 64-bit view, and fails with ERROR_INVALID_PARAMETER. Open each view by itself.',
    ),
    faulty(
      open(`key, L"${'a'.repeat(256)}", 0, KEY_READ`),
      'A key name is at most 255 characters, so RegOpenKeyExW fails. Shorten it.',
    ),
    faulty(
      cpp('BYTE data[8]; return RegQueryValueExW(key, L"A", 0, 0, data, NULL);'),
      '`data` is passed without its size, so RegQueryValueExW fails with ERROR_INVALID_PARAMETER. Pass its capacity by reference.',
    ),
    faulty(
      cpp('DWORD type; return RegQueryValueExW(key, L"A", &type, 0, 0, 0);'),
      'The parameter lpReserved of RegQueryValueExW is reserved. Pass 0 or null.',
    ),
  ],
});
