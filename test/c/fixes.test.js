import { expect, test } from 'vitest';
import { fix, lint } from '../support/lint.js';

const read = (name, size = '&size') => `RegGetValueA(key, NULL, "${name}", RRF_RT_REG_SZ, NULL, text, ${size})`;

function program(rest, size = 'sizeof(text)') {
  return `int f(HKEY key, int flag)\n{\n  char text[64];\n  DWORD size = ${size};\n  if (${read('A')}) return 1;\n${rest}\n}\n`;
}

test.each([
  ['a statement', `  return ${read('B')};`, `  size = sizeof(text);\n  return ${read('B')};`],
  ['a condition', `  if (0 != ${read('B')}) return 2;`, `  size = sizeof(text);\n  if (0 != ${read('B')}) return 2;`],
  ['a lone body', `  if (flag) return ${read('B')};`, `  if (flag) { size = sizeof(text); return ${read('B')}; }`],
  [
    'a short circuit',
    `  return flag && ${read('B')};`,
    `  return flag && ${read('B', '(size = sizeof(text), &size)')};`,
  ],
])('resets a stale size in %s', (_, faulty, fixed) => {
  for (const file of ['a.c', 'a.cpp']) {
    expect(fix(program(faulty), file)).toBe(program(fixed));
    expect(lint(program(fixed), file)).toEqual([]);
  }
});

test('resets a name size in the condition of a loop, in characters', () => {
  const loop = (size) =>
    `void f(HKEY key) { WCHAR name[64]; DWORD i = 0, n = 64; while (!RegEnumKeyExW(key, i++, name, ${size}, 0, 0, 0, 0)); }`;
  expect(fix(loop('&n'), 'a.c')).toBe(loop('(n = sizeof(name) / sizeof(name[0]), &n)'));
});

test('keeps the room left for a terminator, and the line ends', () => {
  const crlf = (text) => program(text, 'sizeof(text) - 1').replaceAll('\n', '\r\n');
  expect(fix(crlf(`  return ${read('B')};`), 'a.c')).toBe(crlf(`  size = sizeof(text) - 1;\n  return ${read('B')};`));
});

test('leaves a macro alone', () => {
  const code = `#define READ ${read('B')}\n${program('  return READ;')}`;
  expect(lint(code, 'a.c')).toHaveLength(1);
  expect(fix(code, 'a.c')).toBe(code);
});

test('only suggests the earlier value when the buffer is a pointer', () => {
  const code = program(`  return ${read('B')};`, 'capacity')
    .replace('  char text[64];\n', '')
    .replace('int flag', 'char *text, DWORD capacity');
  const [message] = lint(code, 'a.c');
  expect(message.fix).toBeUndefined();
  expect(message.suggestions[0].fix.text).toContain('size = capacity;');
});
