import { expect, test } from 'vitest';
import { lint } from '../support/lint.js';

const rulesOf = (code, options) => lint(code, 'a.c', options).map(({ ruleId }) => ruleId.split('/')[1]);
const IN_BYTES = 'int f(HKEY k) { TCHAR name[64]; return RegEnumKey(k, 0, name, sizeof(name)); }';

test('TCHAR is wide unless the settings or the file say otherwise', () => {
  expect(rulesOf(IN_BYTES)).toEqual(['no-wrong-size']);
  expect(rulesOf(IN_BYTES, { settings: { tchar: 'narrow' } })).toEqual([]);
  expect(rulesOf(`#undef UNICODE\n${IN_BYTES}`)).toEqual([]);
});

test("a project's own wrappers are known by their names", () => {
  const settings = { opens: ['open_key'], closes: ['close_key'] };
  const code = (end) => `void f(void) { HKEY k = open_key("A"); if (!k) return; ${end} }`;
  expect(rulesOf(code(''), { settings })).toEqual(['no-leaked-key']);
  expect(rulesOf(code('close_key(k);'), { settings })).toEqual([]);
});

test('a comment disables a rule, and a string does not', () => {
  expect(rulesOf(`/* eslint-disable win-registry/no-wrong-size */\n${IN_BYTES}`)).toEqual([]);
  expect(rulesOf(`char *s = "/* eslint-disable */";\n${IN_BYTES}`)).toEqual(['no-wrong-size']);
});

test.each([
  ['parentheses', `int f(HKEY k) { return ${'('.repeat(5000)}RegFlushKey(k)${')'.repeat(5000)}; }`],
  ['#if lines', `int f(HKEY k) {\n${'#if A\n'.repeat(5000)}return RegFlushKey(k);\n${'#endif\n'.repeat(5000)}}`],
  [
    'macros',
    `${Array.from({ length: 40 }, (_, n) => `#define M${n} M${n + 1} + M${n + 1}\n`).join('')}int f(HKEY k) { return M0 + RegFlushKey(k); }`,
  ],
])('says so when it gives up on %s', (_, code) => {
  expect(rulesOf(code)).toEqual(['no-unanalyzed-code']);
});
