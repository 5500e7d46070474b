import { expect, test } from 'vitest';
import { lint } from '../support/lint.js';
import { afterEdit, beforeEdit, suggested } from '../support/suggestions.js';

const wrap = (body) => `class C { void F(RegistryKey root, IntPtr handle, string text) {\n${body}\n} }`;
const USE = 'sub?.SetValue("B", 1);';
const OPEN = 'if (RegOpenKeyEx(handle, "A", 0, KEY_READ, out IntPtr key) != 0) return;';

test.each([
  ['Open the key as writable', `using var sub = root.OpenSubKey("A"«, writable: true»); ${USE}`],
  ['Open the key as writable', `using var sub = root?.OpenSubKey("A", writable: «false→true»); ${USE}`],
  [
    'Open the key as writable',
    `using var sub = root.OpenSubKey("A", «RegistryKeyPermissionCheck.ReadWriteSubTree, »RegistryRights.FullControl); ${USE}`,
  ],
  [
    'Open the key with KEY_SET_VALUE as well',
    'if (RegOpenKeyEx(handle, "A", 0, Api.KEY_READ« | Api.KEY_SET_VALUE», out IntPtr key) != 0) return; _ = RegDeleteValue(key, "B"); RegCloseKey(key);',
  ],
  [
    'Open the key read-only',
    'using var sub = Registry.LocalMachine.OpenSubKey("A"«, true→»); Show(sub?.GetValue("B"));',
  ],
  ['Do nothing if it is missing', 'root.DeleteValue("A"«, throwOnMissingValue: false»);'],
  ['Do nothing if it is missing', 'root.DeleteSubKeyTree("A", «true→false»);'],
  [
    'Create the key if it is missing',
    `using var sub = Registry.CurrentUser.«Open→Create»SubKey(@"Software\\A"«, true→»); ${USE}`,
  ],
  [
    'Keep it in a variable declared with `using`',
    '«using var key = root.CreateSubKey("A");\n»var count = «root.CreateSubKey("A")→key».ValueCount;',
  ],
  ['Close `key`', `${OPEN} if (text == null) «{ RegCloseKey(key); »return;« }» RegCloseKey(key);`],
  ['Close `key`', `${OPEN} _ = RegFlushKey(key);« RegCloseKey(key);» Show(); RegCloseKey(handle);`],
  ['Compare the status with ERROR_SUCCESS', 'if (RegFlushKey(handle) «<→!=» 0) Show();'],
  ['Compare the status with ERROR_SUCCESS', 'var status = RegFlushKey(handle); if (status «>=→==» 0) Show();'],
  [
    'Use `status` in place of the last error',
    'var status = RegFlushKey(handle); if (status != 0) Show(«Marshal.GetLastWin32Error()→status»);',
  ],
])('suggests "%s" in %s', (description, marked) => {
  expect(suggested(wrap(beforeEdit(marked)), 'a.cs')).toEqual({ [description]: wrap(afterEdit(marked)) });
  expect(lint(wrap(afterEdit(marked)), 'a.cs')).toEqual([]);
});

test('does not advise `using` alone for a chained call, nor open a key that a condition would skip', () => {
  const [report] = lint(wrap('if (text != null && root.CreateSubKey("A").ValueCount > 0) Show();'), 'a.cs');
  expect(report.message).toMatch(/Keep it in a variable of its own, declared with `using`\.$/);
  expect(report.suggestions).toBeUndefined();
});
