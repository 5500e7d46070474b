import { expect, test } from 'vitest';
import { lint, PRELUDE } from './support.js';

const LAST_ERROR = "const GetLastError = koffi.load('kernel32.dll').func('uint32 GetLastError()');";
const program = (body) => `${PRELUDE}${LAST_ERROR}\nexports.forget = (key) => { ${body} };`;
const kept = (test) => `const status = remove(key, 'A'); if (${test}) throw new Error('failed');`;

test.each([
  ["if (!remove(key, 'A')) throw new Error('failed');", "if (remove(key, 'A') !== 0) throw new Error('failed');"],
  [kept('!status'), kept('status !== 0')],
  [kept('status < 0'), kept('status !== 0')],
  [
    "const status = remove(key, 'A'); if (status) throw new Error(GetLastError());",
    "const status = remove(key, 'A'); if (status) throw new Error(status);",
  ],
])('suggests a remedy for %s', (before, after) => {
  const code = program(before);
  const [{ suggestions }] = lint(code);
  const outputs = suggestions.map(({ fix: { range, text } }) => code.slice(0, range[0]) + text + code.slice(range[1]));
  expect(outputs).toEqual([program(after)]);
});
