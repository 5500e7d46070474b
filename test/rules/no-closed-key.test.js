import { cpp, faulty, testRule } from '../support/rule-tester.js';

const OPEN = 'RegOpenKeyExW(key, L"Mill", 0, KEY_READ, &mill)';

testRule('no-closed-key', {
  valid: [
    cpp(`HKEY mill = NULL; ${OPEN}; return RegCloseKey(mill);`),
    cpp(`HKEY mill; if (${OPEN}) return 1; return RegCloseKey(mill);`),
  ],
  invalid: [
    faulty(
      cpp('RegCloseKey(key); return RegFlushKey(key);'),
      '`key` was closed on line 1, so RegFlushKey fails, or reaches another key that has since been given its handle. Close it after its last use.',
    ),
    faulty(
      cpp('RegCloseKey(key); return RegCloseKey(key);'),
      '`key` was already closed on line 1. Its handle may by now belong to another key, which this would close. Close it once, or clear the variable after closing.',
    ),
    faulty(
      cpp(`HKEY mill; ${OPEN}; return RegCloseKey(mill);`),
      '`mill` was never set if RegOpenKeyExW failed on line 1, so this closes an arbitrary handle. Close it only after a successful open, or start it as null.',
    ),
    faulty(
      cpp(`HKEY mill; if (${OPEN}) return 1; return CloseHandle(mill);`),
      'CloseHandle does not release a registry key such as the one opened on line 1. Use RegCloseKey.',
    ),
  ],
});
