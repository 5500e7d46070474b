import { describe, expect, test } from 'vitest';
import { fix, lint } from '../support/lint.js';

const read = (name, text = 'text') => `RegGetValueA(key, NULL, "${name}", RRF_RT_REG_SZ, NULL, ${text}, &size)`;
const NEXT = 'RegEnumKeyExW(key, i++, name, &n, 0, 0, 0, 0)';
const OPEN = 'RegOpenKeyExW(HKEY_CURRENT_USER, L"Tides", 0, KEY_ALL_ACCESS, &key)';
const CLEAR = 'RegDeleteValueW(key, L"Ebb")';

const define = (parameters, ...lines) => `int f(${parameters})\n{\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
const afterRead = (...lines) =>
  define('HKEY key, int flag', 'char text[64];', 'DWORD size = sizeof(text);', `if (${read('A')}) return 1;`, ...lines);

/**
 * Lines that begin with `+` are only in the program after the edit, and those that begin with `-` only in the one
 * before it.
 */
function versionsOf(program) {
  const without = (mark) => program.replace(new RegExp(`^  \\${mark}.*\\n`, 'gm'), '').replace(/^ {2}[-+]/gm, '  ');
  return [without('+'), without('-')];
}

function expectFix(program, files = ['a.c', 'a.cpp']) {
  const [before, after] = versionsOf(program);
  for (const file of files) {
    expect(fix(before, file)).toBe(after);
    expect(lint(after, file)).toEqual([]);
  }
}

function expectSuggestion(description, program, file = 'a.c') {
  const [before, after] = versionsOf(program);
  const [{ fix: automatic, suggestions }] = lint(before, file);
  const [{ desc, fix: edit }] = suggestions;
  expect([automatic, desc]).toEqual([undefined, description]);
  expect(before.slice(0, edit.range[0]) + edit.text + before.slice(edit.range[1])).toBe(after);
  expect(lint(after, file)).toEqual([]);
}

describe('a stale size is reset', () => {
  const RESET = '+size = sizeof(text);';
  test.each([
    ['before a statement', [RESET, `return ${read('B')};`]],
    ['before a short circuit', [RESET, `return flag && ${read('B')};`]],
    ['in a lone body', [`-if (flag) return ${read('B')};`, `+if (flag) { size = sizeof(text); return ${read('B')}; }`]],
    ['in a lone body on its own line', ['if (flag)', '+{', '+  size = sizeof(text);', `  return ${read('B')};`, '+}']],
    [
      'inside an `else if`',
      [
        'if (flag) return size;',
        `-else if (${read('B')}) return 2;`,
        ...['+else {', '+  size = sizeof(text);', `+  if (${read('B')}) return 2;`, '+}'],
      ],
    ],
  ])('%s', (_, lines) => expectFix(afterRead(...lines)));

  test('at each end of a turn, in characters', () => {
    const reset = '  n = ARRAYSIZE(name);';
    const body = ['  if (name[0] == 46) {', `+  ${reset}`, '    continue;', '  }', '  show(name, n);', `+${reset}`];
    expectFix(
      define('HKEY key', 'WCHAR name[64];', 'DWORD i = 0, n = ARRAYSIZE(name);', `while (!${NEXT}) {`, ...body, '}'),
    );
  });

  test('to what the same buffer was offered with', () => {
    const lines = ['DWORD size = room;', `if (${read('A')}) return 1;`, '+size = room;', `return ${read('B')};`];
    expectFix(define('HKEY key, char *text, DWORD room', ...lines));
  });

  test('to the size of a vector', () => {
    const second = ['std::vector<char> more(900);', '+size = static_cast<DWORD>(more.size());'];
    expectFix(afterRead(...second, `return ${read('B', '&more[0]')};`), ['a.cpp']);
  });

  test('with the room that was left for a terminator, and the same line ends', () => {
    const program = afterRead('char more[32];', '+size = sizeof(more) - 1;', `return ${read('B', 'more')};`);
    const [before, after] = versionsOf(program.replace('(text);', '(text) - 1;'));
    expect(fix(before.replaceAll('\n', '\r\n'), 'a.c')).toBe(after.replaceAll('\n', '\r\n'));
  });

  test('only by a suggestion when the capacity may have changed', () => {
    const lines = ['DWORD size = room;', `if (${read('A')}) return 1;`, 'room /= 2;', '+size = room;'];
    const program = define('HKEY key, char *text, DWORD room', ...lines, `return ${read('B')};`);
    expectSuggestion('Reset `size` before the call', program);
  });

  test.each([
    ['a macro', `#define READ ${read('B')}\n${afterRead('return READ;')}`],
    ['the condition that also made it stale', afterRead('size = 64;', `return ${read('B')} || ${read('C')};`)],
  ])('but not in %s', (_, code) => {
    expect(lint(code, 'a.c')).toHaveLength(1);
    expect(fix(code, 'a.c')).toBe(code);
  });
});

test.each([
  ['WCHAR name[64];', 'sizeof(name) / sizeof(name[0])'],
  ['WCHAR *name = malloc((most + 1) * sizeof(WCHAR));', 'most + 1'],
])('a size that was never set is taken from `%s`', (declaration, capacity) =>
  expectFix(define('HKEY key, DWORD i, DWORD most', declaration, 'DWORD n;', `+n = ${capacity};`, `return ${NEXT};`)),
);

test('a size that was never set leaves room for the terminator that is stored behind the data', () => {
  const lines = ['char text[64];', 'DWORD size;', '+size = sizeof(text) - 1;', `if (${read('A')}) return 1;`];
  expectFix(define('HKEY key', ...lines, 'text[size] = 0;', 'return 0;'));
});

