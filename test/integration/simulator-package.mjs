// Uses the simulator from the packed package, with real Jest, the docs' examples and libwin32. package.mjs runs it with the tarball.
import assert from 'node:assert/strict';
import { BINDINGS } from '../simulator-run/bindings.js';
import { Project } from '../support/project.js';
import { runExamples } from './examples.mjs';

// `JEST=29 KOFFI=2 npm run test:package` tries the older versions.
const { JEST = '30', KOFFI = '3' } = process.env;

const project = new Project({ 'package.json': '{ "private": true }' });
const bin = (name) => project.path(`node_modules/.bin/${name}`);

function succeed(program, args, options) {
  const { status, stdout, stderr } = project.run(program, args, options);
  assert.equal(status, 0, `${program} ${args.join(' ')}\n${stdout}${stderr}`);
  return { stdout, stderr };
}

const install = (...args) => succeed('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', ...args]);

/** A type's name may be defined only once for each koffi, and Jest runs this again for each test file. */
const PROGRAM = `koffi.alias('DWORD', 'uint32'); const { load } = koffi; ${BINDINGS}
  function readName() {
    const key = open();
    if (!key) process.exit(1);
    const name = read(key, 'Name');
    if (name !== 2) close(key);
    return name;
  }`;

const SUITE = `
  const ACME = 'HKCU\\\\Software\\\\Acme';
  registry.load({ [ACME]: { Name: 'Acme' } });
  let seen = [];
  afterEach(() => void (seen = simulation.findings.map(({ rule }) => rule)));

  test('koffi reaches the registry', () => {
    expect(readName()).toBe('Acme');
    expect(registry.valueNames(ACME)).toStrictEqual(['Name']);
    expect(simulation).toHaveNoFindings();
  });
  test('a leak fails the matcher', () => {
    registry.deleteValue(ACME, 'Name');
    readName();
    expect(() => expect(simulation).toHaveNoFindings()).toThrow(/program\\.[cm]js:3:17 {2}The key opened here/);
  });
  test('afterEach saw it, and the next test starts afresh', () => {
    expect([seen, readName(), simulation.findings]).toEqual([['no-leaked-key'], 'Acme', []]);
  });
  describe('with options', () => {
    beforeAll(() => void simulate({ bits: 32, seed: { [ACME]: { Name: 'Other' } } }));
    test.each([1, 2])('they last for test %i', () => {
      expect([registry.settings.bits, readName()]).toEqual([32, 'Other']);
    });
  });
  test('explore survives process.exit and an uncaught error', async () => {
    expect(await explore(readName)).toHaveFinding('no-leaked-key', { line: 3 });
    const crashes = () => new Promise((resolve) => setImmediate(() => resolve(readName().trim())));
    expect(await explore(crashes)).toHaveFinding('throws', { message: 'trim is not a function' });
  });
  test('pretendWindows', () => {
    const undo = pretendWindows();
    const platforms = [process.platform, os.platform()];
    undo();
    expect(platforms).toEqual(['win32', 'win32']);
  });`;

const NAMES = '{ explore, pretendWindows, registry, simulate, simulation }';
const COMMONJS_SUITE = `const ${NAMES} = require('eslint-plugin-win-registry/jest');
  const os = require('node:os'); const { readName } = require('../program.cjs'); ${SUITE}`;
const MODULE_SUITE = `import ${NAMES} from 'eslint-plugin-win-registry/jest';
  import os from 'node:os'; import { readName } from '../program.mjs'; ${SUITE}`;
const WITHOUT_SET_UP = `test('koffi is hooked', () => {
  const simulation = simulate({ seed: { 'HKCU\\\\Software\\\\Acme': {} } });
  expect([readName(), simulation.findings.map(({ rule }) => rule)]).toEqual([2, ['no-leaked-key']]);
});`;

const USE_OF_TYPES = `import { explore, simulation } from 'eslint-plugin-win-registry/jest';
  expect(simulation).toHaveNoFindings();
  void expect(explore(() => 0, { bits: 32 })).resolves.toHaveFinding('no-stale-size', { line: 1 });
  // @ts-expect-error: there is no such rule
  expect(simulation).toHaveFinding('no-such-rule');`;

