import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { IGNORED_JS, STALE_C, STALE_JS, staleSize } from '../support/programs.js';
import { COMMAND, rulesOf } from '../support/project.js';
import { project } from './support.js';

describe('a mistake gets one line and status 2', () => {
  test.each([
    [['a.js', 'missing'], 'cannot read "missing": no such file or directory'],
    [[''], 'cannot read "": no such file or directory'],
    [['two\nlines'], 'cannot read "two\\u000alines": no such file or directory'],
    [['notes.txt'], '"notes.txt" is not in a language that can be checked'],
    [['--fxi'], 'unknown option --fxi (see --help)'],
    [['--constructor'], 'unknown option --constructor (see --help)'],
    [['--fix=no'], '--fix takes no value'],
    [['--format'], '--format needs a value (see --help)'],
    [['-f', 'xml'], '--format must be one of stylish, json, sarif, github, not "xml"'],
    [['--preset=all'], '--preset must be one of recommended, strict, not "all"'],
    [['--max-warnings', '1.5'], '--max-warnings must be a whole number, not "1.5"'],
  ])('%j', (args, message) => {
    const outcome = project({ 'a.js': STALE_JS, 'notes.txt': '' }).lint(args);
    expect(outcome).toEqual({ status: 2, stdout: '', stderr: `win-registry-lint: ${message}\n` });
  });
});

test('--version and --help', () => {
  expect(project().lint(['--version'])).toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: '' });
  expect(project().lint(['-h'])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Usage: /) });
});

test('clean code prints nothing, and an empty folder says that it is empty', () => {
  expect(project({ 'a.js': 'export {};' }).lint()).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(project().lint()).toMatchObject({ status: 0, stderr: expect.stringContaining('no source file') });
});

test('a named file in no known language does not stop the others', () => {
  const { status, stdout, stderr } = project({ 'a.js': STALE_JS, 'notes.txt': '' }).lint(['notes.txt', 'a.js']);
  expect(status).toBe(1);
  expect(stdout).toContain('no-stale-size');
  expect(stderr).toContain('notes.txt');
});

test('a warning fails the run only past --max-warnings, or in the strict preset', () => {
  const folder = project({ 'a.js': IGNORED_JS });
  expect(folder.lint().status).toBe(0);
  expect(folder.lint(['--max-warnings', '1']).status).toBe(0);
  expect(folder.lint(['--max-warnings', '0'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('too many'),
  });
  expect(folder.lint(['--preset', 'strict']).status).toBe(1);
});

test('a reader that closes the pipe leaves the status true, and causes no error', async () => {
  const child = spawn(process.execPath, [COMMAND], {
    cwd: project({ 'a.js': staleSize('js', { functions: 5 }) }).root,
  });
  child.stdout.destroy();
  const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
  expect({ status, stderr }).toEqual({ status: 1, stderr: [] });
});

test('comments disable our rules, and those for other rules do nothing', () => {
  const disabled = (text) =>
    text.replace(/.*"Product"/, '// eslint-disable-next-line a/b, win-registry/no-stale-size\n$&');
  const foreign = '/* eslint no-undef: error, react/jsx-key: [2, 1], semi: 7 */ /* eslint-env node */ /* eslint : [ */';
  const folder = project({
    'disabled.c': disabled(STALE_C),
    'disabled.js': disabled(STALE_JS),
    'foreign.js': `${foreign}\n// eslint-disable-next-line import/order\n${STALE_JS}`,
    'off.js': `/* eslint win-registry/no-stale-size: off */\n${STALE_JS}`,
  });
  expect(rulesOf(folder.messages())).toEqual({
    'disabled.c': [],
    'disabled.js': [],
    'foreign.js': ['no-stale-size'],
    'off.js': [],
  });
});

test('nothing of the project is run or obeyed', () => {
  const trap = "require('node:fs').writeFileSync('ran', '');";
  const folder = project({
    'eslint.config.js': trap,
    'node_modules/eslint/index.js': trap,
    'node_modules/typescript/index.js': trap,
    'tsconfig.json': '{',
    'helper.js': trap,
    'a.ts': `import './helper.js';\n${STALE_JS}`,
  });
  expect(rulesOf(folder.messages())['a.ts']).toEqual(['no-stale-size']);
  expect(() => folder.read('ran')).toThrow('ENOENT');
});