test('a size in the wrong unit is corrected by a suggestion', () => {
  const lines = ['WCHAR name[64];', '-DWORD n = sizeof name;', '+DWORD n = sizeof(name) / sizeof(name[0]);'];
  expectSuggestion(
    'Set `n` to `sizeof(name) / sizeof(name[0])`',
    define('HKEY key, DWORD i', ...lines, `return ${NEXT};`),
  );
});

describe('a leaked key is closed', () => {
  const CLOSE = 'RegCloseKey(key);';
  test.each([
    [
      'after its last use',
      [`if (${OPEN} == ERROR_SUCCESS) {`, `  flag = ${CLEAR};`, `+  ${CLOSE}`, '}', 'return flag;'],
    ],
    ['when it has no use', [`if (${OPEN} == ERROR_SUCCESS) {`, `+  ${CLOSE}`, '  return 1;', '}', 'return 0;']],
    [
      'before each early return',
      [
        ...[
          `LONG status = ${OPEN};`,
          'if (status) return 1;',
          '-if (flag) return 2;',
          `+if (flag) { ${CLOSE} return 2; }`,
        ],
        ...[`if (${CLEAR}) {`, `+  ${CLOSE}`, '  return 3;', '}', CLOSE, 'return 0;'],
      ],
    ],
    [
      'only on the way out before it is stored',
      [`if (${OPEN}) return 1;`, 'if (flag) {', `+  ${CLOSE}`, '  return 2;', '}', 'kept = key;', 'return 0;'],
    ],
    [
      'in the variable that receives it',
      [
        'key = SetupDiOpenClassRegKey(&id, KEY_WRITE);',
        'if (key == INVALID_HANDLE_VALUE) return 1;',
        ...['if (flag ||', `    ${CLEAR})`, '+{', `+  ${CLOSE}`, '  return 2;', '+}', CLOSE, 'return 0;'],
      ],
    ],
    [
      'after the result is worked out',
      [`if (${OPEN}) return 1;`, `-return ${CLEAR};`, `+int result = ${CLEAR};`, `+${CLOSE}`, '+return result;'],
    ],
  ])('%s', (_, lines) => expectSuggestion('Close `key`', define('int flag', 'HKEY key;', ...lines)));
});

test('a missing right is added to the mask', () => {
  const open = (mask) => `if (${OPEN.replace('KEY_ALL_ACCESS', mask)}) return 1;`;
  const lines = [
    `-${open('KEY_READ')}`,
    `+${open('KEY_READ | KEY_SET_VALUE')}`,
    `flag = ${CLEAR};`,
    'RegCloseKey(key);',
  ];
  expectSuggestion(
    'Open the key with KEY_SET_VALUE as well',
    define('int flag', 'HKEY key;', ...lines, 'return flag;'),
  );
});

test.each([
  [`if (FAILED(${CLEAR}))`, `if (${CLEAR} != ERROR_SUCCESS)`],
  [`if (!SUCCEEDED(rc = ${CLEAR}))`, `if ((rc = ${CLEAR}) != ERROR_SUCCESS)`],
  [`rc = ${CLEAR}; if (rc < 0)`, `rc = ${CLEAR}; if (rc != ERROR_SUCCESS)`],
  [`if (${CLEAR} != TRUE)`, `if (${CLEAR} != ERROR_SUCCESS)`],
  [`if (!${CLEAR})`, `if (${CLEAR} != ERROR_SUCCESS)`],
])('`%s` becomes a comparison with ERROR_SUCCESS', (before, after) => {
  const program = define('HKEY key, LONG rc', `-${before}`, `+${after}`, '  throw 1;', 'return 0;');
  expectSuggestion('Compare the status with ERROR_SUCCESS', program, 'a.cpp');
});

test('the last error gives way to the status', () => {
  const lines = [`LONG rc = ${CLEAR};`, '-if (rc) return GetLastError();', '+if (rc) return rc;', 'return 0;'];
  expectSuggestion('Use `rc` in place of the last error', define('HKEY key', ...lines));
});

test('a dropped status is cast to void', () =>
  expectSuggestion('Drop the status on purpose, with `(void)`', define('HKEY key', `-${CLEAR};`, `+(void)${CLEAR};`)));

test('an assignment in a condition becomes a comparison', () => {
  const lines = [
    `LONG rc = ${CLEAR};`,
    '-if (rc = ERROR_SUCCESS) return 1;',
    '+if (rc == ERROR_SUCCESS) return 1;',
    'return 0;',
  ];
  for (const file of ['a.c', 'a.cpp']) expectSuggestion('Compare with `==`', define('HKEY key', ...lines), file);
});

test('excess rights give way to KEY_READ, in the same view', () => {
  const open = (mask) =>
    `if (RegOpenKeyExW(HKEY_LOCAL_MACHINE, L"Software\\\\Tides", 0, ${mask} | KEY_WOW64_64KEY, &key)) return 1;`;
  const lines = [
    `-${open('KEY_ALL_ACCESS')}`,
    `+${open('KEY_READ')}`,
    'flag = RegQueryValueExW(key, L"Ebb", 0, 0, 0, 0);',
  ];
  expectSuggestion(
    'Open the key with KEY_READ',
    define('int flag', 'HKEY key;', ...lines, 'RegCloseKey(key);', 'return flag;'),
  );
});

test('a stale size is reset to the size of the array that a pointer was set to', () =>
  expectFix(
    define(
      'HKEY key',
      'static char store[512];',
      'char *text = store;',
      'DWORD on, size = sizeof(on);',
      'if (RegGetValueA(key, NULL, "On", RRF_RT_DWORD, NULL, &on, &size)) return 1;',
      '+size = sizeof(store);',
      `return ${read('A')};`,
    ),
  ));
