// Installs the package into an empty project and uses each entry: node package-alone.mjs SOURCE [PACKAGE...]
import assert from 'node:assert/strict';
import { STALE_C, STALE_JS, STALE_TS } from '../support/programs.js';
import { Project, rulesOf } from '../support/project.js';
import { bin, install, recipe, succeed } from './installing.mjs';

const [source, ...beside] = process.argv.slice(2);
const project = new Project({
  'package.json': '{ "private": true }',
  'src/a.js': STALE_JS,
  'src/b.ts': STALE_TS,
  'src/c.c': STALE_C,
  'import.config.mjs': recipe('README.md', '// eslint.config.mjs'),
  'require.config.cjs': recipe('docs/editors-and-ci.md', '// eslint.config.cjs'),
  'typed.mts': `import { defineConfig } from 'eslint/config';
    import registry from 'eslint-plugin-win-registry';
    import languages from 'eslint-plugin-win-registry/languages';
    export * from 'eslint-plugin-win-registry/simulator';
    export const plain = languages.isolate([{ rules: {} }, registry.configs.strict, ...languages.configs.strict]);
    export default languages.isolate(
      defineConfig(registry.configs.strict, languages.configs.strict, { plugins: { registry } }),
    );`,
  'typed.cts': `import config = require('eslint/config');
    import registry = require('eslint-plugin-win-registry');
    export = config.defineConfig(registry.configs.strict);`,
});

function expectFaults(program, args, names) {
  const rules = rulesOf(project.messagesIn(project.run(bin(project, program), [...args, '--format', 'json', 'src'])));
  assert.deepEqual(rules, Object.fromEntries(names.map((name) => [`src/${name}`, ['no-stale-size']])));
}

install(project, '@types/node@20', ...beside);
install(project, source);
expectFaults('win-registry-lint', [], ['a.js', 'b.ts', 'c.c']);
expectFaults('eslint', ['--config', 'import.config.mjs'], ['a.js', 'c.c']);
expectFaults('eslint', ['--config', 'require.config.cjs'], ['a.js', 'c.c']);
succeed(project, bin(project, 'win-registry-sim'), ['--help']);
const compilerOptions = ['--noEmit', '--strict', '--module', 'nodenext', '--types', 'node'];
succeed(project, bin(project, 'tsc'), [...compilerOptions, 'typed.mts', 'typed.cts']);
project.remove();
