// The packages that start reg.exe run unmodified. The others are replaced by stand-ins.
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { beforeEach, describe, expect, test } from 'vitest';
import { simulate } from '../../simulator/index.ts';
import { ACME, LONG_ACME, rulesOf } from './support.js';

const require = createRequire(import.meta.url);
const PATH = 'Software\\Acme';
const VALUES = {
  Title: 'Studio',
  Bytes: Buffer.of(1, 2),
  Width: 800,
  Home: { type: 'REG_EXPAND_SZ', data: '%SystemDrive%\\Acme' },
  List: ['a', 'b'],
  Empty: '',
};

let simulation, registry;
beforeEach(() => ({ registry } = simulation = simulate({ seed: { [ACME]: { ...VALUES, Plugins: {} } } })));

describe.each(['winreg', 'winreg-1.2.4'])('%s', (name) => {
  const Winreg = require(name);
  const key = new Winreg({ hive: Winreg.HKCU, key: `\\${PATH}` });
  const call = (method, ...args) => promisify(key[method]).call(key, ...args);

  test('reads, writes and deletes', async () => {
    expect((await call('values')).map((item) => item.value)).toEqual([
      'Studio',
      '0102',
      '0x320',
      '%SystemDrive%\\Acme',
      'a\\0b',
    ]);
    expect((await call('keys')).map((subkey) => subkey.key)).toEqual([`\\${PATH}\\Plugins`]);
    expect(await call('get', 'Empty')).toBeNull();
    await expect(call('get', 'None')).rejects.toMatchObject({ code: 1 });
    await call('set', 'Width', 'REG_DWORD', '640');
    expect(registry.getValue(ACME, 'Width')).toBe(640);
    await call('destroy');
    expect([await call('keyExists'), simulation.findings]).toEqual([false, []]);
  });

  test('only the version with a shell fails on a space', async () => {
    await call('set', 'Title', 'REG_SZ', 'Acme Studio').catch(() => undefined);
    expect([registry.getValue(ACME, 'Title'), rulesOf(simulation)]).toEqual(
      name === 'winreg' ? ['Studio', ['no-unquoted-argument']] : ['Acme Studio', []],
    );
  });
});

test('rage-edit', async () => {
  const { Registry } = require('rage-edit');
  await Registry.set(ACME, 'Two Words', ['x y', 'z']);
  expect(await Registry.get(ACME)).toMatchObject({ $values: { width: 800, 'two words': ['x y', 'z'] }, plugins: {} });
  expect([await Registry.get(ACME, 'None'), await Registry.has(`${ACME}\\None`)]).toEqual([undefined, false]);
  await Registry.delete(ACME);
  expect([registry.hasKey(ACME), simulation.findings]).toEqual([false, []]);
});

describe('native-reg', () => {
  const reg = require('native-reg');

  test('gives null for what is missing, and throws for other failures', () => {
    const key = reg.openKey(reg.HKCU, PATH, reg.Access.ALL_ACCESS);
    expect([reg.enumKeyNames(key), reg.enumValueNames(key)]).toEqual([['Plugins'], Object.keys(VALUES)]);
    expect([reg.queryValue(key, 'Home'), reg.getValue(key, null, 'Home')]).toEqual(['%SystemDrive%\\Acme', 'C:\\Acme']);
    expect([
      reg.queryValue(key, 'None'),
      reg.openKey(key, 'None', reg.Access.READ),
      reg.deleteValue(key, 'None'),
    ]).toEqual([null, null, false]);
    expect(reg.ValueType[reg.queryValueRaw(key, 'List').type]).toBe('MULTI_SZ');
    expect(() => reg.getValue(key, null, 'Title', reg.GetValueFlags.RT_DWORD)).toThrow(
      expect.objectContaining({ errno: 1630, syscall: 'RegGetValueW' }),
    );
    reg.setValueQWORD(key, 'Big', 2n ** 40n);
    reg.setValueMULTI_SZ(key, 'List', ['c']);
    expect([registry.getValue(ACME, 'Big'), reg.queryValue(key, 'List')]).toEqual([2n ** 40n, ['c']]);
    reg.closeKey(key);
    expect([reg.deleteTree(reg.HKCU, PATH), registry.hasKey(ACME), simulation.findings]).toEqual([true, false, []]);
  });

  test('the monitor follows its keys', () => {
    const key = reg.openKey(reg.HKCU, PATH, reg.Access.READ);
    expect(() => reg.setValueSZ(key, 'Title', 'x')).toThrow('Access is denied.');
    reg.closeKey(key);
    expect(() => reg.enumKeyNames(key)).toThrow('HKEY already closed');
    expect(rulesOf(simulation)).toEqual(['require-access-rights', 'no-closed-key']);
  });

  test.each([
    [false, []],
    [true, ['no-leaked-key']],
  ])('a key is left to the garbage collector, with pedantic: %s', (pedantic, rules) => {
    simulation = simulate({ pedantic });
    reg.createKey(reg.HKCU, PATH, reg.Access.READ);
    expect(rulesOf(simulation)).toEqual(rules);
  });
});

