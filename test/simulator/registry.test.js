import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isSimulated, NotSimulatedError, OverrunError, Registry, Right } from '../../simulator/registry/index.js';
import { RankedList } from '../../simulator/registry/store/ranked-list.js';
import { NATIVE_FUNCTIONS } from '../../win32/functions.js';
import { APP, cell, handleCell, HKCU, open, withApp } from './support.js';

describe('seeds', () => {
  test.each([
    ['text', 1, '74006500780074000000'],
    [0xfffffffe, 4, 'feffffff'],
    [2n ** 40n, 11, '0000000000010000'],
    [['a', 'b'], 7, '61000000620000000000'],
    [[], 7, '0000'],
    [Buffer.of(1, 2), 3, '0102'],
    [{ type: 'REG_EXPAND_SZ', data: '%' }, 2, '25000000'],
    [{ type: 'REG_DWORD_BIG_ENDIAN', data: 1 }, 5, '00000001'],
    [{ type: 'REG_DWORD', data: Buffer.of(1) }, 4, '01'],
    [{ type: 0x12345, data: Buffer.of(1) }, 0x12345, '01'],
  ])('%o is stored with type %i and comes back', (value, type, hex) => {
    const registry = new Registry({ [APP]: { Name: value } });
    expect(registry.getRawValue(APP, 'NAME')).toEqual({ name: 'Name', type, data: Buffer.from(hex, 'hex') });
    expect(registry.getValue(APP, 'name')).toEqual(value.data ?? value);
  });

  test('any name is just a name', () => {
    const seed = JSON.parse(
      '{ "HKCU": { "__proto__": { "constructor": 1, "__proto__": "x" }, "Sub": { "type": "a", "data": "b" } } }',
    );
    const registry = new Registry(seed);
    expect(registry.valueNames('HKCU\\__proto__')).toEqual(['constructor', '__proto__']);
    expect([registry.valueNames('HKCU\\Sub'), registry.hasKey('HKCU\\toString')]).toEqual([['type', 'data'], false]);
    expect({}.constructor).toBe(Object);
  });

  test.each([
    [{ 'Software\\App': {} }, '"Software" is not a root key'],
    [{ [APP]: 'text' }, 'must be given an object'],
    [{ [APP]: { v: true } }, 'Cannot store "v" in HKCU\\Software\\App: a value is a string'],
    [{ [APP]: { v: 2 ** 32 } }, 'REG_QWORD takes a BigInt'],
    [{ [APP]: { v: 1.5 } }, '1.5 is not a 32-bit integer'],
    [{ [APP]: { v: [1] } }, 'takes an array of strings'],
    [{ [APP]: { v: { type: 'REG_TEXT', data: '' } } }, 'REG_TEXT is not a value type'],
    [{ [APP]: { ['n'.repeat(256)]: {} } }, 'at most 255 characters'],
  ])('a bad one says why, and loads nothing: %#', (bad, message) => {
    const registry = new Registry();
    expect(() => registry.load({ 'HKCU\\Good': {}, ...bad })).toThrow(message);
    expect(registry.hasKey('HKCU\\Good')).toBe(false);
  });

  test('bytes are copied on the way in and out', () => {
    const bytes = Buffer.of(1);
    const registry = new Registry({ [APP]: { v: bytes } });
    for (const held of [bytes, registry.getValue(APP, 'v'), registry.getRawValue(APP, 'v').data]) held[0] = 9;
    expect(registry.getValue(APP, 'v')).toEqual(Buffer.of(1));
  });
});

describe('copies', () => {
  test('a clone and its original change apart', () => {
    const server = new Registry({ [APP]: { v: 1 } });
    const { registry } = withApp({ Sub: { v: 1 } }, { machines: { server } });
    const first = registry.clone();
    registry.setValue(`${APP}\\Sub`, 'v', 2);
    const second = registry.clone();
    second.setValue(`${APP}\\Sub`, 'v', 3);
    second.machines.server.deleteKey(APP);
    expect([first, registry, second].map((each) => each.getValue(`${APP}\\Sub`, 'v'))).toEqual([1, 2, 3]);
    expect([server.hasKey(APP), second.openHandles()]).toEqual([true, []]);
  });

  test('restoring keeps handles and their notifications where the key exists', () => {
    const { registry, api, key } = withApp({ v: 1 });
    const event = registry.createEvent();
    const snapshot = registry.clone();
    registry.load({ [APP]: { v: 2, Later: {} } });
    const later = open(registry, key, 'Later');
    api.RegNotifyChangeKeyValue(key, false, 4, event.handle, true);
    registry.restore(snapshot);
    expect([registry.getValue(key, 'v'), registry.handleInfo(later).deleted, event.signaled]).toEqual([1, true, false]);
    registry.setValue(APP, 'v', 3);
    expect([event.signaled, snapshot.getValue(APP, 'v')]).toEqual([true, 1]);
  });
});

