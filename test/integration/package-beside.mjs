// Uses the README's configuration after other plugins' presets: node package-beside.mjs TARBALL npm|pnpm
import assert from 'node:assert/strict';
import { STALE_C } from '../support/programs.js';
import { Project } from '../support/project.js';
import { bin, install, recipe, succeed } from './installing.mjs';

const [tarball, manager] = process.argv.slice(2);

/** The newest versions that run on Node 20. */
const PACKAGES = [
  ...['eslint@10', 'typescript@6.0', 'typescript-eslint@8', 'eslint-plugin-n@18', 'eslint-plugin-unicorn@65'],
  ...['eslint-plugin-vue@10', 'vue-eslint-parser@10', 'eslint-plugin-svelte@3', 'svelte@5', 'oxlint@1'],
];

function configAfter(imports, configs) {
  return imports + recipe('README.md', '// eslint.config.mjs').replace('registry.configs', `${configs},\n$&`);
}

const LEAK = `import { openUserKey } from './helper.js';
export const isInstalled = () => openUserKey('Software') !== null;\n`;

const project = new Project({
  'package.json': '{ "private": true, "type": "module" }',
  'tsconfig.json': '{ "compilerOptions": { "allowJs": true, "lib": ["es2022"], "types": [] }, "include": ["src"] }',
  'src/helper.js': `import koffi from 'koffi';
    const open = koffi.load('advapi32.dll').func('long RegOpenKeyExW(intptr_t, str16, uint32, uint32, _Out_ intptr_t *)');
    export function openUserKey(path) {
      const key = [null];
      return open(-2147483647, path, 0, 0x20019, key) === 0 ? key[0] : null;
    }`,
  'src/addon.cc': STALE_C,
  'src/use.ts': LEAK,
  'src/App.vue': `<script>\n${LEAK}</script>\n`,
  'src/App.svelte': `<script>\n${LEAK}</script>\n`,
  'typed.config.mjs': configAfter(
    "import n from 'eslint-plugin-n'; import unicorn from 'eslint-plugin-unicorn'; import ts from 'typescript-eslint';",
    `...ts.configs.recommendedTypeChecked, { languageOptions: { parserOptions: { projectService: true } } },
    n.configs['flat/recommended'], unicorn.configs.recommended`,
  ),
  'components.config.mjs': configAfter(
    "import svelte from 'eslint-plugin-svelte'; import vue from 'eslint-plugin-vue';",
    "...vue.configs['flat/recommended'], ...svelte.configs.recommended",
  ),
  '.oxlintrc.json': recipe('docs/editors-and-ci.md', 'jsPlugins'),
});

/** The rules that report in each file, by the name of their plugin. */
function lint(config, ...files) {
  const outcome = project.run(bin(project, 'eslint'), ['--config', config, '--format', 'json', ...files]);
  const pluginsOf = (messages) => [...new Set(messages.map(({ ruleId }) => ruleId?.split('/')[0]))].sort();
  return Object.fromEntries(Object.entries(project.messagesIn(outcome)).map(([name, all]) => [name, pluginsOf(all)]));
}

if (manager === 'npm') install(project, ...PACKAGES, tarball);
else succeed(project, 'npx', ['--yes', '--prefer-offline', 'pnpm@10', 'add', '--prefer-offline', ...PACKAGES, tarball]);

assert.deepEqual(lint('typed.config.mjs', 'src/addon.cc', 'src/helper.js', 'src/use.ts'), {
  'src/addon.cc': ['win-registry'],
  'src/helper.js': ['@typescript-eslint', 'n', 'unicorn'],
  'src/use.ts': ['n', 'win-registry'],
});
assert.deepEqual(lint('components.config.mjs', 'src/addon.cc', 'src/App.svelte', 'src/App.vue'), {
  'src/addon.cc': ['win-registry'],
  'src/App.svelte': ['win-registry'],
  'src/App.vue': ['win-registry'],
});
assert.match(project.run(bin(project, 'oxlint'), ['src/use.ts']).stdout, /no-leaked-key/);
assert.match(project.run(bin(project, 'win-registry-lint'), ['--ignore-pattern', '**/*.cc']).stdout, /3 errors/);
project.remove();
