import { execFile, execFileSync, execSync, spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { expect, test, vi } from 'vitest';
import { describeScenario, explore, simulate } from '../../simulator/index.ts';
import { ACME, NOT_FOUND, reg, rulesOf, shell } from './support.js';

const require = createRequire(import.meta.url);
const ENVIRONMENT = 'HKCU\\Environment';
const RUN = 'HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Run';
const MACHINE_GUID = { 'HKLM\\SOFTWARE\\Microsoft\\Cryptography': { MachineGuid: 'id' } };

const dataIn = (output) => /REG_\w*SZ {4}(.*)/.exec(output)?.[1];
const setPath = (path) => reg('add', ENVIRONMENT, '/v', 'Path', '/t', 'REG_EXPAND_SZ', '/d', path, '/f');

async function found(action, options) {
  const { findings, complete } = await explore(action, { depth: 1, ...options });
  expect(complete).toBe(true);
  return findings.map(({ rule, scenario }) => `${rule} when ${describeScenario(scenario)}`);
}

test('a name that was listed has a space', async () => {
  const visit = (quote) => () => {
    for (const [key] of reg('query', ACME).stdout.matchAll(/^HKEY.*\\Acme\\.*/gm))
      shell(`reg query ${quote}${key}${quote} /ve`);
  };
  const seed = { [ACME]: { Plugins: {} } };
  expect(await found(visit(''), { seed })).toEqual(['no-unquoted-argument when names and data have spaces']);
  expect(await found(visit('"'), { seed })).toEqual([]);
});

test('accents come back damaged, unless the code page is set first', async () => {
  const copy = (prefix) => () => {
    const title = dataIn(shell(`${prefix}reg query ${ACME} /v Title`).stdout);
    if (title) reg('add', ACME, '/v', 'Copy', '/d', title, '/f');
  };
  expect(await found(copy(''))).toEqual(['no-lossy-decoding when the data has accented letters']);
  expect(await found(copy('chcp 65001 && '))).toEqual([]);
});

test('a 32-bit process misses MachineGuid', async () => {
  const read =
    (...view) =>
    () =>
      reg('query', ...Object.keys(MACHINE_GUID), '/v', 'MachineGuid', ...view).status;
  const options = { seed: MACHINE_GUID, pedantic: true };
  expect(await found(read(), options)).toEqual(['no-wrong-view when the process has 32 bits']);
  expect(await found(read('/reg:64'), options)).toEqual([]);
});

test('a policy blocks reg.exe', async () => {
  const title = () => {
    const { stdout, stderr } = reg('query', ACME, '/v', 'Title');
    return /\bregistry editing\b/i.test(stderr) ? null.length : dataIn(stdout);
  };
  expect(await found(title)).toEqual(['throws when a policy blocks reg.exe']);
});

test('Path is lost after a read that failed', async () => {
  const append = (givesUp) => () => {
    const old = dataIn(shell(`chcp 65001 && reg query ${ENVIRONMENT} /v Path`).stdout);
    if (old || !givesUp) setPath(`${old ?? ''};C:\\Acme`);
  };
  const seed = { [ENVIRONMENT]: { Path: { type: 'REG_EXPAND_SZ', data: 'C:\\One;C:\\Two' } } };
  expect(await found(append(false), { seed })).toEqual([
    'no-path-damage when RegOpenKeyExW fails with ERROR_ACCESS_DENIED for HKEY_CURRENT_USER\\Environment',
  ]);
  expect(await found(append(true), { seed })).toEqual([]);
});

test('Path is written back with its variables expanded, and the environment is left as it was', async () => {
  const { promisified } = require('regedit');
  const before = { ...process.env };
  async function append() {
    const { Path } = (await promisified.list(ENVIRONMENT))[ENVIRONMENT].values;
    if (Path) await promisified.putValue({ [ENVIRONMENT]: { Path: { ...Path, value: `${Path.value};C:\\Acme` } } });
    process.env.PATH += ';C:\\Acme';
  }
  expect(await found(append, { seed: { [ENVIRONMENT]: {} } })).toEqual(['no-path-damage when Path holds %variables%']);
  expect({ ...process.env }).toEqual(before);
});

test.each([
  ['the text of a success', () => reg('add', ACME, '/f').stdout.includes('successfully'), true],
  [
    'what is stored',
    () => void (reg('query', ACME, '/ve').stdout.includes('(Default)') && reg('add', ACME, '/f')),
    true,
  ],
  ['output that is passed on', () => spawnSync('reg', ['query', ACME, '/ve']), false],
  ['an error that is passed on', () => ({ problem: reg('query', ACME).stderr.replace(/^\w+: /, '') }), false],
  ['a result that differs in any two runs', () => [reg('add', ACME, '/f').status, Math.random()], false],
  ['rage-edit, which learns the errors', () => require('rage-edit').Registry.get(ACME, 'Title'), false],
])('another language, and %s', async (_, action, depends) => {
  const rules = new Set(rulesOf(await explore(action)));
  expect([...rules]).toEqual(depends ? ['no-localized-match'] : []);
});

test('a callback that nobody waits for belongs to the run', async () => {
  const title = () =>
    void execFile('reg', ['query', ACME, '/v', 'Title'], (error, stdout) => error || dataIn(stdout).trim());
  expect(await found(title)).toEqual(['throws when "Title" has another type']);
});

test('the errors that it provokes are not printed', async () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  await explore(() => execSync(`reg query ${ACME} /ve`), { depth: 1 });
  simulate();
  expect(() => execFileSync('reg', ['query', ACME])).toThrow();
  expect(write.mock.calls.join('')).toBe(NOT_FOUND);
  write.mockRestore();
});

test('a condition can be injected, and one that nothing meets is named', () => {
  const simulation = simulate({ faults: [{ condition: 'another-language' }, { condition: 'variables-in-path' }] });
  expect(reg('query', ACME).stderr).toMatch(/^FEHLER/);
  expect(simulation.findings).toMatchObject([
    { rule: 'unfired-fault', message: expect.stringContaining('variables-in-path') },
  ]);
  expect(() => simulation.inject({ condition: 'german' })).toThrow('"condition" is one of another-language');
});

test.each([
  ['C:\\Program Files\\Acme\\acme.exe --tray', ['require-quoted-command']],
  ['%ProgramFiles%\\Acme\\acme.exe', ['require-quoted-command']],
  ['"C:\\Program Files\\Acme\\acme.exe" --tray', []],
  ['C:\\Windows\\System32\\cmd.exe /c C:\\Program Files\\acme.exe', []],
  ['acme --tray', []],
])('the command %s in a Run key', (command, rules) => {
  const simulation = simulate();
  reg('add', RUN, '/v', 'Acme', '/d', command, '/f');
  expect(rulesOf(simulation)).toEqual(rules);
});

test('a command that is only put back is not reported', () => {
  const simulation = simulate({ seed: { [RUN]: { Other: 'C:\\Program Files\\other.exe' } } });
  reg('copy', RUN, `${ACME}\\CurrentVersion\\Run`, '/f');
  expect(simulation.findings).toEqual([]);
});
