import { expect, it } from 'vitest';
import { lint } from '../support/lint.js';

const STRICT = { rules: { 'win-registry/no-unchecked-status': ['error', { unlikely: true }] } };

it.each([
  ['a key of the program', '', 'Software\\\\Oven', 1],
  ['a key that every Windows has', '', 'Console', 0],
  ['a key in a test', 'using Xunit;', 'Software\\\\Oven', 0],
])('weighs the null of %s', (_, usings, path, due) => {
  const code = `${usings} class C { void F() { using var key = Registry.CurrentUser.OpenSubKey("${path}"); key.Flush(); } }`;
  expect([lint(code, 'a.cs').length, lint(code, 'a.cs', STRICT).length]).toEqual([due, 1]);
});
