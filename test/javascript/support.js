import path from 'node:path';
import parser from '@typescript-eslint/parser';
import { Linter } from 'eslint';
import { expect, it } from 'vitest';
import plugin from '../../index.ts';

/** Constants and koffi bindings for a program, on one line. */
export const PRELUDE = `
  const koffi = require('koffi');
  const HKCU = 0x80000001, KEY_READ = 0x20019, KEY_WRITE = 0x20006, REG_SZ = 1, REG_DWORD = 4;
  const lib = koffi.load('advapi32.dll');
  const open = lib.func('long RegOpenKeyExW(void *, str16, uint32, uint32, _Out_ void **)');
  const query = lib.func('long RegQueryValueExW(void *, str16, void *, _Out_ uint32 *, void *, _Inout_ uint32 *)');
  const set = lib.func('long RegSetValueExW(void *, str16, uint32, uint32, void *, uint32)');
  const enumKey = lib.func('long RegEnumKeyExW(void *, uint32, void *, _Inout_ uint32 *, void *, void *, void *, void *)');
  const remove = lib.func('long RegDeleteValueW(void *, str16)');
  const close = lib.func('long RegCloseKey(void *)');
  function openKey(path, access = KEY_READ) { const out = [null]; return open(HKCU, path, 0, access, out) === 0 ? out[0] : null; }
`.replaceAll(/\n\s*/g, ' ');

function configFor(rules = {}) {
  return [
    { files: ['**/*.{js,mjs,cjs,jsx}'], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
    { files: ['**/*.{ts,tsx}'], languageOptions: { parser } },
    plugin.configs.recommended,
    { rules },
  ];
}

function linterFor(file) {
  return new Linter({ cwd: path.dirname(path.resolve(file)) });
}

export function lint(code, file = 'program.js', rules) {
  return linterFor(file).verify(code, configFor(rules), path.resolve(file));
}

export function fix(code, file = 'program.js') {
  return linterFor(file).verifyAndFix(code, configFor(), path.resolve(file));
}

export function ruleOf(message) {
  return message.ruleId?.replace('win-registry/', '') ?? message.message;
}

/** The reports must be exactly those that `// expect: RULE` comments mark. */
export function expectMarked(code, file, rules) {
  const marked = code.split('\n').flatMap(
    (line, index) =>
      /\/\/ expect: (.*)/
        .exec(line)?.[1]
        .split(', ')
        .map((rule) => `${index + 1} ${rule}`) ?? [],
  );
  const messages = lint(code, file, rules);
  const explanation = messages.map(({ line, message }) => `${line}: ${message}`).join('\n');
  expect(messages.map((message) => `${message.line} ${ruleOf(message)}`).sort(), explanation).toEqual(marked.sort());
}

/** One test for each program. */
export function programs(table, { prelude = PRELUDE, file } = {}) {
  for (const [title, code] of Object.entries(table)) it(title, () => expectMarked(prelude + code, file));
}
