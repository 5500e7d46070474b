import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import registry from '../../index.js';
import languages from '../../languages.js';
import { FRONTENDS } from '../../languages/frontends.js';
import { disagreements, lint } from '../support/lint.js';

/** For each column, a program with one marked fault for each rule that it claims, and the name to lint it under. */
const PROGRAMS = {
  FFI: ['koffi.js'],
  'native-reg': ['native-reg.js'],
  'windows-registry': ['windows-registry.js'],
  'Win32 in C': ['win32.c'],
  'Win32 in C++': ['win32.c', 'win32.cpp'],
  CRegKey: ['cregkey.cpp'],
  'P/Invoke': ['pinvoke.cs'],
  RegistryKey: ['registrykey.cs'],
  ctypes: ['ctypes.py'],
  winreg: ['winreg.py'],
  pywin32: ['pywin32.py'],
  'Ruby FFI': ['ffi.rb'],
  'Win32::Registry': ['win32-registry.rb'],
  'Win32API::Registry': ['win32api-registry.pl'],
  'Win32::TieRegistry': ['tieregistry.pl'],
  'Win32 in Pascal': ['win32.pas'],
  TRegistry: ['tregistry.pas'],
};

const read = (path) => fs.readFileSync(new URL(path, import.meta.url), 'utf8');
const cellsOf = (row) =>
  row
    .split('|')
    .slice(1, -1)
    .map((cell) => cell.trim().replaceAll('`', ''));
const tables = read('../../docs/languages.md')
  .match(/(?:^\|.*\n)+/gm)
  .map((table) => table.trim().split('\n').map(cellsOf));

const columns = tables
  .filter(([[corner]]) => corner === 'Rule')
  .flatMap(([[, ...bindings], , ...rows]) =>
    bindings.map((binding, index) => [
      binding,
      Object.fromEntries(rows.map(([rule, ...cells]) => [rule, cells[index]])),
    ]),
  );
const RULES = Object.keys(registry.rules).filter((rule) => rule !== 'no-unanalyzed-code');

test('each binding has a column', () => {
  expect(columns.map(([binding]) => binding)).toEqual(Object.keys(PROGRAMS));
});

describe.each(columns)('%s', (binding, claimed) => {
  const [file, name = file] = PROGRAMS[binding];
  const code = read(`../fixtures/languages/${file}`);
  const isMarked = (rule, line) => code.split('\n')[line - 1].split('expect:')[1]?.includes(rule);

  test('gets the reports that its column claims', () => {
    const [recommended, strict] = ['recommended', 'strict'].map((preset) => lint(code, name, { preset }));
    const has = (reports, rule) =>
      reports.some(({ ruleId, line }) => ruleId === `win-registry/${rule}` && isMarked(rule, line));
    const cellFor = (rule) => (has(recommended, rule) ? 'yes' : has(strict, rule) ? 'strict' : '–');
    // A table has no row for a rule that none of its columns gets.
    const rules = RULES.filter((rule) => rule in claimed || cellFor(rule) !== '–');
    expect(claimed).toEqual(Object.fromEntries(rules.map((rule) => [rule, cellFor(rule)])));
  });

  test('gets no error that is not marked', () => {
    expect(disagreements(code, name).filter((each) => each.startsWith('extra'))).toEqual([]);
  });
});

test('the languages have the names and extensions that are listed', () => {
  const [, , ...rows] = tables.find(([[, second]]) => second === 'ESLint language');
  expect(rows.map(([, language]) => language)).toEqual(languages.configs.recommended.map(({ language }) => language));
  expect(rows.map(([, , extensions]) => extensions)).toEqual(
    FRONTENDS.map(({ extensions }) => extensions.map((each) => `.${each}`).join(' ')),
  );
});