describe('the raw path', () => {
  test('interceptors nest, see arguments by role, and can answer in place of the call', () => {
    const { registry, api, key } = withApp({ v: 1 });
    const seen = [];
    const remove = registry.intercept((call, proceed) => (call.text('valueName') === 'v' ? 5 : proceed()));
    registry.intercept((call, proceed) => {
      const status = proceed();
      seen.push([call.name, status, call.dword('bufferSize')]);
      return status;
    });
    api.RegQueryValueExW(key, 'v', null, null, null, cell(9));
    remove();
    api.RegQueryValueExA(key, Buffer.from('v\0'), null, null, null, cell(9));
    expect(seen).toEqual([
      ['RegQueryValueExW', 5, 9],
      ['RegQueryValueExA', 0, 4],
    ]);
  });

  test('lists the open handles with their rights', () => {
    const { registry, api, key } = withApp();
    const handle = Number(open(registry, HKCU, 'software', Right.GENERIC_READ));
    api.RegCloseKey(key);
    expect(registry.openHandles()).toMatchObject([
      { handle, path: 'HKEY_CURRENT_USER\\Software', rights: Right.KEY_READ, openedBy: 'RegOpenKeyExW' },
    ]);
    expect(registry.handleInfo(key)).toBeUndefined();
  });

  test('a function that is not simulated throws, naming itself', () => {
    const registry = new Registry();
    const missing = NATIVE_FUNCTIONS.map(({ name, text }) => (text === 'suffixed' ? `${name}W` : name)).filter(
      (name) => !isSimulated(name),
    );
    expect(
      missing.filter(
        (name) =>
          !/Transacted|Security|MUI|ReplaceKey|Stream|Duplicate|Path|^(SetupDi|CM_|Nt|Zw|Io|OR|Assoc)/.test(name),
      ),
    ).toEqual([]);
    for (const name of missing) expect(() => registry.api[name]()).toThrow(new NotSimulatedError(name));
    expect(() => registry.call('RegOpenKeyEx', [])).toThrow('Windows exports only RegOpenKeyExA and RegOpenKeyExW');
  });

  test('a wrong argument is named, and opens nothing', () => {
    const registry = new Registry();
    const { api } = registry;
    expect(() => api.RegCloseKey()).toThrow('RegCloseKey(hKey) takes 1 argument, not 0.');
    expect(() => api.RegOpenKeyW('HKCU', 'Software', handleCell())).toThrow('RegOpenKeyW: hKey must be a handle');
    expect(() => api.RegOpenKeyW(HKCU, 'Software', [0])).toThrow('phkResult must be a Buffer, a typed array or null');
    expect(() => api.RegOpenKeyW(HKCU, 'Software', cell())).toThrow(OverrunError);
    expect(registry.openHandles()).toEqual([]);
  });
});

test('a ranked list reads like a sorted array, through splits and emptied blocks', () => {
  const run = fc.record({ adds: fc.boolean(), from: fc.nat(6000), count: fc.nat(2500), read: fc.nat(6000) });
  fc.assert(
    fc.property(fc.array(run, { maxLength: 12 }), (runs) => {
      const list = new RankedList([]);
      const present = new Set();
      for (const { adds, from, count, read } of runs) {
        list.at(read);
        for (let rank = from; rank < from + count; rank++) {
          if (adds && !present.has(rank)) list.add({ rank });
          if (!adds && present.delete(rank)) list.delete({ rank });
          if (adds) present.add(rank);
        }
        const sorted = [...present].sort((a, b) => a - b);
        for (const index of [read, 0, sorted.length - 1, sorted.length, read >> 1]) {
          if (index >= 0) expect(list.at(index)?.rank).toBe(sorted[index]);
        }
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});