test('registry-js leaves holes for the types that it does not read', () => {
  const { HKEY, createKey, enumerateKeys, enumerateValues, setValue, setValueSafe } = require('registry-js');
  const hive = HKEY.HKEY_CURRENT_USER;
  expect(Array.from(enumerateValues(hive, PATH), (value) => value?.data)).toEqual([
    'Studio',
    undefined,
    800,
    '%SystemDrive%\\Acme',
    undefined,
    '',
  ]);
  expect([enumerateKeys(hive, PATH), enumerateValues(hive, 'None')]).toEqual([['Plugins'], []]);
  expect(() => setValue(hive, 'New', 'a', 'REG_SZ', 'b')).toThrow('cannot find the registrykey');
  expect([
    setValueSafe(hive, 'New', 'a', 'REG_SZ', 'b'),
    createKey(hive, 'New'),
    setValue(hive, 'New', 'a', 'REG_SZ', 'b'),
  ]).toEqual([false, true, true]);
  expect(registry.getRawValue('HKCU\\New', 'a').data).toEqual(Buffer.of(98, 0));
  expect(simulation.findings).toEqual([]);
  expect(() => setValue(hive, PATH, 'Width', 'REG_DWORD', 640)).toThrow('fifth argument');
  expect(() => enumerateKeys('HKCU', PATH)).toThrow('does not map');
  expect(rulesOf(simulation)).toEqual(['no-invalid-argument', 'no-invalid-argument']);
});

test('@vscode/windows-registry throws for a missing key, and damages accents', () => {
  const { GetDWORDRegKey, GetStringRegKey } = require('@vscode/windows-registry');
  registry.load({ [ACME]: { Long: 'x'.repeat(512), Name: 'José' } });
  const texts = ['Title', 'Width', 'None', 'Long', 'Name'].map((name) =>
    GetStringRegKey('HKEY_CURRENT_USER', PATH, name),
  );
  expect(texts).toEqual(['Studio', undefined, undefined, undefined, 'Jos\ufffd']);
  expect(GetDWORDRegKey('HKEY_CURRENT_USER', PATH, 'Width')).toBe(800);
  expect(() => GetStringRegKey('HKEY_CURRENT_USER', 'None', 'Title')).toThrow('Unable to open registry key');
  expect(() => GetStringRegKey('HKCU', PATH, 'Title')).toThrow('Unable to open registry hive');
});

test('windows-native-registry gives null for a failure, and for a write that succeeds', () => {
  const {
    HK,
    REG,
    getRegistryKey,
    getRegistryValue,
    listRegistrySubkeys,
    setRegistryValue,
  } = require('windows-native-registry');
  expect(getRegistryKey(HK.CU, PATH).Bytes).toEqual({ name: 'Bytes', type: REG.BINARY, value: [1, 2] });
  expect([
    getRegistryValue(HK.CU, PATH, 'title'),
    getRegistryKey(HK.CU, 'None'),
    listRegistrySubkeys(HK.CU, PATH),
  ]).toEqual([null, null, ['Plugins']]);
  expect([
    setRegistryValue(HK.CU, PATH, 'Width', REG.DWORD, 1),
    setRegistryValue(HK.CU, 'None', 'a', REG.SZ, ''),
  ]).toEqual([null, null]);
  expect(registry.getValue(ACME, 'Width')).toBe(1);
});

describe('regedit', () => {
  const regedit = require('regedit');
  const { promisified } = regedit;

  test('lists with a callback, a promise or a stream, and expands', async () => {
    const listing = await promisified.list([ACME, 'HKCU\\None']);
    expect(listing[ACME]).toMatchObject({
      exists: true,
      keys: ['Plugins'],
      values: { Home: { value: 'C:\\Acme' }, Bytes: { value: [1, 2] } },
    });
    expect(listing['HKCU\\None']).toEqual({ exists: false, keys: [], values: {} });
    expect(await promisify(regedit.arch.list64)(ACME)).toEqual({ [ACME]: listing[ACME] });
    expect(await regedit.list([ACME]).toArray()).toEqual([{ key: ACME, data: listing[ACME] }]);
    expect(await promisified.listUnexpandedValues(`${ACME}\\Home`)).toEqual([
      { path: `${ACME}\\Home`, exists: true, value: '%SystemDrive%\\Acme' },
    ]);
    await expect(promisified.list(LONG_ACME)).rejects.toMatchObject({ code: 25122 });
  });

  test('spells out a line break', async () => {
    registry.setValue(ACME, 'Title', 'a\nb');
    expect((await promisified.list(ACME))[ACME].values.Title.value).toBe('a\\nb');
  });

  test('writes only to a key that exists, splits at commas, and empties its argument', async () => {
    const values = {
      'HKCU\\New': { List: { type: 'REG_MULTI_SZ', value: ['a,b'] }, any: { type: 'REG_DEFAULT', value: 'x' } },
    };
    await expect(promisified.putValue(values)).rejects.toMatchObject({ code: 2 });
    const keys = ['HKCU\\New'];
    await promisified.createKey(keys);
    await promisified.putValue(values);
    expect([keys, registry.getValue('HKCU\\New', 'List'), registry.getValue('HKCU\\New', '')]).toEqual([
      [],
      ['a', 'b'],
      'x',
    ]);
    await promisified.deleteValue(`${ACME}\\Title`);
    await expect(promisified.deleteKey(ACME)).rejects.toMatchObject({ code: 5 });
    expect([registry.getValue(ACME, 'Title'), simulation.findings]).toEqual([undefined, []]);
  });
});

test('another add-on loads, and is refused by name when it is called', () => {
  const { registry: inner } = require('windows-registry');
  expect(() => inner.openKeyFromPredefined()).toThrow(
    'registry.openKeyFromPredefined of the package windows-registry is not simulated.',
  );
  expect(rulesOf(simulation)).toEqual(['no-unanalyzed-code']);
});
