import { cpp, faulty, testRule } from '../support/rule-tester.js';

const COMPARE = 'Compare the status with ERROR_SUCCESS';
const DELETE = 'RegDeleteValueW(key, L"A")';

testRule('no-status-misuse', {
  valid: [
    cpp(`return ${DELETE} == S_OK;`),
    cpp(`return SUCCEEDED(HRESULT_FROM_WIN32(${DELETE}));`),
    cpp(`if (!${DELETE}) return 1; return 0;`),
  ],
  invalid: [
    faulty(
      cpp(`return SUCCEEDED(${DELETE});`),
      'The status of RegDeleteValueW is tested as an HRESULT, but its failures are positive and pass that test. Compare it with ERROR_SUCCESS.',
      [COMPARE, `SUCCEEDED(${DELETE})`, `${DELETE} == ERROR_SUCCESS`],
    ),
    faulty(
      cpp('DWORD v, n = 4; if (RegQueryValueExW(key, L"A", 0, 0, (BYTE *)&v, &n)) return v; return 0;'),
      'The status of RegQueryValueExW is read as true for success, but success is 0 and every failure is not. Compare it with ERROR_SUCCESS.',
      [COMPARE, '&n))', '&n) == ERROR_SUCCESS)'],
    ),
    faulty(
      cpp(`${DELETE}; return GetLastError();`),
      "RegDeleteValueW returns its error and does not set the thread's last error, which line 1 reads. Use the returned status.",
    ),
    faulty(
      cpp('DWORD n; return RegQueryValueExW(key, L"A", 0, 0, 0, &n) == ERROR_MORE_DATA ? n : 0;'),
      'The code waits for ERROR_MORE_DATA, which this call of RegQueryValueExW does not return. Test for ERROR_SUCCESS.',
      ['Test for ERROR_SUCCESS', 'ERROR_MORE_DATA', 'ERROR_SUCCESS'],
    ),
  ],
});
