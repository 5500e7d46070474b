// Ways in which a test could pass without having tested anything.
import { describe, expect, test } from 'vitest';
import { assertNoFindings, explore, Registry, simulate } from '../../simulator/index.ts';
import { createMatchers } from '../../simulator/matchers.ts';
import { ACME, declare, KOFFIS, rulesOf, thisLine } from './support.js';

expect.extend(createMatchers(() => {}));

const [[, koffi]] = KOFFIS;
const { lib, open, openKey, close, query } = declare(koffi);
const HKLM = 0x80000002;
const seed = { [ACME]: { Name: 'Acme' }, 'HKLM\\SOFTWARE\\WOW6432Node\\Acme': {} };

function leaksWithoutName() {
  const key = open();
  if (key && query(key, 'Name', null, null, null, [0]) === 0) close(key);
}

describe('an exploration that is cut short', () => {
  const later = (action) => void setTimeout(action, 1);

  test.each([
    ['Raise maxRuns', leaksWithoutName, { maxRuns: 2 }],
    ['(maxCalls)', leaksWithoutName, { maxCalls: 2 }],
    ['still pending after 5 ms', () => new Promise(() => close(open())), { timeout: 5 }],
    [
      'return a promise that waits for that',
      async () => {
        close(open() ?? 0);
        await new Promise((resolve) => setTimeout(resolve, 5));
        later(leaksWithoutName);
      },
      {},
    ],
  ])('does not pass, and says: %s', async (reason, action, options) => {
    const result = await explore(action, { seed, ...options });
    expect(result).toMatchObject({ findings: [], complete: false, cutShort: expect.stringContaining(reason) });
    expect(() => expect(result).toHaveNoFindings()).toThrow(reason);
    expect(() => expect(result).not.toHaveFinding('no-leaked-key')).toThrow(reason);
    expect(() => assertNoFindings(result)).toThrow(reason);
  });

  test('still shows what it has found', async () => {
    expect(await explore(leaksWithoutName, { seed, maxRuns: 4 })).toHaveFinding('no-leaked-key');
  });
});

describe("the Registry's options", () => {
  function probe(key = [0]) {
    const status = (access) => openKey(HKLM, 'Software\\Acme', 0, access, key) || close(key[0]);
    return [status(0x20019), status(0x20006)];
  }
  const options = { bits: 32, elevated: false };

  test.each([
    ['keys', seed],
    ['a Registry', new Registry(seed)],
  ])('hold for a seed of %s', async (_, seed) => {
    simulate({ seed, ...options });
    expect(probe()).toEqual([0, 5]);
    simulate();
    await explore(() => expect(probe()).toEqual([0, 5]), { seed, ...options, depth: 0 }).then(assertNoFindings);
  });

  test('hold for a .reg file', () => {
    const { registry } = simulate({ seed: new URL('../../examples/vitest/studio.reg', import.meta.url), ...options });
    expect(registry.settings).toMatchObject(options);
  });

  test('pass from the current simulation to explore, unless it is given others', async () => {
    simulate({ seed, ...options });
    const seen = [];
    for (const own of [{}, { seed }, { elevated: true }]) await explore(() => seen.push(probe()), { ...own, depth: 0 });
    expect(seen).toEqual([
      [0, 5],
      [0, 5],
      [0, 0],
    ]);
  });

  test('each run has remote computers of its own', async () => {
    simulate();
    const server = new Registry({ 'HKLM\\SOFTWARE\\Acme': {} });
    const connect = lib.func('long RegConnectRegistryW(str16, intptr_t, _Out_ intptr_t *)');
    const deleteKey = lib.func('long RegDeleteKeyW(intptr_t, str16)');
    const statuses = [];
    const remove = (key = [0]) =>
      connect('server', HKLM, key) || statuses.push(deleteKey(key[0], 'Software\\Acme'), close(key[0]));
    await explore(remove, { seed, machines: { server }, depth: 0 });
    expect([statuses, server.hasKey('HKLM\\SOFTWARE\\Acme')]).toEqual([[0, 0], true]);
  });
});

test.each([
  [() => simulate({ elevate: false }), 'simulate has no option "elevate"'],
  [() => simulate(seed), 'simulate has no option "HKCU'],
  [() => simulate('studio.reg'), "simulate takes an object of options, not 'studio.reg'"],
  [() => simulate({ elevated: 'false' }), "the option elevated must be true or false, not 'false'"],
  [() => simulate({ bits: 16 }), 'bits must be 32 or 64'],
  [() => simulate({ faults: ['missing'] }), 'a fault is an object'],
  [() => explore(leaksWithoutName, { maxRun: 1 }), 'explore has no option "maxRun"'],
  [() => explore(() => simulate({ bits: 32 })), 'Pass the options to explore'],
  [() => new Registry({}, { codepage: 1251 }), 'Registry has no option "codepage"'],
  [() => new Registry().exportReg('HKCU', { encoding: 'utf-8' }), 'exportReg has no option "encoding"'],
  [() => expect(simulate()).not.toHaveFinding('throws', { lines: 1 }), 'toHaveFinding has no option "lines"'],
])('%#: a wrong option is named', async (action, message) => {
  await expect(async () => action()).rejects.toThrow(message);
});

describe('a fault that never fired', () => {
  test('is a finding at the line that injected it, even once it is taken away', () => {
    const simulation = simulate({ seed });
    const line = thisLine() + 1;
    const remove = simulation.inject(
      { value: 'Nmae', fail: 5 },
      { value: 'Name', becomes: 'present' },
      { value: 'Name', becomes: 'empty' },
    );
    leaksWithoutName();
    remove();
    expect(simulation.findings).toMatchObject(
      ['"Nmae"', '"present"'].map((part) => ({ rule: 'unfired-fault', line, message: expect.stringContaining(part) })),
    );
  });

  test('is one for explore only if it fired in no run', async () => {
    const faults = [
      { value: 'Name', becomes: 'empty' },
      { key: 'HKCU\\Other', fail: 5 },
    ];
    const { findings } = await explore(leaksWithoutName, { seed, faults });
    expect(rulesOf({ findings })).toEqual(['no-leaked-key', 'unfired-fault']);
    expect(findings[1].message).toContain('Other');
  });
});
