import assert from 'node:assert';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { describeScenario, explore, simulate } from '../../simulator/index.ts';
import { ACME, declare, HKCU, KOFFIS, rulesOf, textOf } from './support.js';

const [[, koffi]] = KOFFIS;
const { open, close, query, getValue, enumKey, enumValue } = declare(koffi);
const seed = { [ACME]: { Name: 'Acme', Count: 3, First: { Inner: 1 }, Second: {} } };

function read(key, name, capacity = 64) {
  const [data, type, size] = [Buffer.alloc(capacity), [0], [capacity]];
  const status = query(key, name, null, type, data, size);
  return status ? { status } : { type: type[0], size: size[0], text: textOf(data, size[0]) };
}

describe('inject', () => {
  test.each([
    ['missing', { status: 2 }],
    ['empty', { type: 1, size: 0, text: '' }],
    ['longer', { status: 234 }],
    ['another-type', { type: 4, size: 4, text: '\x01' }],
    ['unterminated', { type: 1, size: 8, text: 'Acme' }],
  ])('a value becomes %s', (becomes, expected) => {
    simulate({ seed }).inject({ value: 'name', becomes });
    const key = open();
    expect(read(key, 'Name')).toEqual(expected);
    expect(read(key, 'Count')).toMatchObject({ type: 4 });
  });

  test('a value grows once, between the probe and the read', () => {
    simulate({ seed, faults: [{ value: 'Name', becomes: 'growing' }] });
    const [key, size] = [open(), [0]];
    query(key, 'Name', null, null, null, size);
    expect(size).toEqual([10]);
    expect(query(key, 'Name', null, null, Buffer.alloc(10), size)).toBe(234);
    expect(query(key, 'Name', null, null, Buffer.alloc(size[0]), size)).toBe(0);
  });

  test('a longer name keeps its place and its contents', () => {
    const { registry } = simulate({
      seed,
      faults: ['RegEnumKeyEx', 'RegEnumValueW'].map((call) => ({ call, becomes: 'longer-name' })),
    });
    const key = open();
    expect(enumKey(key, 0, Buffer.alloc(32), [16], null, null, null, null)).toBe(234);
    expect(enumValue(key, 0, Buffer.alloc(32), [16], null, null, null, null)).toBe(234);
    const [first, second] = registry.subkeyNames(ACME);
    expect([registry.getValue(`${ACME}\\${first}`, 'Inner'), second]).toEqual([1, 'Second']);
    expect(registry.valueNames(ACME)).toEqual([expect.stringMatching(/^Namex+$/), 'Count']);
  });

  test('a failure lasts until it is taken away, or meets the nth call only', () => {
    const simulation = simulate({ seed });
    const remove = simulation.inject({ key: ACME, fail: 'ERROR_ACCESS_DENIED' });
    expect([open(), open()]).toEqual([null, null]);
    remove();
    simulation.inject({ call: 'RegQueryValueEx', nth: 2, fail: 1012 });
    const key = open();
    expect([1, 2, 3].map(() => read(key, 'Name').status)).toEqual([undefined, 1012, undefined]);
  });

  test.each([
    [{ value: 'Name' }, 'either "fail" or "becomes"'],
    [{ name: 'Name', fail: 5 }, '"name" is not one of'],
    [{ call: 'RegOpenKeyEz', fail: 5 }, 'not a registry function'],
    [{ fail: 'ERROR_DENIED' }, 'name or number of an error'],
    [{ fail: 'ERROR_MORE_DATA' }, 'becomes: "longer"'],
    [{ becomes: 'huge' }, 'is one of missing'],
    [{ nth: 0, fail: 5 }, 'counts from 1'],
  ])('%j is refused', (fault, message) => {
    expect(() => simulate().inject(fault)).toThrow(message);
  });
});

