import { describe, expect, test } from 'vitest';
import { BINDINGS } from './bindings.js';
import { createProject } from './project.js';

const project = createProject();
const command = project.path('node_modules/eslint-plugin-win-registry/dist/cli/sim.js');
const sim = (...args) => project.node([command, ...args]);
const regFile = (values) =>
  `Windows Registry Editor Version 5.00\r\n\r\n[HKEY_CURRENT_USER\\Software\\Acme]\r\n${values}\r\n`;
project.write({ 'acme.reg': regFile('"Name"="Acme"') });

/** Runs a CommonJS script whose body is on line 2. */
function check(body, ...options) {
  project.write({ 'script.cjs': `const { load } = require('koffi'); ${BINDINGS}\n${body}` });
  return sim('--seed', 'acme.reg', '--check', ...options, 'script.cjs');
}

test.each([
  ['default.mjs', "import koffi from 'koffi'; const { load } = koffi;"],
  ['named.mjs', "import { load } from 'koffi';"],
  ['indirect.mjs', "const { load } = await import('koffi/indirect');"],
  ['require.cjs', "const { load } = require('koffi');"],
  ['two.mjs', "import koffi from 'koffi2'; const { load } = koffi;"],
  ['two.cjs', "const { load } = require('koffi2');"],
])('runs %s', (name, header) => {
  project.write({ [name]: `${header} ${BINDINGS}\nconst key = open(); console.log(read(key, 'Name')); close(key);` });
  expect(sim('--check', '--seed=acme.reg', name)).toMatchObject({ status: 0, stdout: 'Acme\n', stderr: '' });
});

test('functions can be declared again after koffi.reset()', () => {
  const again = `{ ${BINDINGS} const key = open(); console.log(read(key, 'Name')); close(key); }`;
  expect(check(`close(open()); require('koffi').reset(); ${again}`)).toMatchObject({ status: 0, stdout: 'Acme\n' });
});

test('the script is the main module, and has its own arguments and exit code', () => {
  project.write({ 'main.js': 'console.log(require.main === module, process.argv.slice(2)); process.exitCode = 7;' });
  expect(sim('main', '--check', '-x')).toMatchObject({ status: 7, stdout: "true [ '--check', '-x' ]\n", stderr: '' });
});

test('findings are printed, and fail the run only with --check', () => {
  const example = ['--seed', 'studio.reg', 'main.js'];
  const run = (...args) => project.node([command, ...args], { cwd: 'example' });
  const stderr = expect.stringMatching(/^product\.js:\d+:9 {2}The size still .* {2}no-stale-size\n.*: 1 finding\n$/);
  expect(run(...example)).toMatchObject({ status: 0, stderr });
  expect(run('--check', ...example)).toMatchObject({ status: 1, stderr });
});

describe('at the end of the script', () => {
  test.each([
    ['an open key is a leak', 'open();', 'no-leaked-key'],
    ['so it is after an uncaught error', "open(); throw new Error('late');", 'no-leaked-key'],
    ['process.exit(0) hides no fault', 'const key = open(); close(key); close(key); process.exit(0);', 'no-closed-key'],
    [
      'nor does being killed',
      "const key = open(); close(key); close(key); process.kill(process.pid, 'SIGKILL');",
      'no-closed-key',
    ],
  ])('%s', (_, body, rule) => {
    expect(check(body)).toMatchObject({ status: 1, stderr: expect.stringContaining(rule) });
  });

  test.each([
    ['process.exit leaks nothing', 'open(); process.exit(0);'],
    ['an exit listener may close a key', "const key = open(); process.on('exit', () => close(key));"],
  ])('%s', (_, body) => {
    expect(check(body)).toMatchObject({ status: 0, stderr: '' });
  });
});

test('workers and child processes are simulated and watched too', () => {
  project.write({ 'child.cjs': `const { load } = require('koffi'); ${BINDINGS}\nconsole.log(read(open(), 'Name'));` });
  const { status, stdout, stderr } = check(`
    require('node:child_process').execFileSync(process.execPath, ['child.cjs'], { stdio: 'inherit' });
    new (require('node:worker_threads').Worker)('./child.cjs');`);
  expect([status, stdout]).toEqual([1, 'Acme\nAcme\n']);
  expect(stderr).toMatch(/^child\.cjs:2:.*no-leaked-key\n.*1 finding/);
});

