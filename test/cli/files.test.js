import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BINDINGS, STALE_C, STALE_JS, STALE_TS } from '../support/programs.js';
import { rulesOf } from '../support/project.js';
import { found, project, search } from './support.js';

const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']));

describe('the walk', () => {
  test('skips node_modules and git-ignored files, unless they are named', () => {
    const folder = project({
      '.gitignore': '\uFEFFdist\r\nout/**\r\n*.min.js\r\n',
      ...empty('a.js', 'a.min.js', 'dist/b.js', 'dist/b.min.js', 'out/deep/c.js', 'node_modules/p/d.js'),
      ...empty('node_modules/p/node_modules/q/e.js', '.git/hooks/f.py', '.tools/g.py'),
    });
    expect(found(folder)).toEqual(['.tools/g.py', 'a.js']);
    expect(found(folder, ['a.min.js', 'dist', 'out', 'node_modules/p'])).toEqual([
      'a.min.js',
      'dist/b.js',
      'out/deep/c.js',
      'node_modules/p/d.js',
    ]);
  });

  test('agrees with git on nested files, negations and excludes, from any folder', () => {
    const folder = project({
      '.gitignore': 'build/\n/top.js\n*.gen.js\nsrc/old/*\n!src/old/keep.js\n[[]x]/\n',
      'src/.gitignore': '!build/\n!wanted.gen.js\n/local.js\n',
      ...empty('top.js', 'build/a.js', 'src/top.js', 'src/build/b.js', 'src/build/b.gen.js', 'src/wanted.gen.js'),
      ...empty('src/local.js', 'src/in/local.js', 'src/old/keep.js', 'src/old/drop.js', 'src/mine.js', '[x]/c.js'),
    });
    folder.run('git', ['init', '--quiet']);
    folder.write({ '.git/info/exclude': 'mine.js' });
    const listed = folder.run('git', ['ls-files', '--others', '--exclude-standard', '*.js']).stdout.trim().split('\n');
    expect(listed).toHaveLength(5);
    expect(found(folder)).toEqual(listed);
    expect(found(folder, ['.'], 'src')).toEqual(listed);
  });

  test('lists a file once when paths overlap', () => {
    expect(found(project(empty('a.js', 'src/b.js')), ['.', 'src', 'src/b.js', './a.js', 'a.js'])).toEqual([
      'src/b.js',
      'a.js',
    ]);
  });

  test('expands patterns, which the shells of Windows do not', () => {
    const folder = project(empty('a.c', 'b.js', 'src/c.c', 'src/deep/d.cpp', 'src/[id].js', 'node_modules/e.c'));
    expect(found(folder, ['*.c'])).toEqual(['a.c']);
    expect(found(folder, ['**/*.{c,cpp}', 'a.c'])).toEqual(['a.c', 'src/c.c', 'src/deep/d.cpp']);
    expect(found(folder, ['src/*/*', 'src/[id].js'])).toEqual(['src/deep/d.cpp', 'src/[id].js']);
    expect(() => found(folder, ['*.c', '*.cs'])).toThrow('no file to check matches "*.cs"');
    expect(found(folder, ['--no-error-on-unmatched-pattern', '*.cs', 'gone.c', 'a.c'])).toEqual(['a.c']);
  });

  test('follows links to files, but not to folders or nowhere', () => {
    const folder = project(empty('src/a.js'));
    const links = { 'src/up': '..', 'self.js': 'self.js', 'gone.js': 'nowhere', 'link.js': 'src/a.js' };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, folder.path(name));
    expect(found(folder)).toEqual(['link.js', 'src/a.js']);
    expect(folder.lint(['self.js'])).toMatchObject({ status: 2, stderr: expect.stringContaining('symbolic links') });
  });

  test.skipIf(process.platform === 'win32')('does not wait on a pipe', () => {
    const folder = project(empty('a.js'));
    folder.run('mkfifo', ['pipe.js', '.gitignore']);
    expect(found(folder)).toEqual(['a.js']);
    expect(folder.lint(['pipe.js']).status).toBe(2);
  });

  test('goes on after a folder that it cannot list', () => {
    const folder = project(empty('a/1.js', 'b/2.js'));
    const spy = vi.spyOn(fs, 'readdirSync').mockImplementationOnce(() => fs.opendirSync(folder.path('gone')));
    onTestFinished(() => spy.mockRestore());
    expect(search(folder, ['a', 'b'])).toMatchObject([{ error: { code: 'ENOENT' } }, { path: folder.path('b/2.js') }]);
  });
});

