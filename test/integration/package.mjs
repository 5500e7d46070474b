// Installs the package as users do, into empty projects, and uses it there. It needs the network: npm run test:package
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { STALE_C, STALE_JS, STALE_TS } from '../support/programs.js';
import { Project, ROOT, rulesOf } from '../support/project.js';

const FILES = {
  'package.json': '{ "private": true }',
  'src/a.js': STALE_JS,
  'src/b.ts': STALE_TS,
  'src/c.c': STALE_C,
  'import.config.mjs': `import registry from 'eslint-plugin-win-registry';
    import languages from 'eslint-plugin-win-registry/languages';
    export default [registry.configs.recommended, ...languages.configs.recommended];`,
  'require.config.cjs': "module.exports = [require('eslint-plugin-win-registry').configs.recommended];",
  'typed.mts': `import { defineConfig } from 'eslint/config';
    import registry from 'eslint-plugin-win-registry';
    import languages from 'eslint-plugin-win-registry/languages';
    export * from 'eslint-plugin-win-registry/simulator';
    export default defineConfig(registry.configs.strict, languages.configs.strict, { plugins: { registry } });`,
  'typed.cts': `import config = require('eslint/config');
    import registry = require('eslint-plugin-win-registry');
    export = config.defineConfig(registry.configs.strict);`,
};

function succeed(project, program, args) {
  const { status, stdout, stderr } = project.run(program, args);
  assert.equal(status, 0, `${program} ${args.join(' ')}\n${stdout}${stderr}`);
  return stdout;
}

function tryInstall(source, ...beside) {
  console.log(`Installing ${source} beside ${beside.join(', ')}`);
  const project = new Project(FILES);
  const bin = (name) => project.path(`node_modules/.bin/${name}`);
  const expectFaults = (program, args, names) => {
    const rules = rulesOf(project.messagesIn(project.run(bin(program), [...args, '--format', 'json', 'src'])));
    assert.deepEqual(rules, Object.fromEntries(names.map((name) => [`src/${name}`, ['no-stale-size']])));
  };
  succeed(project, 'npm', ['install', '--no-audit', '--no-fund', '@types/node@20', ...beside]);
  succeed(project, 'npm', ['install', '--no-audit', '--no-fund', source]);
  expectFaults('win-registry-lint', [], ['a.js', 'b.ts', 'c.c']);
  expectFaults('eslint', ['--config', 'import.config.mjs'], ['a.js', 'c.c']);
  expectFaults('eslint', ['--config', 'require.config.cjs'], ['a.js']);
  succeed(project, bin('win-registry-sim'), ['--help']);
  succeed(project, bin('tsc'), [
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    '--types',
    'node',
    'typed.mts',
    'typed.cts',
  ]);
  project.remove();
}

const scratch = new Project();
const [packed] = JSON.parse(succeed(scratch, 'npm', ['pack', '--json', ROOT]));
const tarball = scratch.path(packed.filename);

const NEEDED = /^(package\.json|README\.md|LICENSE|docs\/.*\.md|dist\/.*\.(c?js|d\.c?ts|wasm|LICENSE))$/;
assert.deepEqual(
  packed.files.map((file) => file.path).filter((name) => !NEEDED.test(name)),
  [],
);
const { scripts } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
assert.deepEqual(
  Object.keys(scripts).filter((name) => name.endsWith('install')),
  [],
);
assert.doesNotMatch(fs.readFileSync(path.join(ROOT, 'package-lock.json'), 'utf8'), /"resolved"/);

const tool = (name) => path.join(ROOT, 'node_modules/.bin', name);
succeed(scratch, tool('publint'), ['run', '--strict', tarball]);
// Only the main entry can be required. The others are ES modules.
succeed(scratch, tool('attw'), [tarball, '--profile', 'esm-only']);
succeed(scratch, tool('attw'), [tarball, '--profile', 'node16', '--entrypoints', '.']);

tryInstall(tarball, 'eslint@9');
tryInstall(tarball, 'eslint@10', 'typescript@7');
// This one installs the last commit, not the working tree.
tryInstall(`git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`, 'typescript@7');
scratch.remove();
console.log('The package installs and works.');
