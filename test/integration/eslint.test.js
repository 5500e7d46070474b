import { describe, expect, test } from 'vitest';
import { project } from '../cli/support.js';
import { STALE_C, STALE_JS, STALE_TS } from '../support/programs.js';
import { ESLINT_CONFIG, rulesOf } from '../support/project.js';

const SOURCES = { 'src/a.js': STALE_JS, 'src/b.ts': STALE_TS, 'src/c.c': STALE_C };
const each = (rules) => Object.fromEntries(Object.keys(SOURCES).map((name) => [name, rules]));

describe.each([
  [10, 'eslint'],
  [9, 'eslint9'],
])('ESLint %i', (_major, installed) => {
  function setUp(config = { 'eslint.config.mjs': ESLINT_CONFIG }) {
    const folder = project({ ...config, ...SOURCES }).link(installed);
    const run = (...args) => folder.node(['node_modules/eslint/bin/eslint.js', '--format', 'json', 'src', ...args]);
    return { folder, eslint: (...args) => rulesOf(folder.messagesIn(run(...args))) };
  }

  test('reports and fixes in worker threads', () => {
    const { folder, eslint } = setUp();
    expect(eslint('--concurrency', '2')).toEqual(each(['no-stale-size']));
    expect(eslint('--concurrency', '2', '--fix')).toEqual(each([]));
    expect(folder.read('src/c.c', 'utf8')).not.toBe(STALE_C);
  });

  test('--cache keeps the reports of unchanged files, and notices a change', () => {
    const { folder, eslint } = setUp();
    expect(eslint('--cache')).toEqual(each(['no-stale-size']));
    expect(folder.read('.eslintcache', 'utf8')).toContain('c.c');
    folder.write({ 'src/a.js': '' });
    expect(eslint('--cache')).toEqual({ ...each(['no-stale-size']), 'src/a.js': [] });
  });

  test('bulk suppressions silence old faults, and not new ones', () => {
    const { folder, eslint } = setUp();
    eslint('--suppress-all');
    folder.write({ 'src/new.c': STALE_C });
    expect(eslint()).toEqual({ ...each([]), 'src/new.c': ['no-stale-size'] });
  });

  test('a CommonJS configuration can require the plugin', () => {
    const config = "module.exports = [require('eslint-plugin-win-registry').configs.recommended];";
    expect(setUp({ 'eslint.config.cjs': config }).eslint()).toEqual({ 'src/a.js': ['no-stale-size'] });
  });
});
