import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { IGNORED_JS, STALE_C, STALE_JS, staleSize } from '../support/programs.js';
import { COMMAND, rulesOf } from '../support/project.js';
import { command, project } from './support.js';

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
    [
      ['-f', 'xml'],
      '--format must be one of pretty, stylish, json, sarif, github, gitlab, unix, visualstudio, not "xml"',
    ],
    [['--preset=all'], '--preset must be one of recommended, strict, not "all"'],
    [['--max-warnings', '1.5'], '--max-warnings must be a whole number, not "1.5"'],
    [['--output-file', '--quiet'], '--output-file needs a value (see --help)'],
    [['-o', 'a.js/report'], 'cannot write the report to "a.js/report": file already exists'],
    [['--fix', '--fix-dry-run'], '--fix and --fix-dry-run cannot be used together'],
    [['--stdin', '--fix'], '--fix and --stdin cannot be used together'],
    [['--stdin', '--stdin-filename', 'a.txt'], '"a.txt" is not in a language that can be checked'],
    [['--config', 'gone.json'], 'gone.json: cannot be read: no such file or directory'],
    [['--rule', 'no-stale-size: [2, 3]'], '--rule: no-stale-size: the options must be one object after the level'],
    [
      ['--rule', 'no-leaked-key'],
      '--rule takes a rule and off, warn or error, as in "no-leaked-key: off", not "no-leaked-key"',
    ],
  ])('%j', async (args, message) => {
    const outcome = await command(project({ 'a.js': STALE_JS, 'notes.txt': '' }), args);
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

test('a script may name our rules as the other languages do', async () => {
  const before = (comment) => STALE_JS.replace(/.*"Product"/, `${comment}\n$&`);
  const folder = project({
    'a.js': before('// eslint-disable-next-line no-console, no-stale-size -- why'),
    'b.js': before('// NOLINTBEGIN(no-stale-size)'),
    'c.js': before('/* eslint no-stale-size: off */'),
  });
  expect(await command(folder)).toEqual({ status: 0, stdout: '', stderr: '' });
});

test("--report-unused-disable-directives finds and removes ours, and leaves other tools' alone", async () => {
  const others = 'f(); // eslint-disable-line\nf(); // eslint-disable-line no-console\n';
  const folder = project({
    'a.c': 'int a; // NOLINT(no-leaked-key)\nint b; // NOLINT\n',
    'b.js': `f(); // eslint-disable-line no-console, win-registry/no-leaked-key\n${others}`,
  });
  expect((await command(folder)).status).toBe(0);
  const { status, stdout } = await command(folder, ['--report-unused-disable-directives']);
  expect(status).toBe(1);
  expect(stdout.match(/Unused .*/g)).toEqual(
    Array(2).fill("Unused eslint-disable directive (no problems were reported from 'win-registry/no-leaked-key')."),
  );
  expect((await command(folder, ['--report-unused-disable-directives', '--fix'])).status).toBe(0);
  expect(folder.read('b.js', 'utf8')).toBe(`f(); // eslint-disable-line no-console \n${others}`);
});

test('--quiet hides warnings, which still count towards --max-warnings', async () => {
  const folder = project({ 'a.js': IGNORED_JS });
  expect(await command(folder, ['--quiet', '-f', 'json'])).toEqual({ status: 0, stdout: '[]\n', stderr: '' });
  expect(await command(folder, ['--quiet', '--max-warnings', '0'])).toMatchObject({ status: 1, stdout: '' });
});

test('--output-file takes the report, in a folder that it makes', async () => {
  const folder = project({ 'a.c': STALE_C });
  expect(await command(folder, ['-o', 'out/report.txt'])).toEqual({ status: 1, stdout: '', stderr: '' });
  expect(folder.read('out/report.txt', 'utf8')).toBe((await command(folder)).stdout);
});

test('--stdin is linted in place of the file that it is named for', () => {
  const folder = project({ 'a.c': '', 'b.c': STALE_C });
  const args = ['--stdin', '--stdin-filename', 'a.c'];
  expect(rulesOf(folder.messages(args, { input: STALE_C }))).toEqual({ 'a.c': ['no-stale-size'] });
});

test("--explain prints a rule's page", async () => {
  const { status, stdout } = await command(project(), ['--explain', 'no-leaked-key']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^# win-registry\/no-leaked-key\n[^]*## Incorrect/);
  expect(stdout).not.toContain('<!--');
  expect((await command(project(), ['--explain', 'leaks'])).stderr).toMatch(
    /no rule "leaks"\. The rules are .*no-leaked-key/,
  );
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
