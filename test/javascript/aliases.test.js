import { Linter } from 'eslint';
import { describe, expect, test } from 'vitest';
import { SURVEYED_FROM } from '../../cli/run.js';
import plugin from '../../index.js';
import { command, project } from '../cli/support.js';
import { lint } from '../support/lint.js';
import { rulesOf } from '../support/project.js';

const BINDING = `import koffi from 'koffi';
export const remove = koffi.load('advapi32.dll').func('long RegDeleteValueW(void *, str16)');`;
const TYPED_BINDING = BINDING.replace('remove =', 'remove: (key: unknown, name: string) => number =');
const user = (specifier) =>
  `import { remove } from '${specifier}';\nexport const forget = (key) => { remove(key, 'A'); };`;
const json = JSON.stringify;
const paths = (target, rest) => json({ compilerOptions: { paths: { '@/*': [target] }, ...rest } });

const IGNORED_STATUS = ['win-registry/no-ignored-status'];
const rulesIn = (folder, specifier) => lint(user(specifier), folder.path('app/a.js')).map(({ ruleId }) => ruleId);

test.each(
  Object.entries({
    'paths, with comments': [
      '@/keys',
      { 'tsconfig.json': `// Note.\n${paths('./src/*')}`, 'src/keys.ts': TYPED_BINDING },
    ],
    'paths of an extended file': [
      '@/keys',
      {
        'app/tsconfig.json': json({ extends: '../base' }),
        'base.json': paths('./src/*'),
        'src/keys/index.js': BINDING,
      },
    ],
    'paths of a referenced file': [
      '@/keys',
      {
        'tsconfig.json': json({ references: [{ path: './node.json' }] }),
        'node.json': paths('*', { baseUrl: 'src' }),
        'src/keys.js': BINDING,
      },
    ],
    baseUrl: ['win/keys', { 'jsconfig.json': json({ compilerOptions: { baseUrl: '.' } }), 'win/keys.js': BINDING }],
    'a subpath import': [
      '#win/keys',
      { 'package.json': json({ imports: { '#win/*': { node: './win/*.js' } } }), 'win/keys.js': BINDING },
    ],
    'a workspace that has not been built': [
      '@acme/keys',
      {
        'package.json': json({ workspaces: ['packages/*'] }),
        'packages/k/package.json': json({ name: '@acme/keys', main: 'dist/index.cjs' }),
        'packages/k/src/index.ts': TYPED_BINDING,
      },
    ],
    "the exports of one of pnpm's workspaces": [
      'keys/raw',
      {
        'package.json': '{}',
        'pnpm-workspace.yaml': "packages:\n  # All.\n  - app\n  - 'my-libs/**'\ncatalog:\n  a: 1\n",
        'app/package.json': '{}',
        'my-libs/win/keys/package.json': json({ name: 'keys', exports: { './raw': { import: './raw.mjs' } } }),
        'my-libs/win/keys/raw.mjs': BINDING,
      },
    ],
    'a linked folder': [
      'keys',
      {
        'app/package.json': json({ dependencies: { keys: 'file:../k' } }),
        'k/package.json': '{}',
        'k/index.js': BINDING,
      },
    ],
  }),
)('an import is followed through %s', (_, [specifier, files]) => {
  expect(rulesIn(project(files), specifier)).toEqual(IGNORED_STATUS);
});

test('files that make no sense leave the import unseen', () => {
  const files = { 'tsconfig.json': '{ "extends": "gone" }', 'app/package.json': json({ imports: 1, workspaces: 2 }) };
  expect(rulesIn(project({ ...files, 'package.json': 'null', 'keys.js': BINDING }), '#keys')).toEqual([]);
});

test('a file named like a known package does not stand in for it', () => {
  const files = { 'jsconfig.json': json({ compilerOptions: { baseUrl: '.' } }), 'koffi.js': '', 'keys.js': BINDING };
  expect(rulesIn(project(files), 'keys')).toEqual(IGNORED_STATUS);
});

test('an editor sees a change to the aliases', () => {
  const folder = project({ 'tsconfig.json': paths('./old/*'), 'new/keys.js': BINDING });
  expect(rulesIn(folder, '@/keys')).toEqual([]);
  folder.write({ 'tsconfig.json': paths('./new/*') });
  expect(rulesIn(folder, '@/keys')).toEqual(IGNORED_STATUS);
});

test('a large run finds the importers of an alias, also of one that leads out of the folder', async () => {
  const folder = project({
    ...Object.fromEntries(Array.from({ length: SURVEYED_FROM }, (_, index) => [`app/${index}.js`, ''])),
    'tsconfig.json': paths('./*'),
    'app/keys.js': BINDING,
    'lib/raw.js': BINDING,
    'app/a.js': user('@/app/keys'),
    'app/b.js': user('@/lib/raw'),
  });
  const rules = rulesOf(folder.messagesIn(await command(folder, ['--format', 'json', 'app'])));
  expect(rules).toMatchObject({ 'app/a.js': ['no-ignored-status'], 'app/b.js': ['no-ignored-status'] });
});

describe("an imported file is parsed whatever the importer's parser is", () => {
  /** Parses the linted file, and answers with `other` for any other. */
  function rulesWith(name, other) {
    const filePath = project({ 'keys.js': BINDING }).path(name);
    const linter = new Linter({ cwd: '/' });
    linter.verify(user('./keys.js'), {});
    const { ast } = linter.getSourceCode();
    const parser = { parse: (_text, options) => (options.filePath === filePath ? ast : other()) };
    const config = [plugin.configs.recommended, { files: [`**/${name}`], languageOptions: { parser } }];
    return linter.verify(user('./keys.js'), config, filePath).map(({ ruleId }) => ruleId);
  }

  test('one that refuses', () => {
    expect(rulesWith('a.js', () => expect.unreachable())).toEqual(IGNORED_STATUS);
  });

  test('one that takes it for markup', () => {
    expect(rulesWith('A.svelte', () => ({ type: 'Program', body: [] }))).toEqual(IGNORED_STATUS);
  });
});
