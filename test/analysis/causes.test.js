import { expect, it } from 'vitest';
import { lint } from '../support/lint.js';

const reports = (code, name) => lint(code, name).map(({ line, messageId }) => `${line} ${messageId}`);

it('reports a size that is never set at its first use only', () => {
  const code = `void read(HKEY key) {
    DWORD size, value;
    if (RegQueryValueExW(key, L"A", NULL, NULL, (BYTE *)&value, &size) == 0) use(value);
    if (RegQueryValueExW(key, L"B", NULL, NULL, (BYTE *)&value, &size) == 0) use(value);
  }`;
  expect(reports(code, 'a.c')).toEqual(['3 sizeNeverSet']);
});

it('reports one close once, although it is wrong in two ways', () => {
  const code = `void touch(void) {
    HKEY key;
    if (RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, KEY_READ, &key) == 0) RegCloseKey(key);
    RegCloseKey(key);
  }`;
  expect(lint(code, 'a.c').map(({ line, ruleId }) => `${line} ${ruleId}`)).toEqual(['4 win-registry/no-closed-key']);
});

it('blames only the declaration when a call has its wrong number of arguments', () => {
  const code = `const remove = require('koffi').load('advapi32.dll').func('long RegDeleteValueW(void *)');
    exports.forget = (key) => remove(key);`;
  expect(reports(code, 'a.js')).toEqual(['1 parameterCount']);
});

it('checks a helper that is too long to follow by itself, and still checks its caller', () => {
  const branches = Array.from({ length: 600 }, (_, n) => `if (wanted[${n}] && RegDeleteValueW(key, L"V${n}")) return;`);
  const code = `static void prune(HKEY key, const int *wanted) {
    LSTATUS status = RegFlushKey(key); ${branches.join(' ')} if (status) return;
    RegDeleteValueW(key, L"Last");
  }
  void tidy(HKEY key, const int *wanted) {
    prune(key, wanted);
    RegDeleteValueW(key, L"Own");
  }`;
  expect(reports(code, 'a.c')).toEqual(['3 ignoredStatus', '7 ignoredStatus']);
});

it('does not take a list of keywords for registry code', () => {
  const code = `export const keywords = () => 'RegEnumKey RegRead'${" + ' more'".repeat(500)};`;
  expect(reports(code, 'a.js')).toEqual([]);
});

it('names the output that is used, where a call has two of a kind', () => {
  const code = `DWORD count(HKEY key) {
    DWORD keys, values;
    RegQueryInfoKeyW(key, NULL, NULL, NULL, &keys, NULL, NULL, &values, NULL, NULL, NULL, NULL);
    return values;
  }`;
  expect(lint(code, 'a.c').map(({ message }) => message)).toEqual([expect.stringContaining('uses `values`')]);
});

it('lets a copying helper that is too long to follow give a failed read its default', () => {
  const steps = Array.from({ length: 400 }, (_, n) => `to[${n}] = from[${n}];`);
  const code = `static void cpy_wide(WCHAR *to, const char *from) { ${steps.join(' ')} }
  void show_folder(HKEY key) {
    WCHAR folder[400];
    DWORD size = sizeof folder;
    if (RegGetValueW(key, NULL, L"Folder", RRF_RT_REG_SZ, NULL, folder, &size)) cpy_wide(folder, fallback());
    show(folder);
  }
  void show_anyway(HKEY key) {
    WCHAR folder[400];
    DWORD size = sizeof folder;
    RegGetValueW(key, NULL, L"Folder", RRF_RT_REG_SZ, NULL, folder, &size);
    cpy_wide(title(), folder);
  }
  void untested(HKEY key) {
    WCHAR folder[400];
    DWORD size = sizeof folder;
    RegGetValueW(key, NULL, L"Folder", RRF_RT_REG_SZ, NULL, folder, &size);
    cpy_wide(folder, fallback());
  }`;
  expect(reports(code, 'a.c')).toEqual(['11 uncheckedOutput']);
});
