// What the rules of the Windows API say, and suggest, about reg.exe and the npm packages.
import { faulty, script, testRule } from '../support/rule-tester.js';

const r = String.raw;
const winreg = (key, use) => ({
  code: `const Key = require('winreg'); exports.f = (done) => new Key({ hive: Key.HKCU, key: '${key}' }).${use};`,
});
const native = (use) => ({
  code: `const { getRegistryKey, HK } = require('windows-native-registry'); exports.f = () => ${use};`,
});
const asks = (name, when) =>
  `${name} asks for confirmation before it ${when}, and nothing answers, so it hangs or gives up. Add \`/f\`.`;

testRule('no-invalid-argument', {
  valid: [script(r`spawnSync('reg', ['delete', 'HKCU\\Mill'], { input: 'y' });`)],
  invalid: [
    faulty(script(r`execFileSync('reg', ['delete', 'HKCU\\Mill']);`), asks('reg delete', 'deletes'), [
      'Add `/f`',
      "']",
      "', '/f']",
    ]),
    faulty(script(r`execSync('reg add HKCU\\Mill /ve');`), asks('reg add', 'overwrites a value'), [
      'Add `/f`',
      '/ve',
      '/ve /f',
    ]),
    faulty(
      script(r`const KEY = 'HKCU\\Software\Mill\tools'; execFileSync('reg', ['query', KEY]);`),
      'The string literal takes `\\M` for an escape, so reg query gets the path without that backslash and never finds what is meant. Double it.',
      ['Double the backslashes', r`\Mill\tools`, r`\\Mill\\tools`],
    ),
    faulty(
      winreg('Software', 'keyExists(done)'),
      'new Registry joins the root and the key with nothing between them, so every call on this key fails. Begin the key with a backslash.',
      ['Begin it with a backslash', 'Software', r`\\Software`],
    ),
    faulty(
      native("getRegistryKey('HKCU', 'Mill')"),
      "getRegistryKey does not take 'HKCU' for a root, and fails. It wants a number such as HK.CU.",
    ),
  ],
});

testRule('no-value-mismatch', {
  valid: [winreg(r`\\Mill`, "get('On', (_, item) => done(item?.value === '0x1'))")],
  invalid: [
    faulty(
      winreg(r`\\Mill`, "get('On', (_, item) => done(item?.value === 10))"),
      "get gives a DWORD as hexadecimal text, which is never equal to 10. Compare it with '0xa', or convert it with `Number`.",
      ["Compare it with '0xa'", '10', "'0xa'"],
    ),
  ],
});

testRule('handle-missing-entry', {
  valid: [native("getRegistryKey(HK.CU, 'Mill')?.On?.value")],
  invalid: [
    faulty(
      native("getRegistryKey(HK.CU, 'Mill')?.On.value"),
      'What getRegistryKey lists on line 1 may have no value "On", and this then throws a TypeError. Test the item first, or use `?.`.',
      ['Read it with `?.`', 'On.value', 'On?.value'],
    ),
  ],
});

const dropped = (test, name, ...suggestions) => ({
  ...test,
  errors: [
    {
      message: `The result of ${name} is dropped, so a failure such as ERROR_ACCESS_DENIED goes unnoticed. Test it, or drop it on purpose with \`void\`.`,
      suggestions: suggestions.map(([desc, output]) => ({ desc, output })),
    },
  ],
});
const DELETE = "spawnSync('reg', ['delete', 'HKCU', '/va', '/f']);";
const START = "exec('reg delete HKCU /va /f');";
const ON_PURPOSE = 'Drop the status on purpose, with `void`';

testRule('no-ignored-status', {
  valid: [script(`void ${DELETE}`)],
  invalid: [
    dropped(
      script(DELETE),
      'reg delete',
      [
        'Test the status, and throw if it is an error',
        script(`const result = ${DELETE}\nif (result.status !== 0) throw new Error('reg delete failed');`).code,
      ],
      [ON_PURPOSE, script(`void ${DELETE}`).code],
    ),
    dropped(script(START), 'reg delete', [ON_PURPOSE, script(`void ${START}`).code]),
  ],
});

const CHANNEL = `const { GetStringRegKey } = require('@vscode/windows-registry');
const name = GetStringRegKey('HKEY_CURRENT_USER', 'Mill', 'Channel');
console.log(name.trim());`;

testRule('no-unchecked-status', {
  valid: [CHANNEL.replace('name.trim', 'name?.trim')],
  invalid: [
    faulty(
      { code: CHANNEL },
      'GetStringRegKey gives undefined when the value is missing, and line 3 uses that untested. Test for undefined first.',
      [
        'Test `name` for undefined',
        'console',
        "if (name === undefined) throw new Error('GetStringRegKey found nothing');\nconsole",
      ],
    ),
  ],
});
