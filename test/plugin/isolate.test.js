import { Linter } from 'eslint';
import { expect, test } from 'vitest';
import registry from '../../index.js';
import languages from '../../languages.js';
import { STALE_C, STALE_JS } from '../support/programs.js';

/** Like many a real rule, it takes every file for JavaScript. */
const scopes = {
  create(context) {
    context.report({ loc: { line: 1, column: 0 }, message: `${context.sourceCode.scopeManager.scopes.length}` });
    return {};
  },
};
const OTHER = { plugins: { other: { rules: { scopes } } }, rules: { 'other/scopes': 'error' } };
const OURS = [registry.configs.recommended, languages.configs.recommended];

const rulesReported = (text, name, config) => new Linter().verify(text, config, name).map(({ ruleId }) => ruleId);

test.each([
  ['before', [OTHER, ...OURS]],
  ['after', [...OURS, OTHER]],
  ['for a whole folder', [{ ...OTHER, files: ['src/**'] }, ...OURS]],
])("another plugin's rules, set %s, run on JavaScript alone", (_, configs) => {
  expect(() => rulesReported(STALE_C, 'src/a.cc', configs.flat())).toThrow('other/scopes');
  const isolated = languages.isolate(configs);
  expect(rulesReported(STALE_C, 'src/a.cc', isolated)).toEqual(['win-registry/no-stale-size']);
  expect(rulesReported(STALE_JS, 'src/a.js', isolated)).toEqual(['other/scopes', 'win-registry/no-stale-size']);
});

test('a language that was left out is not brought in', () => {
  const [c] = languages.configs.recommended;
  const [{ message }] = new Linter().verify('', languages.isolate([OTHER, c]), 'a.py');
  expect(message).toContain('No matching configuration');
});