test('seeds apply in order, and --export writes the result', () => {
  project.write({ 'more.reg': regFile('"Name"="Later"') });
  expect(
    check(
      "const key = open(); console.log(read(key, 'Name')); close(key);",
      '--seed',
      'more.reg',
      '--export',
      'out.reg',
    ),
  ).toMatchObject({ status: 0, stdout: 'Later\n' });
  expect(project.read('out.reg', 'utf16le')).toContain('"Name"="Later"');
});

test('flags and an options file set up the registry', () => {
  project.write({
    'options.mjs': `export default {
      bits: 64, elevated: true, environment: { A: 'file', B: 'file' }, functions: { Beep: () => 7 },
      faults: [{ value: 'Name', fail: 1012 }, { value: 'Nmae', fail: 5 }],
    };`,
    'skips.reg': regFile('"Name"=nonsense\r\n[HKLM\\SOFTWARE\\WOW6432Node\\Only32]'),
  });
  const flags =
    '--options options.mjs --bits 32 --no-elevated --code-page 1251 --env A=Ж=1 --machine pc=acme.reg --seed skips.reg';
  const { status, stdout, stderr } = check(
    `const [key, text] = [[0], Buffer.alloc(10)];
    lib.func('long RegConnectRegistryW(str16, intptr_t, _Out_ intptr_t *)')('PC', 0x80000001, key);
    load('kernel32').func('uint32 ExpandEnvironmentStringsA(str, void *, uint32)')('%A%%B%', text, 10);
    const opens = (path, access) => openKey(0x80000002, path, 0, access, key) || close(key[0]);
    console.log(read(key[0], 'Name'), close(key[0]), text.toString('latin1', 0, 7), load('user32').func('int Beep()')(),
      opens('Software', 0x20006), opens('Software\\\\Only32', 1));`,
    ...flags.split(' '),
  );
  expect([status, stdout]).toEqual([1, '1012 0 \xc6=1file 7 5 0\n']);
  expect(stderr).toMatch(
    /^win-registry-sim: .*skips\.reg:4: .*skipped\.\nThe fault {"value":"Nmae".*unfired-fault\n.*: 1 finding\n$/,
  );
});

test('--win32 gets past a test of the platform, while koffi still finds its own binary', () => {
  project.write({
    'guarded.mjs': `import os from 'node:os'; if (process.platform === 'win32' && os.platform() === 'win32') {
      const { load } = await import('koffi'); ${BINDINGS} const key = open(); console.log(read(key, 'Name')); close(key); }`,
  });
  expect(sim('--check', '--win32', '--seed', 'acme.reg', 'guarded.mjs')).toMatchObject({
    stdout: 'Acme\n',
    stderr: '',
  });
  if (process.platform !== 'win32') expect(sim('--check', 'guarded.mjs').stderr).toContain('no registry call');
});

test.each([
  [[], 'Name the script to run'],
  [['absent.js'], 'Cannot find the script absent.js'],
  [['--chek', 'ok.js'], 'Unknown option --chek'],
  [['--seed'], "'--seed <value>' argument missing"],
  [['--seed', 'absent.reg', 'ok.js'], 'Cannot find the seed file absent.reg'],
  [['--seed', 'bad.reg', 'ok.js'], 'bad.reg:1'],
  [['--bits', 'x86', 'ok.js'], '--bits takes a number'],
  [['--code-page', '437', 'ok.js'], '437 is not an ANSI code page'],
  [['--export', 'absent/out.reg', 'ok.js'], 'ENOENT'],
])('%j gets one line and exit 2', (args, message) => {
  project.write({ 'ok.js': '', 'bad.reg': 'nonsense' });
  const { status, stderr } = sim(...args);
  expect([status, stderr.trimEnd().split('\n')]).toEqual([2, [expect.stringContaining(message)]]);
});

test('--help and --version', () => {
  expect(sim('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('--seed FILE.reg') });
  expect(sim('--version').stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test('a koffi that was loaded before the simulator is refused', () => {
  project.write({
    'early.mjs': "import 'koffi'; import { simulate } from 'eslint-plugin-win-registry/simulator'; simulate();",
  });
  expect(project.node(['early.mjs'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('koffi was loaded before'),
  });
});
