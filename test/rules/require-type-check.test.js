import { cpp, faulty, testRule } from '../support/rule-tester.js';

testRule('require-type-check', {
  valid: [
    cpp(
      'DWORD type, v, n = 4; return RegQueryValueExW(key, L"A", 0, &type, (BYTE *)&v, &n) || type != REG_DWORD ? 0 : v;',
    ),
    cpp('DWORD v, n = 4; return RegGetValueW(key, 0, L"A", RRF_RT_DWORD, 0, &v, &n) ? 0 : v;'),
  ],
  invalid: [
    faulty(
      cpp('DWORD v, n = 4; return RegQueryValueExW(key, L"A", 0, 0, (BYTE *)&v, &n) ? 0 : v;'),
      'The data of "A" is decoded as one type, but RegQueryValueExW succeeds for a value of any type. Test the type that it gives, or restrict it with RegGetValue.',
    ),
  ],
});
