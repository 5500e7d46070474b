import js from '@eslint/js';
import eslintPlugin from 'eslint-plugin-eslint-plugin';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Imports run one way: a layer may not import from those listed beside it. */
const FORBIDDEN = {
  win32: ['analysis', 'project', 'languages', 'rules', 'cli', 'simulator'],
  analysis: ['project', 'languages', 'rules', 'cli', 'simulator'],
  project: ['languages', 'rules', 'cli', 'simulator'],
  languages: ['rules', 'cli', 'simulator'],
  rules: ['cli', 'simulator'],
  simulator: ['analysis', 'project', 'languages', 'rules', 'cli'],
};

const oneWay = (layer) => ({ regex: `^(\\.\\./)+(${FORBIDDEN[layer].join('|')})/`, message: 'Imports run one way.' });
const restrict = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

export default defineConfig(
  { ignores: ['dist/', 'coverage/', '.cache/', 'test/cases/', 'test/fixtures/'] },
  js.configs.recommended,
  // Node's globals are many, and a misspelt name fails the test that uses it.
  { files: ['**/*.{js,mjs,cjs}'], rules: { 'no-undef': 'off' } },
  { files: ['**/*.ts'], extends: [tseslint.configs.strict] },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  // Node types are compared with strings, since their enum would load typescript-eslint at run time.
  { files: ['languages/javascript/**'], rules: { '@typescript-eslint/no-unsafe-enum-comparison': 'off' } },
  { files: ['rules/*.ts'], extends: [eslintPlugin.configs.recommended] },
  Object.keys(FORBIDDEN).map((layer) => ({ files: [`${layer}/**/*.ts`], rules: restrict(oneWay(layer)) })),
  {
    files: ['analysis/*/**/*.ts'],
    ignores: ['analysis/checks/index.ts'],
    rules: restrict(oneWay('analysis'), { regex: '/checks/', message: 'Emit an event, to which a check subscribes.' }),
  },
  {
    files: ['analysis/checks/*.ts'],
    ignores: ['analysis/checks/index.ts'],
    rules: restrict(oneWay('analysis'), { regex: '^\\./', message: 'Checks do not import one another.' }),
  },
);