function tryJest() {
  console.log(`Running Jest ${JEST} with koffi ${KOFFI}`);
  project.write({
    'program.cjs': `const koffi = require('koffi'); ${PROGRAM} module.exports = { readName };`,
    'program.mjs': `import koffi from 'koffi'; ${PROGRAM} export { readName };`,
    'commonjs/a.test.cjs': COMMONJS_SUITE,
    'commonjs/b.test.cjs': COMMONJS_SUITE,
    'module/a.test.mjs': MODULE_SUITE,
    'module/b.test.mjs': MODULE_SUITE,
    'bare-commonjs/a.test.cjs': `const { simulate } = require('eslint-plugin-win-registry/simulator');
      const { readName } = require('../program.cjs'); ${WITHOUT_SET_UP}`,
    'bare-module/a.test.mjs': `import { simulate } from 'eslint-plugin-win-registry/simulator';
      const { readName } = await import('../program.mjs'); ${WITHOUT_SET_UP}`,
    'globals.ts': USE_OF_TYPES,
    'imported.ts': `import { expect } from '@jest/globals'; ${USE_OF_TYPES}`,
    'imported.mts': `import { expect } from '@jest/globals'; ${USE_OF_TYPES}`,
  });
  const setUp = { setupFilesAfterEnv: ['eslint-plugin-win-registry/jest'] };
  const env = { NODE_OPTIONS: '--experimental-vm-modules' };
  for (const [folder, tests, config, options] of [
    ['commonjs', 14, setUp],
    ['module', 14, setUp, { env }],
    ['bare-commonjs', 1],
    ['bare-module', 1, {}, { env }],
  ]) {
    const settings = JSON.stringify({ testRegex: `/${folder}/.*test`, ...config });
    const { stdout } = succeed(bin('jest'), ['--json', '--runInBand', '--config', settings], options);
    assert.equal(JSON.parse(stdout).numPassedTests, tests);
  }
  const tsc = ['--noEmit', '--strict', '--skipLibCheck', '--target', 'es2022'];
  succeed(bin('tsc'), [...tsc, '--module', 'commonjs', '--types', 'node,jest', 'globals.ts']);
  succeed(bin('tsc'), [...tsc, '--module', 'node16', '--types', 'node', 'imported.ts', 'imported.mts']);
}

function tryDocs() {
  console.log('Running the examples in the docs');
  assert.equal(runExamples(project, 'docs/simulator.md'), 6);
  assert.equal(runExamples(project, 'docs/simulated-api.md'), 3);
  assert.equal(runExamples(project, 'docs/simulated-routes.md'), 3);
}

function tryLibwin32() {
  console.log('Running libwin32');
  // Its manifest asks for Windows.
  install('--force', 'libwin32@0.8.1');
  project.write({
    'libwin32.mjs': String.raw`import * as win32 from 'libwin32';
      import { HKEY_, FORMAT_MESSAGE_ } from 'libwin32/consts';
      const key = win32.RegCreateKeyEx(HKEY_.CURRENT_USER, 'Software\\Acme', null, 0, 0xf003f, null);
      const data = Buffer.from('%windir%\0', 'utf16le');
      win32.RegSetValueEx(key, 'Root', 2, data, data.length);
      console.log(JSON.stringify([
        win32.RegGetValue(key, null, 'Root', 0xffff).value,
        win32.RegEnumValue(key, 0).name,
        win32.RegQueryInfoKey(key).values,
        win32.RegDeleteValue(key, 'Root'),
        win32.ExpandEnvironmentStrings('%windir%'),
        win32.FormatMessage(FORMAT_MESSAGE_.FROM_SYSTEM, null, win32.RegDeleteKey(key, 'Absent')),
      ]));`,
  });
  const { stdout, stderr } = succeed(bin('win-registry-sim'), ['libwin32.mjs']);
  const missing = 'The system cannot find the file specified.\r\n';
  assert.deepEqual(JSON.parse(stdout), ['C:\\Windows', 'Root', 1, 0, 'C:\\Windows', missing]);
  assert.match(stderr, /^libwin32\.mjs:3:\d+ .* no-leaked-key\n.*: 1 finding\n$/);
}

const runners = ['jest', '@jest/globals', '@types/jest'].map((name) => `${name}@${JEST}`);
install(process.argv[2], ...runners, 'vitest@4', `koffi@${KOFFI}`, '@types/node@20', 'typescript@5');
tryJest();
tryDocs();
tryLibwin32();
project.remove();
console.log('The simulator works from the package.');
