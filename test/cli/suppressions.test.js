import fs from 'node:fs';
import { expect, test } from 'vitest';
import { STALE_C, staleSize } from '../support/programs.js';
import { ESLINT_CONFIG } from '../support/project.js';
import { command, project } from './support.js';

const FILE = 'eslint-suppressions.json';
const stale = (count) => ({ 'win-registry/no-stale-size': { count } });
const functions = (count) => staleSize('c', { functions: count });

test('--suppress-all writes what ESLint writes', async () => {
  const folder = project({ 'eslint.config.mjs': ESLINT_CONFIG, 'src/a.c': functions(2), 'src/Z.c': STALE_C }).link();
  expect(folder.node(['node_modules/eslint/bin/eslint.js', '--suppress-all', 'src']).status).toBe(0);
  const written = folder.read(FILE, 'utf8');
  fs.rmSync(folder.path(FILE));
  expect(await command(folder, ['--suppress-all'])).toEqual({
    status: 0,
    stdout: '',
    stderr: `win-registry-lint: accepted 3 errors in ${FILE}\n`,
  });
  expect(folder.read(FILE, 'utf8')).toBe(written);
});

test('accepted errors pass from any folder and are not fixed, and one more fails', async () => {
  const folder = project({ '.git/HEAD': '', [FILE]: JSON.stringify({ 'src/a.c': stale(1) }), 'src/a.c': STALE_C });
  expect(await command(folder, ['--fix'], { cwd: 'src' })).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(folder.read('src/a.c', 'utf8')).toBe(STALE_C);
  folder.write({ 'src/a.c': functions(2) });
  expect(await command(folder)).toEqual({
    status: 1,
    stdout: expect.stringContaining('2 errors'),
    stderr: `win-registry-lint: src/a.c has 2 errors of win-registry/no-stale-size, and ${FILE} accepts 1\n`,
  });
});

test("a fixed error must be pruned, which leaves other plugins' entries and other files alone", async () => {
  const theirs = { 'no-console': { count: 4 } };
  const before = { 'a.c': stale(3), 'b.js': { ...theirs, ...stale(1) }, 'deleted.c': stale(1), 'other.c': stale(5) };
  const folder = project({ [FILE]: JSON.stringify(before), 'a.c': STALE_C, 'b.js': '', 'other.c': '' });
  const run = (...args) => command(folder, ['a.c', 'b.js', ...args]);
  expect(await run()).toMatchObject({ status: 2, stderr: expect.stringContaining('--prune-suppressions') });
  expect((await run('--pass-on-unpruned-suppressions')).status).toBe(0);
  expect((await run('--prune-suppressions')).status).toBe(0);
  expect(JSON.parse(folder.read(FILE, 'utf8'))).toEqual({ 'a.c': stale(1), 'b.js': theirs, 'other.c': stale(5) });
  expect((await run()).status).toBe(0);
});

test('--suppress-rule accepts one rule, in the file that --suppressions-location names', async () => {
  const folder = project({ 'a.c': STALE_C });
  const run = (...args) => command(folder, ['--suppressions-location', 'old.json', ...args]);
  expect((await run()).stderr).toContain('old.json: cannot be read');
  expect((await run('--suppress-rule', 'no-leaked-key')).status).toBe(1);
  expect((await run('--suppress-rule', 'no-stale-size')).status).toBe(0);
  expect(JSON.parse(folder.read('old.json', 'utf8'))).toEqual({ 'a.c': stale(1) });
});

test('a damaged file is named, and is not overwritten', async () => {
  const folder = project({ [FILE]: '<<<<<<< HEAD', 'a.c': STALE_C });
  const outcome = await command(folder, ['--suppress-all']);
  expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining(`${FILE}: not valid JSON`) });
  expect(folder.read(FILE, 'utf8')).toBe('<<<<<<< HEAD');
});
