import { expect, test } from 'vitest';
import { lint } from '../support/lint.js';

const WINREG = 'import winreg\ndef f(root, path):\n';
const CTYPES = 'from ctypes import *\napi = windll.advapi32\ndef f(root, key):\n';
const DELETE = '\n    winreg.DeleteValue(key, "B")';
const OPEN = 'api.RegOpenKeyExW(root, "A", 0, 0x20019, byref(key))';

function suggested(code, rule) {
  const { suggestions = [] } = lint(code, 'a.py', { preset: 'strict' }).find(({ ruleId }) => ruleId.endsWith(rule));
  return suggestions.map(({ fix: { range, text } }) => code.slice(0, range[0]) + text + code.slice(range[1]));
}

test.each([
  ['', ', 0, winreg.KEY_READ | winreg.KEY_SET_VALUE'],
  [', 0', ', 0, winreg.KEY_READ | winreg.KEY_SET_VALUE'],
  [', reserved=0', ', reserved=0, access=winreg.KEY_READ | winreg.KEY_SET_VALUE'],
  [', access=winreg.KEY_READ', ', access=winreg.KEY_READ | winreg.KEY_SET_VALUE'],
  [', 0, 1', ', 0, 1 | winreg.KEY_SET_VALUE'],
])('adds a right to OpenKey(root, path%s)', (before, after) => {
  const program = (rest) => `${WINREG}    key = winreg.OpenKey(root, path${rest})${DELETE}`;
  expect(suggested(program(before), 'require-access-rights')).toEqual([program(after)]);
});

test('spells a right that is not imported as its number', () => {
  const program = (rest) =>
    `from winreg import OpenKey, DeleteValue, KEY_READ\nDeleteValue(OpenKey(root, "A", 0, KEY_READ${rest}), "B")`;
  expect(suggested(program(''), 'require-access-rights')).toEqual([program(' | 0x2')]);
});

test('closes a handle with `with`, as far as its last use', () => {
  const rest = '    print(name)\n';
  const code = `${WINREG}    key = winreg.OpenKey(root, path)  # open\n\n    if path:\n        name = winreg.EnumKey(key, 0)\n${rest}`;
  expect(suggested(code, 'no-leaked-key')).toEqual([
    `${WINREG}    with winreg.OpenKey(root, path) as key:  # open\n\n        if path:\n            name = winreg.EnumKey(key, 0)\n${rest}`,
  ]);
});

test('does not indent a string that spans lines', () => {
  const code = `${WINREG}    key = winreg.OpenKey(root, path)\n    winreg.QueryValueEx(key, """A\n    B""")`;
  expect(suggested(code, 'no-leaked-key')).toEqual([]);
});

test('closes a key of ctypes in a `finally`', () => {
  const head = `${CTYPES}    key = c_void_p()\n    if ${OPEN} != 0:\n        return False\n`;
  expect(suggested(`${head}    return api.RegFlushKey(key) == 0  # done\n`, 'no-leaked-key')).toEqual([
    `${head}    try:\n        return api.RegFlushKey(key) == 0  # done\n    finally:\n        api.RegCloseKey(key)\n`,
  ]);
});

test.each([
  ['if not status:\n        raise OSError()', 'if status != 0:\n        raise OSError()'],
  ['if status < 0:\n        raise OSError()', 'if status != 0:\n        raise OSError()'],
  ['if status:\n        raise WinError()', 'if status:\n        raise WinError(status)'],
])('reads the status in `%s`', (before, after) => {
  const program = (rest) => `${CTYPES}    status = api.RegDeleteValueW(key, "A")\n    ${rest}`;
  expect(suggested(program(before), 'no-status-misuse')).toEqual([program(after)]);
});
