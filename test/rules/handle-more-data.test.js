import { cpp, faulty, testRule } from '../support/rule-tester.js';

const READ = 'RegQueryValueExW(key, L"A", 0, 0, data, &n)';

testRule('handle-more-data', {
  valid: [
    cpp(`DWORD n = 64; BYTE *data = new BYTE[n]; while (${READ} == ERROR_MORE_DATA) data = new BYTE[n]; return 0;`),
    cpp(`BYTE data[4]; DWORD n = 4; return ${READ};`),
  ],
  invalid: [
    faulty(
      cpp(`DWORD n; return RegQueryValueExW(key, L"A", 0, 0, 0, &n) || Grow(data, n) || ${READ};`, 'BYTE *data'),
      'If "A" is longer than the buffer, or has grown since it was measured, RegQueryValueExW fails with ERROR_MORE_DATA. Grow the buffer and retry.',
    ),
    faulty(
      cpp(`BYTE data[64]; DWORD n = 64; return ${READ};`),
      'If "A" is longer than the buffer, or has grown since it was measured, RegQueryValueExW fails with ERROR_MORE_DATA. Grow the buffer and retry.',
    ),
  ],
});
