import js from '@eslint/js';
import { ESLint } from 'eslint';
import { ESLint as ESLint9 } from 'eslint9';
import tseslint from 'typescript-eslint';
import { afterAll, describe, expect, test } from 'vitest';
import registry from '../../index.ts';
import languages from '../../languages.ts';
import { Project } from '../support/project.js';
import { ENCODINGS } from './encodings.js';

const project = new Project();
afterAll(() => project.remove());

const stale = (word) =>
  [
    'static class Settings {',
    '  static bool Read(IntPtr key) {',
    '    var data = new byte[64];',
    '    int size = data.Length;',
    `    if (RegQueryValueExW(key, "${word}", 0, out _, data, ref size) != 0) return false;`,
    `    return /* ${word} */ RegQueryValueExW(key, "B", 0, out _, data, ref size) == 0;`,
    '  }',
    '}',
    '// eslint-disable-next-line win-registry/no-leaked-key',
    '',
  ].join('\r\n');

const IGNORED = {
  c: ['//', 'void f(HKEY key) {', 'RegFlushKey(key);', '}'],
  cpp: ['//', 'void f(HKEY key) {', 'RegFlushKey(key);', '}'],
  cs: ['//', 'class C { void F(IntPtr key) {', 'RegFlushKey(key);', '} }'],
  py: ['#', 'import ctypes', 'ctypes.windll.advapi32.RegFlushKey(key)', ''],
  pl: ['#', 'use Win32API::Registry qw(:ALL);', 'RegFlushKey($key);', ''],
  pas: ['//', 'unit U; interface implementation procedure F(Key: HKEY); begin', 'RegFlushKey(Key);', 'end; end.'],
};

describe.each([
  ['10', ESLint],
  ['9', ESLint9],
])('ESLint %s', (_, Engine) => {
  const create = (overrideConfig = languages.configs.recommended, options = {}) =>
    new Engine({ cwd: project.root, overrideConfigFile: true, overrideConfig, ...options });
  const lint = async (filePath, lines, config) => {
    const [{ messages }] = await create(config).lintText(lines.join('\n'), { filePath });
    return messages.map(({ line, ruleId, severity }) => [line, ruleId?.replace('win-registry/', ''), severity]);
  };

  describe.each(Object.entries(IGNORED))('.%s', (extension, [comment, head, call, tail]) => {
    test('is linted in any letter case, under either preset', async () => {
      const name = `file.${extension.toUpperCase()}`;
      expect(await lint(name, [head, call, tail])).toEqual([[2, 'no-ignored-status', 1]]);
      expect(await lint(name, [head, call, tail], languages.configs.strict)).toEqual([[2, 'no-ignored-status', 2]]);
    });

    test('obeys directives in its own comments', async () => {
      const lines = [
        `${comment} eslint win-registry/no-ignored-status: error`,
        head,
        `${call} ${comment} eslint-disable-line`,
        `${comment} eslint-disable-next-line win-registry/no-ignored-status -- best effort`,
        call,
        `${comment} eslint-disable`,
        call,
        `${comment} eslint-enable`,
        `${comment} eslint is right about the next one`,
        call,
        tail,
      ];
      expect(await lint(`file.${extension}`, lines)).toEqual([[10, 'no-ignored-status', 2]]);
    });

    test('is left alone by rules for JavaScript that apply to every file', async () => {
      const configs = [js.configs.recommended, ...tseslint.configs.recommended, registry.configs.recommended];
      const lines = [head, call, `${comment}\u3000`, tail];
      expect(await lint(`file.${extension}`, lines, [...languages.configs.recommended, ...configs])).toEqual([
        [2, 'no-ignored-status', 1],
      ]);
    });
  });

  test('takes no string for a directive, and reports a malformed one', async () => {
    const [, head, call, tail] = IGNORED.cs;
    const lines = [head, 'var text = @"', '// eslint-disable', '";', call, '/* eslint no-leaked-key: [ */', tail];
    expect(await lint('file.cs', lines)).toEqual([
      [5, 'no-ignored-status', 1],
      [6, undefined, 2],
    ]);
  });

  describe.each(Object.entries(ENCODINGS))('a file in %s', (__, { word, encode, encoding }) => {
    const text = stale(word);
    const place = ({ messages }) =>
      messages.map(({ line, column, endColumn, message }) => [line, column, endColumn, message]);

    test('gets the reports of UTF-8', async () => {
      project.write({ 'plain.cs': text, 'saved.cs': encode(text) });
      const [plain, saved] = await create().lintFiles(['plain.cs', 'saved.cs']);
      expect(plain.messages[0]).toMatchObject({
        ruleId: 'win-registry/no-stale-size',
        line: 6,
        column: 19 + word.length,
      });
      expect(place(saved)).toEqual(place(plain));
    });

    test('is fixed only if ESLint can write it back', async () => {
      project.write({ 'saved.cs': encode(text) });
      await Engine.outputFixes(await create(undefined, { fix: true }).lintFiles(['saved.cs']));
      const fixed = text.replace('    return /*', '    size = data.Length;\r\n$&').replace(/\/\/ eslint.*/, ' ');
      expect(project.read('saved.cs')).toEqual(encode(encoding === 'utf-8' ? fixed : text));
    });
  });
});
