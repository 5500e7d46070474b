import { cpp, testRule } from '../support/rule-tester.js';

const READ = 'RegQueryValueExW(key, L"A", 0, 0, (BYTE *)text, &n)';
const PROBE = 'RegQueryValueExW(key, L"A", 0, 0, 0, &n)';
const FIRST = 'RegEnumKeyExW(key, 0, text, &n, 0, 0, 0, 0)';
const COUNT = 'sizeof(text) / sizeof(text[0])';

const offering = (size, call = READ) => cpp(`WCHAR text[40]; DWORD n = ${size}; return ${call};`);
const writing = (data, size, parameters) =>
  cpp(`return RegSetValueExW(key, L"A", 0, REG_SZ, (BYTE *)${data}, ${size});`, parameters);
const reported = (program, message) => ({ ...program, errors: [{ message }] });

const RETRIED = cpp(
  `WCHAR *text = new WCHAR[40 + 1]; DWORD n = 40; while (${READ} == ERROR_MORE_DATA) text = new WCHAR[n]; return 0;`,
);

function corrected(size, capacity, call, message) {
  const suggestions = [{ desc: `Set \`n\` to \`${capacity}\``, output: offering(capacity, call).code }];
  return { ...offering(size, call), errors: [{ message, suggestions }] };
}

testRule('no-wrong-size', {
  valid: [
    offering('sizeof text'),
    offering('sizeof text - sizeof(WCHAR)'),
    offering('20 * sizeof(WCHAR)'),
    offering('40', FIRST),
    cpp(`WCHAR text[40]; DWORD n; return ${PROBE} || n > most || ${READ};`, 'DWORD most'),
    cpp(`DWORD n; if (${PROBE}) return 1; WCHAR *text = new WCHAR[n]; return ${READ};`),
    writing('text', '(wcslen(text) + 1) * sizeof(WCHAR)', 'LPCWSTR text'),
    writing('text', '520', 'LPCWSTR text'),
    { ...RETRIED, options: [{ repaired: false }] },
  ],
  invalid: [
    {
      ...reported(
        cpp(`WCHAR text[40]; DWORD n; return ${READ};`),
        "`n` is never set, and RegQueryValueExW takes it as the capacity of `text`. The call fails or writes past the end. Set it to the buffer's capacity first.",
      ),
      output: cpp(`WCHAR text[40]; DWORD n; n = sizeof(text); return ${READ};`).code,
    },
    {
      ...reported(
        offering('0'),
        "`n` is 0, so RegQueryValueExW fails with ERROR_MORE_DATA although `text` has room. Set it to the buffer's capacity first.",
      ),
      output: offering('sizeof(text)').code,
    },
    corrected(
      '100',
      'sizeof(text)',
      READ,
      "`n` is larger than `text`, so RegQueryValueExW may go past its end. Pass the buffer's own size.",
    ),
    corrected(
      '80',
      COUNT,
      FIRST,
      '`n` counts the bytes of `text`, but RegEnumKeyExW counts characters and may write twice as far. Divide it by the size of a character.',
    ),
    corrected(
      '40',
      'sizeof(text)',
      READ,
      '`n` counts the characters of `text`, but RegQueryValueExW counts bytes and sees only half of it. Multiply it by the size of a character.',
    ),
    corrected(
      'wcslen(text) * 2',
      'sizeof(text)',
      READ,
      "`n` is the length of the text that `text` holds now, not its capacity, so RegQueryValueExW fails with ERROR_MORE_DATA on a longer value. Pass the buffer's capacity.",
    ),
    reported(
      RETRIED,
      '`n` counts the characters of `text`, but RegQueryValueExW counts bytes and sees only half of it. Multiply it by the size of a character.',
    ),
    reported(
      offering('0', `${PROBE} || n > 81 || ${READ}`),
      "`n` holds the size that the value needs, but `text` has a fixed size. With a longer value RegQueryValueExW writes past its end. Pass the buffer's capacity, or allocate it from the size.",
    ),
    reported(
      cpp(`DWORD n = sizeof text; return ${READ};`, 'WCHAR text[40]'),
      '`n` is the size of the pointer `text`, not of the memory that it points to, so RegQueryValueExW sees only the first few bytes. Pass the size of the memory.',
    ),
    reported(
      cpp(
        'WCHAR name[40], data[40]; DWORD n = 80, m = 40; return RegEnumValueW(key, 0, name, &n, 0, 0, (BYTE *)data, &m);',
      ),
      '`n` counts bytes and `m` characters, but RegEnumValueW wants them the other way round and may write past the end of `name`. Swap their units.',
    ),
    reported(
      cpp(`DWORD n; return RegQueryInfoKeyW(key, 0, 0, 0, 0, &n, 0, 0, 0, 0, 0, 0) || ${FIRST};`, 'WCHAR *text'),
      '`n` is the length of the longest name without its terminator, so RegEnumKeyExW fails with ERROR_MORE_DATA on that name. Add 1 to the size and to `text`.',
    ),
    reported(
      offering('80', `${READ} ? 1 : text[n]`),
      'RegQueryValueExW leaves a byte count in `n`, but line 1 uses it as a character count and goes twice as far. Divide it by the size of a character.',
    ),
    reported(
      offering('40', `${FIRST} ? 1 : (memcpy(copy, text, n), 0)`),
      'RegEnumKeyExW leaves a character count in `n`, but line 1 uses it as a byte count and gets only half. Multiply it by the size of a character.',
    ),
    reported(
      offering('80', READ.replace('&n', '(DWORD *)n')),
      '`n` is a number, but RegQueryValueExW wants the address of one, to read and then overwrite. Put the size in a variable and pass that by reference.',
    ),
    reported(
      offering('80', 'RegQueryMultipleValuesW(key, list, 2, 0, &n)'),
      '`n` must be 0 when RegQueryMultipleValuesW is given no buffer. Set it to 0 first.',
    ),
    reported(
      writing('L""', '1'),
      '`1` is an odd number of bytes, but RegSetValueExW stores UTF-16 text, whose terminator takes two. Multiply the length and its terminator by the size of a character.',
    ),
    reported(
      writing('text.c_str()', '520', 'const std::wstring &text'),
      '`520` is a constant, but `text` is a string of any length, so RegSetValueExW reads past the end of a short one and cuts off a long one. Work the size out from its length.',
    ),
    reported(
      writing('widen(text)', 'text.size() * 2 + 2', 'const std::string &text'),
      '`text.size() * 2 + 2` is worked out from the length of the text before it was converted, so RegSetValueExW reads past the end of `widen(text)` when that is shorter. Use the length of the converted text.',
    ),
  ],
});
