import { cpp, testRule } from '../support/rule-tester.js';

const reading = (use, size = 'sizeof text') =>
  cpp(`char text[40] = ""; DWORD n = ${size}; return RegQueryValueExA(key, "A", 0, 0, (BYTE *)text, &n) ? 0 : ${use};`);
const writing = (type, data, size, before = '') =>
  cpp(`${before} return RegSetValueExA(key, "A", 0, ${type}, (BYTE *)${data}, ${size});`);
const UNCOUNTED = writing('REG_SZ', '"Ebb"', '3');

testRule('require-terminator', {
  valid: [
    reading('strlen(text)', 'sizeof text - 1'),
    reading('n < sizeof text && strlen(text)'),
    reading('strnlen(text, n)'),
    reading('n > 0 && !text[n - 1] && strlen(text)'),
    writing('REG_SZ', '"Ebb"', '4'),
    writing('REG_MULTI_SZ', '"Ebb\\0"', '5'),
    UNCOUNTED,
  ],
  invalid: [
    [
      reading('n <= sizeof text && strlen(text)'),
      'RegQueryValueExA adds no terminator to a string stored without one, and line 1 reads `text` until it finds one. Leave room and add it, or use RegGetValue.',
    ],
    [
      reading('show(std::string(text, n - 1))'),
      'RegQueryValueExA adds no terminator to a string stored without one, and line 1 then cuts off its last character. Remove only trailing NULs, or use RegGetValue.',
    ],
    [
      writing('REG_SZ', 'text', '2', "char text[2] = { 'o', 'n' };"),
      '`text` holds no terminator, so RegSetValueExA stores a string that its readers run past. End it with a NUL and count that in the size.',
    ],
    [
      writing('REG_MULTI_SZ', '"Ebb"', '4'),
      '`"Ebb"` ends in one NUL, but a REG_MULTI_SZ needs a second after its last string, so readers of what RegSetValueExA stores run past its end. Add it, and count it in the size.',
    ],
    [
      { ...UNCOUNTED, options: [{ counted: true }] },
      '`3` leaves out the terminator, which RegSetValueExA expects to be counted. Add one character.',
    ],
  ].map(([program, message]) => ({ ...program, errors: [{ message }] })),
});