describe('explore', () => {
  function leaksWhenBothFail() {
    const key = open();
    if (!key || (read(key, 'Name').status && read(key, 'Count').status)) return;
    close(key);
  }

  test('gives the smallest scenario, which can be injected again', async () => {
    const { findings, complete } = await explore(leaksWhenBothFail, { seed });
    expect([rulesOf({ findings }), complete]).toEqual([['no-leaked-key'], true]);
    expect(describeScenario(findings[0].scenario)).toBe('"Name" is missing, and "Count" is missing');

    const replay = simulate({ seed, faults: JSON.parse(JSON.stringify(findings[0].scenario)) });
    leaksWhenBothFail();
    expect(rulesOf(replay)).toEqual(['no-leaked-key']);
  });

  test('is deterministic, also beside another exploration', async () => {
    const slow = async () => {
      const key = open();
      if (key && (await promisify(query.async)(key, 'Name', null, null, null, [0])) === 0) close(key);
    };
    const summary = ({ runs, findings }) => [runs, findings.map(({ message, scenario }) => [message, scenario])];
    const [first, second] = await Promise.all([explore(slow, { seed }), explore(slow, { seed })]);
    expect(rulesOf(first)).toEqual(['no-leaked-key']);
    expect(summary(second)).toEqual(summary(first));
  });

  test('is bounded, and says when the bound cut it short', async () => {
    expect(await explore(leaksWhenBothFail, { seed, depth: 1 })).toMatchObject({ findings: [], complete: true });
    expect(await explore(leaksWhenBothFail, { seed, maxRuns: 3 })).toMatchObject({ runs: 3, complete: false });
    const forever = () => {
      for (;;) getValue(HKCU, 'Software\\Acme', 'Name', 2, null, null, [0]);
    };
    expect(await explore(forever, { seed, depth: 0, maxCalls: 50 })).toMatchObject({ findings: [], complete: false });
  });

  test('finds an enumeration that an error keeps from ending', async () => {
    const result = await explore(
      () => {
        const key = open();
        if (!key) return;
        for (let index = 0, status; status !== 259;) {
          status = enumKey(key, index, Buffer.alloc(32), [16], null, null, null, null);
          if (status === 0) index++;
        }
        close(key);
      },
      { seed, depth: 1, maxCalls: 50 },
    );
    expect(result.findings).toMatchObject([{ rule: 'no-broken-enumeration', scenario: [{ becomes: 'longer-name' }] }]);
  });

  test('tries a retry before it calls a size stale', async () => {
    const retrying = () => {
      const size = [64];
      let data = Buffer.alloc(64);
      for (const name of ['Name', 'Count']) {
        while (getValue(HKCU, 'Software\\Acme', name, 0xffff, null, data, size) === 234) data = Buffer.alloc(size[0]);
      }
    };
    expect(rulesOf(await explore(retrying, { seed, depth: 0 }))).toEqual([]);
    expect(rulesOf(await explore(retrying, { seed, depth: 0, pedantic: true }))).toEqual(['no-stale-size']);
  });

  test('a failed assertion is a finding, and other errors are if isBug says so', async () => {
    const cutsBlindly = ({ registry }) => {
      const [key, data, size] = [open(), Buffer.alloc(64), [64]];
      if (!key) throw new Error('no key');
      const status = query(key, 'Name', null, null, data, size);
      close(key);
      const stored = registry.getValue(ACME, 'Name');
      if (status === 0 && typeof stored === 'string') assert.equal(data.toString('utf16le', 0, size[0] - 2), stored);
    };
    expect((await explore(cutsBlindly, { seed })).findings).toMatchObject([
      { rule: 'throws', file: import.meta.filename, scenario: [{ value: 'Name', becomes: 'unterminated' }] },
    ]);
    const { findings } = await explore(cutsBlindly, { seed, isBug: (error) => error.message === 'no key' });
    expect(findings).toMatchObject([{ message: 'Error: no key', scenario: [{ becomes: 'missing' }] }]);
  });

  test('process.exit ends the run, not the process, and leaks nothing', async () => {
    const { exit } = process;
    const result = await explore(() => {
      const key = open();
      if (!key || read(key, 'Name').status) process.exit(1);
      close(key);
    });
    expect([result.findings, process.exit]).toEqual([[], exit]);
  });

  test('with no seed it starts from the current registry, leaves that alone, and ends a walk of the tree', async () => {
    const { registry } = simulate({ seed });
    const visited = [];
    function walk(path) {
      const [key, name] = [open(undefined, path), Buffer.alloc(512)];
      visited.push(path);
      for (let index = 0, size; enumKey(key, index, name, (size = [256]), null, null, null, null) === 0; index++) {
        walk(`${path}\\${textOf(name, size[0] * 2)}`);
      }
      close(key);
    }
    expect(await explore(() => walk('Software\\Acme'), { depth: 0 })).toMatchObject({ findings: [], complete: true });
    expect(visited).toHaveLength(9);
    expect(registry.subkeyNames(`${ACME}\\First`)).toEqual([]);
  });

  test('leaves optional parameters to their defaults', async () => {
    const paths = new Set();
    await explore((path = 'Software\\Acme') => paths.add(path) && close(open(undefined, path) ?? 0));
    expect([...paths]).toEqual(['Software\\Acme']);
  });

  test('a function that never reaches the registry is an error, not a pass', async () => {
    await expect(explore(() => {})).rejects.toThrow('made no registry call');
    await expect(explore(() => JSON.parse('{'))).rejects.toThrow(SyntaxError);
    await expect(explore(null)).rejects.toThrow('takes the function');
    await expect(explore(() => {}, { depth: -1 })).rejects.toThrow('depth must be');
  });
});
