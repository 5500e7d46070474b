// What Wine's reg.exe lacks or words in its own way. test/wine/reg-exe compares the rest.
import { spawnSync } from 'node:child_process';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { Registry, simulate } from '../../simulator/index.ts';
import { Project } from '../support/project.js';
import { ACME, DONE, lines, LONG_ACME, NOT_FOUND, reg, rulesOf } from './support.js';

const SEED = {
  [ACME]: {
    Title: 'Studio',
    Width: 800,
    Big: 2n ** 40n,
    List: ['a', 'b'],
    Plugins: { Studio: { '': 'on' }, Spell: {} },
  },
};
const project = new Project();
afterAll(() => project.remove());

let simulation, registry;
beforeEach(() => ({ registry } = simulation = simulate({ seed: SEED })));

describe('query', () => {
  test('lists values in the order of their creation, then subkeys', () => {
    expect(reg('query', ACME)).toEqual({
      status: 0,
      stderr: '',
      stdout: lines(
        '',
        LONG_ACME,
        '    Title    REG_SZ    Studio',
        '    Width    REG_DWORD    0x320',
        '    Big    REG_QWORD    0x10000000000',
        '    List    REG_MULTI_SZ    a\\0b',
        '',
        `${LONG_ACME}\\Plugins`,
      ),
    });
    expect(simulation.findings).toEqual([]);
  });

  test('takes a key with a space in front', () => {
    expect(reg('query', ` ${ACME}`)).toEqual(reg('query', ACME));
  });

  test('reports what is missing on standard error', () => {
    expect(reg('query', `${ACME}\\None`)).toEqual({ status: 1, stdout: '', stderr: NOT_FOUND });
    expect(reg('query', ACME, '/v', 'None')).toEqual({ status: 1, stdout: '\r\n', stderr: NOT_FOUND });
  });

  test.each([
    ['/f studio /s', [LONG_ACME, '    Title    REG_SZ    Studio', '', `${LONG_ACME}\\Plugins\\Studio`], 2],
    ['/f studio /s /k', [`${LONG_ACME}\\Plugins\\Studio`], 1],
    ['/f studio /s /c', [], 0],
    ['/f Stud /d /e', [], 0],
    ['/f 800', [LONG_ACME, '    Width    REG_DWORD    0x320', ''], 1],
    ['/f plug', [`${LONG_ACME}\\Plugins`], 1],
    ['/v /f itl', [LONG_ACME, '    Title    REG_SZ    Studio', ''], 1],
    ['/v W*', [LONG_ACME, '    Width    REG_DWORD    0x320', ''], 1],
    ['/t REG_MULTI_SZ /se # /z', [LONG_ACME, '    List    REG_MULTI_SZ (7)    a#b', ''], 1],
  ])('searches with %s', (switches, found, count) => {
    expect(reg('query', ACME, ...switches.split(' '))).toEqual({
      status: count > 0 ? 0 : 1,
      stdout: lines('', ...found, `End of search: ${count} match(es) found.`),
      stderr: '',
    });
  });

  test('prints in the code page of the console, and loses what that lacks', () => {
    const printed = (options) => {
      simulate({ seed: { [ACME]: { Name: 'éøя' } }, ...options });
      return spawnSync('reg', ['query', ACME, '/v', 'Name']).stdout.toString('hex').split('535a20202020')[1];
    };
    expect(printed({})).toBe('823f3f0d0a0d0a');
    expect(printed({ language: 'de' })).toBe('829b3f0d0a0d0a');
    expect(printed({ consoleCodePage: 866 })).toBe('3f3fef0d0a0d0a');
    expect(printed({ consoleCodePage: 65001 })).toBe('c3a9c3b8d18f0d0a0d0a');
  });

  test('translates labels and errors, but not types', () => {
    simulate({ seed: SEED, language: 'de', consoleCodePage: 65001 });
    expect(reg('query', ACME, '/ve').stdout).toContain('    (Standard)    REG_SZ    (Wert nicht festgelegt)\r\n');
    expect(reg('query', 'HKCU\\None').stderr).toMatch(/^FEHLER: Der angegebene Registrierungsschlüssel/);
    expect(() => simulate({ language: 'fr' })).toThrow('must be en or de');
  });
});

describe('questions', () => {
  const answer = (input, ...args) => spawnSync('reg', args, { input, encoding: 'utf8' });

  test('add asks before it overwrites, until it understands the answer', () => {
    const question = 'Value Title exists, overwrite(Yes/No)? ';
    expect(answer('n\n', 'add', ACME, '/v', 'Title', '/d', 'x').stdout).toBe(
      `${question}The operation was canceled by the user.\r\n`,
    );
    expect(registry.getValue(ACME, 'Title')).toBe('Studio');
    expect(answer('what\r\nYes\r\n', 'add', ACME, '/v', 'Title', '/d', 'x').stdout).toBe(question + question + DONE);
    expect(registry.getValue(ACME, 'Title')).toBe('x');
    expect(simulation.findings).toEqual([]);
  });

  test('one that gets no answer is a finding, and changes nothing', () => {
    expect(reg('delete', ACME).status).toBe(1);
    expect(registry.hasKey(ACME)).toBe(true);
    expect(simulation.findings.map(({ message }) => message)).toEqual([
      `reg.exe asks "Permanently delete the registry key ${LONG_ACME} (Yes/No)?" and gets no answer, so on Windows it never ends. Add /f.`,
    ]);
  });

  test('a German Windows does not take Y for an answer', () => {
    simulation = simulate({ seed: SEED, language: 'de' });
    expect([answer('y\n', 'delete', ACME).status, answer('j\n', 'delete', ACME).status]).toEqual([1, 0]);
  });

  test('copy asks for each value, until the answer is All', () => {
    registry.load({ 'HKCU\\Copy': { Title: 'old', Width: 1, Big: 1 } });
    expect(answer('no\nall\n', 'copy', ACME, 'HKCU\\Copy').status).toBe(0);
    expect(['Title', 'Width', 'Big'].map((name) => registry.getValue('HKCU\\Copy', name))).toEqual([
      'old',
      800,
      2n ** 40n,
    ]);
  });
});

