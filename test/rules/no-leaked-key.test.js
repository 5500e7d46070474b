import { cpp, faulty, inLanguage, testRule } from '../support/rule-tester.js';

const OPEN = 'RegOpenKeyExW(key, L"Mill", 0, KEY_READ, &mill)';
const ADVICE = 'Close it with RegCloseKey on every path, or give it to an object whose destructor does.';
const opened = (rest) => cpp(`HKEY mill; if (${OPEN}) return 1; ${rest}`);
const COLLECTED = inLanguage(
  'python',
  'a.py',
  'import winreg\ndef f(key):\n    mill = winreg.OpenKey(key, "Mill")\n    winreg.FlushKey(mill)\n',
);

testRule('no-leaked-key', {
  valid: [opened('RegCloseKey(mill); return 0;'), opened('kept = mill; return 0;'), opened('exit(1);'), COLLECTED],
  invalid: [
    faulty(
      opened('if (RegFlushKey(mill)) return 2; RegCloseKey(mill); return 0;'),
      `The key opened here is not closed when line 1 returns (RegFlushKey failed on line 1). ${ADVICE}`,
      ['Close `mill`', 'return 2;', '{ RegCloseKey(mill); return 2; }'],
    ),
    // No failure is named, because the key leaks whatever the call gives.
    faulty(
      opened('if (RegFlushKey(mill)) puts("no"); return 0;'),
      `The key opened here is not closed when line 1 returns. ${ADVICE}`,
      ['Close `mill`', 'return 0;', 'RegCloseKey(mill); return 0;'],
    ),
    {
      ...faulty(COLLECTED, 'The key opened here is not closed when the function ends. Open it in a `with` statement.', [
        'Close `mill`',
        'mill = winreg.OpenKey(key, "Mill")\n',
        'with winreg.OpenKey(key, "Mill") as mill:\n    ',
      ]),
      options: [{ collected: true }],
    },
  ],
});
