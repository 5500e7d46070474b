import { RuleTester } from 'eslint';
import { describe, it } from 'vitest';
import registry from '../../index.js';
import languages from '../../languages.js';

Object.assign(RuleTester, { describe, it });

const { plugins } = languages.configs.recommended[0];

export const testRule = (name, cases) => new RuleTester().run(name, registry.rules[name], cases);

/** The part of a case that makes `code` a file of a language other than JavaScript. */
export const inLanguage = (name, filename, code) => ({
  language: `win-registry-languages/${name}`,
  plugins,
  filename,
  code,
});

/** The body of a C++ function that has a `key`. */
export const cpp = (body, parameters = '') =>
  inLanguage('cpp', 'a.cpp', `long f(HKEY key${parameters && `, ${parameters}`}) { ${body} }`);

/** A JavaScript program that has the functions of child_process. */
export const script = (code) => ({
  code: `const { exec, execFileSync, execSync, spawnSync } = require('node:child_process');\n${code}`,
});

/** A case with one error. Its suggestion, if it has one, is a description, a piece of the code and what replaces that. */
export function faulty(test, message, [desc, before, after] = []) {
  const suggestions = desc ? [{ desc, output: test.code.replace(before, () => after) }] : [];
  return { ...test, errors: [{ message, suggestions }] };
}
