import { cpp, faulty, inLanguage, testRule } from '../support/rule-tester.js';

const READ = 'RegQueryValueExW(key, L"A", 0, 0, (BYTE *)&v, &n)';
const AFTER_PROBE = cpp(
  `DWORD n; if (RegQueryValueExW(key, L"A", 0, 0, 0, &n)) return 0; BYTE *data = new BYTE[n]; if (RegQueryValueExW(key, L"A", 0, 0, data, &n)) puts("no"); return data[0];`,
);
const PARENT = cpp(`HKEY sails, mill; if (RegOpenKeyExW(key, L"Mill\\\\Sails", 0, KEY_READ, &sails)) return 1;
  RegOpenKeyExW(key, L"Mill", 0, KEY_READ, &mill); return RegFlushKey(mill);`);

testRule('no-unchecked-status', {
  valid: [
    cpp(`DWORD v, n = 4; return ${READ} ? 0 : v;`),
    cpp(`DWORD v = 7, n = 4; ${READ}; return v;`),
    { ...AFTER_PROBE, options: [{ unlikely: false }] },
    { ...PARENT, options: [{ unlikely: false }] },
  ],
  invalid: [
    faulty(
      cpp(`DWORD v, n = 4; ${READ}; return v;`),
      'RegQueryValueExW can fail, and line 1 then uses `v`, which the call has not filled in. Test its result first.',
    ),
    faulty(
      cpp(`DWORD v, n = 4; if (${READ}) puts("no"); return v;`),
      'When RegQueryValueExW fails, line 1 still uses `v`, which the call has not filled in. Leave on every failure, or set a default.',
    ),
    faulty(
      AFTER_PROBE,
      'When RegQueryValueExW fails, line 1 still uses `data`, which the call has not filled in. Leave on every failure, or set a default.',
    ),
    faulty(
      PARENT,
      'RegOpenKeyExW can fail, and line 2 then uses `mill`, which the call has not filled in. Test its result first.',
    ),
    faulty(
      inLanguage('csharp', 'A.cs', 'class A { object F(RegistryKey key) => key.OpenSubKey("Mill").GetValue("A"); }'),
      'OpenSubKey gives null when the key is missing, and line 1 uses that untested. Test for null first.',
    ),
  ],
});
