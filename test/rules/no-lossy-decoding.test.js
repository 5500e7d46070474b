import { faulty, script, testRule } from '../support/rule-tester.js';

const r = String.raw;
const copying = (options, type = 'REG_SZ') =>
  script(r`exports.f = () => {
    const data = String(execFileSync('reg', ['query', 'HKCU\\Mill', '/v', 'A'], ${options})).split('${type}')[1].trim();
    execFileSync('reg', ['add', 'HKCU\\Mill', '/v', 'B', '/t', '${type}', '/d', data, '/f']);
  };`);
const OPENS_FILE = script(
  r`exports.f = () => require('node:fs').readFileSync(execSync('reg query HKCU\\Mill /ve').toString().split('REG_SZ')[1]);`,
);
const throughAnsi = (encoding) => ({
  code: `const advapi32 = require('koffi').load('advapi32.dll');
    const query = advapi32.func('long RegQueryValueExA(void *, str, void *, void *, void *, _Inout_ uint32 *)');
    const set = advapi32.func('long RegSetValueExW(void *, str16, uint32, uint32, void *, uint32)');
    exports.f = (key) => {
      const [bytes, size] = [Buffer.alloc(512), [512]];
      if (query(key, 'A', null, null, bytes, size) !== 0) return;
      const data = Buffer.from(bytes.toString('${encoding}', 0, size[0]) + '\\0', 'utf16le');
      return set(key, 'B', 0, 1, data, data.length);
    };`,
});
const REMEDY = 'Read it as UTF-16, through `reg export` or a W function.';

testRule('no-lossy-decoding', {
  valid: [
    copying("{ encoding: 'latin1' }"),
    copying("{ encoding: 'utf8' }", 'REG_DWORD'),
    OPENS_FILE,
    throughAnsi('latin1'),
  ],
  invalid: [
    faulty(
      copying('{}'),
      `The text from reg query is in the console's code page but is decoded as UTF-8, and line 4 writes it back with every character outside ASCII damaged. ${REMEDY}`,
    ),
    faulty(
      throughAnsi('utf8'),
      `The text from RegQueryValueExA is in the ANSI code page but is decoded as UTF-8, and line 8 writes it back with every character outside ASCII damaged. ${REMEDY}`,
    ),
    faulty(
      { ...OPENS_FILE, options: [{ pedantic: true }] },
      `The text from reg query is in the console's code page but is decoded as UTF-8, so the path that line 2 uses is wrong if it has a character outside ASCII. ${REMEDY}`,
    ),
  ],
});