test('a file that cannot be read is reported, and the rest are linted', () => {
  // Permissions do not stop root, so the refusal comes from a preloaded script.
  const refuse = `const fs = require('node:fs');
    const { openSync } = fs;
    fs.openSync = (file, ...rest) => {
      if (String(file).endsWith('a.js')) throw Object.assign(new Error('permission denied'), { errno: -13 });
      return openSync(file, ...rest);
    };`;
  const folder = project({ 'refuse.cjs': refuse, 'src/a.js': '', 'src/b.js': STALE_JS });
  expect(folder.messages(['src'], { env: { NODE_OPTIONS: '--require ./refuse.cjs' } })).toMatchObject({
    'src/a.js': [{ fatal: true, message: 'Cannot be read: permission denied.' }],
    'src/b.js': [{ ruleId: 'win-registry/no-stale-size' }],
  });
});

test('every dialect is read, by its extension in any case, wherever the file is', () => {
  const commonjs = STALE_JS.replace(/import.*/, "const koffi = require('koffi');").replace('export ', '');
  const files = {
    'CAST.TS': `${STALE_TS}export const n = <number>1;`,
    'MAIN.C': STALE_C,
    'decorated.js': `${STALE_JS}@sealed class A {}`,
    'node_modules/p/index.mjs': STALE_JS,
    'sloppy.js': `#!/usr/bin/env node\n${commonjs}var package = 010;\nif (package) return;`,
    'view.jsx': `${STALE_JS}export const view = <p />;`,
    'view.tsx': `${STALE_TS}export const view = <p />;`,
  };
  const folder = project({ ...files, 'elsewhere/.keep': '' });
  const names = Object.keys(files);
  const rules = rulesOf(
    folder.messages(
      names.map((name) => `../${name}`),
      { cwd: 'elsewhere' },
    ),
  );
  expect(rules).toEqual(Object.fromEntries(names.map((name) => [name, ['no-stale-size']])));
});

test('a syntax error is reported where the file is named or may reach the registry, and the rest are linted', () => {
  const folder = project({
    'named.js': 'let a;\nconst = ;',
    'qml.js': '.pragma library',
    'qt.ts': '<?xml version="1.0"?>\n<TS>RegOpenKeyExW(</TS>',
    'registry.js': `${BINDINGS}function (`,
    'stale.js': STALE_JS,
  });
  expect(folder.messages(['.', 'named.js', 'qt.ts'])).toMatchObject({
    'named.js': [{ fatal: true, line: 2, message: expect.stringContaining('Parsing error') }],
    'qml.js': [],
    'qt.ts': [],
    'registry.js': [{ fatal: true }],
    'stale.js': [{ ruleId: 'win-registry/no-stale-size' }],
  });
});

test('the scripts of a component are linted and fixed in place', () => {
  const markup = '<!-- <script>(</script> -->\n<script type="application/ld+json">{ "a": 1, "b": 2 }</script>\n';
  const files = {
    'A.svelte': `${markup}<script>\n${STALE_JS}</script>\n<p>{1 < 2}</p>\n`,
    'B.vue': `${markup}<script setup lang="ts" generic="T extends A<B>">\n${STALE_TS}</script>\n<script lang="ts">(0)</script>`,
  };
  const folder = project(files);
  const results = JSON.parse(folder.lint(['--fix-dry-run', '--format', 'json']).stdout);
  const fixed = (text) => text.replace(/.*"Product"/, '  size[0] = data.length;\n$&');
  expect(results.map(({ output }) => output)).toEqual(Object.values(files).map(fixed));
  expect(folder.read('B.vue', 'utf8')).toBe(files['B.vue']);
});

test('lines may end in a bare carriage return, and a fix ends its own alike', () => {
  const text = `// A comment.\n${STALE_C}`.replaceAll('\n', '\r');
  const folder = project({ 'a.c': text });
  expect(folder.lint(['--fix']).status).toBe(0);
  expect(folder.read('a.c', 'utf8')).toBe(text.replace(/.*"Product"/, '  size = sizeof(data);\r$&'));
});