test('compare exits with 2 for a difference', () => {
  reg('copy', ACME, 'HKCU\\Copy', '/s', '/f');
  expect(reg('compare', ACME, 'HKCU\\Copy', '/s').status).toBe(0);
  registry.setValue('HKCU\\Copy', 'Width', 1);
  expect(reg('compare', ACME, 'HKCU\\Copy', '/s')).toMatchObject({
    status: 2,
    stdout:
      lines(
        `< Value: ${LONG_ACME}  Width REG_DWORD 0x320`,
        '> Value: HKEY_CURRENT_USER\\Copy  Width REG_DWORD 0x1',
        '',
        'Result Compared:  Different',
      ) + DONE,
  });
});

test('what is exported can be imported, whose success goes to standard error', () => {
  const [before, file] = [registry.exportReg(), project.path('acme.reg')];
  expect(reg('export', ACME, file).stdout).toBe(DONE);
  reg('delete', ACME, '/f');
  expect(reg('import', file)).toEqual({ status: 0, stdout: '', stderr: DONE });
  expect(registry.exportReg()).toEqual(before);
});

test('a hive is saved, loaded, unloaded and restored', () => {
  const steps = [`save ${ACME} a.hiv`, `save ${ACME}\\Plugins a.hiv /y`, 'load HKU\\Temp a.hiv'];
  expect(steps.map((step) => reg(...step.split(' ')).status)).toEqual([0, 0, 0]);
  expect(registry.subkeyNames('HKU\\Temp')).toEqual(['Spell', 'Studio']);
  expect([reg('unload', 'HKU\\Temp').status, reg('restore', ACME, 'a.hiv').status]).toEqual([0, 0]);
  expect(registry.subkeyNames(ACME)).toEqual(['Spell', 'Studio']);
});

test('rights, views, other computers and injected faults apply', () => {
  const seed = { 'HKLM\\SOFTWARE\\Acme': { Bits: 64 }, 'HKLM\\SOFTWARE\\WOW6432Node\\Acme': { Bits: 32 } };
  const machines = { server: new Registry({ 'HKLM\\SOFTWARE\\Acme': {} }) };
  simulation = simulate({ seed, machines, elevated: false, bits: 32 });
  const bits = (program, ...more) =>
    Number(/0x\w+/.exec(spawnSync(program, ['query', 'HKLM\\SOFTWARE\\Acme', ...more]).stdout));
  expect([bits('reg'), bits('reg', '/reg:64'), bits('C:\\Windows\\Sysnative\\reg.exe')]).toEqual([32, 64, 64]);
  expect(reg('add', 'HKLM\\SOFTWARE\\Acme', '/f').stderr).toBe('ERROR: Access is denied.\r\n');
  expect(reg('query', '\\\\server\\HKLM\\SOFTWARE\\Acme', '/reg:64').status).toBe(0);
  expect(reg('query', '\\\\other\\HKLM\\SOFTWARE').stderr).toBe('ERROR: The network path was not found.\r\n');
  simulation.inject({ value: 'Bits', becomes: 'missing' });
  expect(reg('query', 'HKLM\\SOFTWARE\\Acme', '/v', 'Bits').stderr).toBe(NOT_FOUND);
  expect(simulation.findings).toEqual([]);
});

test('a policy blocks it', () => {
  registry.setValue('HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Policies\\System', 'DisableRegistryTools', 1);
  expect(reg('query', ACME).stderr).toBe('ERROR: Registry editing has been disabled by your administrator.\r\n');
});

test('a command that no registry could make right is a finding', () => {
  expect(reg('query', 'HKCUSoftware').stderr).toBe(lines('ERROR: Invalid key name.', 'Type "REG QUERY /?" for usage.'));
  expect(rulesOf(simulation)).toEqual(['no-invalid-argument']);
});

describe('setx', () => {
  const setx = (...args) => spawnSync('setx', args, { encoding: 'utf8' });

  test('stores a text with a variable as REG_EXPAND_SZ', () => {
    expect(setx('ACME', 'C:\\Acme').stdout).toBe(lines('', 'SUCCESS: Specified value was saved.'));
    setx('ACME', '%TEMP%\\Acme', '/M');
    const keys = ['HKCU\\Environment', 'HKLM\\SYSTEM\\CurrentControlSet\\Control\\Session Manager\\Environment'];
    expect(keys.map((key) => registry.getRawValue(key, 'ACME').type)).toEqual([1, 2]);
    expect(simulation.findings).toEqual([]);
  });

  test('cuts the data, and still succeeds', () => {
    expect(setx('Path', 'x'.repeat(1500))).toMatchObject({ status: 0, stderr: expect.stringContaining('truncated') });
    expect(registry.getValue('HKCU\\Environment', 'Path')).toHaveLength(1024);
    expect(rulesOf(simulation)).toEqual(['no-path-damage']);
  });
});
