import { cpp, faulty, testRule } from '../support/rule-tester.js';

const DELETE = 'RegDeleteValueW(mill, L"A")';
const opened = (mask, call) =>
  cpp(`HKEY mill; return RegOpenKeyExW(key, L"Mill", 0, ${mask}, &mill) || ${call};`, 'REGSAM mask');
const TWICE = opened('KEY_READ', `${DELETE} + ${DELETE}`);
const MESSAGE =
  'RegDeleteValueW needs KEY_SET_VALUE, but the key was opened without it on line 1, so access is denied. Add KEY_SET_VALUE to the access mask there.';
const SUGGESTION = ['Open the key with KEY_SET_VALUE as well', 'KEY_READ', 'KEY_READ | KEY_SET_VALUE'];

testRule('require-access-rights', {
  valid: [opened('KEY_SET_VALUE', DELETE), opened('mask', DELETE), opened('KEY_READ', 'RegDeleteKeyW(mill, L"A")')],
  invalid: [
    faulty(opened('KEY_READ', DELETE), MESSAGE, SUGGESTION),
    { ...faulty(TWICE, MESSAGE, SUGGESTION), options: [{ repeated: false }] },
    { ...TWICE, errors: [1, 2].flatMap(() => faulty(TWICE, MESSAGE, SUGGESTION).errors) },
  ],
});
