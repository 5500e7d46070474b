// After an edit only some functions are analysed again. The reports must be those of a file that was never seen.
import fs from 'node:fs';
import { afterAll, expect, it } from 'vitest';
import { lint } from '../support/lint.js';
import { staleSize } from '../support/programs.js';
import { Project } from '../support/project.js';

const project = new Project({ '.git/HEAD': '', 'mask.h': '#define MASK KEY_READ' });
afterAll(() => fs.rmSync(project.root, { recursive: true }));

const ORIGINAL = `#include "mask.h"
static LONG open_root(HKEY *key) {
  return RegOpenKeyExW(HKEY_CURRENT_USER, L"A", 0, MASK, key);
}
static void finish(HKEY key) {
  RegCloseKey(key);
}
static void idle(void) {
  rest();
}
LONG first(void) {
  HKEY key;
  if (open_root(&key)) return 1;
  LONG status = RegDeleteValueW(key, L"line 9");
  finish(key);
  return status;
}
LONG second(void) {
  HKEY key;
  if (open_root(&key)) return 1;
  if (RegDeleteValueW(key, L"B")) { idle(); return 2; }
  finish(key);
  return 0;
}
${staleSize('c').replace(/^#.*\n/, '')}`;

let files = 0;
const summary = (messages) => messages.map(({ line, ruleId }) => `${line} ${ruleId.split('/')[1]}`);

function afterEdit(from, to, meanwhile = () => {}) {
  const [edited, path] = [ORIGINAL.replace(from, to), project.path(`edited${files++}.c`)];
  lint(ORIGINAL, path);
  meanwhile();
  const messages = lint(edited, path);
  expect(messages).toEqual(lint(edited, project.path(`unseen${files++}.c`)));
  return summary(messages);
}

it.each([
  [
    'moves the lines and fixes below it',
    'rest();',
    'rest();\n  rest();',
    ['15 require-access-rights', '21 no-leaked-key', '30 no-stale-size'],
  ],
  [
    'reaches the callers of a helper',
    'RegCloseKey(key);',
    '',
    ['13 no-leaked-key', '14 require-access-rights', '20 no-leaked-key', '29 no-stale-size'],
  ],
  [
    'reaches those of a function that is no helper',
    'rest();',
    'exit(1);',
    ['14 require-access-rights', '29 no-stale-size'],
  ],
  [
    'brings out a report that was a repeat',
    'RegDeleteValueW(key, L"line 9")',
    '0',
    ['20 no-leaked-key', '21 require-access-rights', '29 no-stale-size'],
  ],
  [
    'finds a new registry call',
    'rest();',
    'CloseHandle(0); RegDeleteKeyW(HKEY_USERS, L"A");',
    ['9 no-ignored-status', '14 require-access-rights', '20 no-leaked-key', '29 no-stale-size'],
  ],
  [
    'may define a macro',
    'rest();',
    '\n#define finish(key)\n',
    ['15 no-leaked-key', '16 require-access-rights', '22 no-leaked-key', '31 no-stale-size'],
  ],
])('an edit %s', (_, from, to, expected) => {
  expect(afterEdit(from, to)).toEqual(expected);
});

it('notices a header that changed meanwhile', () => {
  const change = () => project.write({ 'mask.h': '#define MASK KEY_SET_VALUE' });
  expect(afterEdit('return size;', 'return 1 + size;', change)).toEqual(['20 no-leaked-key', '29 no-stale-size']);
});

it('keeps the excuse that another function gives', () => {
  const text = `using namespace Microsoft::Win32;
void Save() {
  RegistryKey^ key = Registry::CurrentUser->OpenSubKey("Software\\\\Ferry", true);
  key->SetValue("Route", 1);
}
void Prepare() {
  Registry::CurrentUser->CreateSubKey("Software\\\\Ferry")->Close();
}`;
  const after = (from, to) => summary(lint(text.replace(from, to), project.path('excused.cpp')));
  expect(after('', '')).toEqual([]);
  expect(after('"Route", 1', '"Route", 2')).toEqual([]);
  expect(after('', '')).toEqual([]);
  expect(after('Ferry")->Close', 'Other")->Close')).toEqual(['3 handle-missing-entry']);
});

it('gives each of many batches its reports once', () => {
  const faulty = 'static void drop(void) { RegDeleteKeyW(HKEY_USERS, L"A"); }\n';
  const caller = (n) => `LONG f${n}(HKEY key) { drop(); return RegFlushKey(key); }\n`;
  const idle = Array.from({ length: 2100 }, (_, n) => `void idle${n}(void) {}\n`).join('');
  const text = faulty + caller(1) + idle + caller(2) + staleSize('c');
  expect(summary(lint(text, project.path('many.c')))).toEqual(['1 no-ignored-status', '2109 no-stale-size']);
});
