import { describe, expect, test } from 'vitest';
import { PredefinedKey, Registry, Right, Status, ValueType } from '../../simulator/registry/index.js';
import {
  buffer,
  cell,
  create,
  createStatus,
  handleCell,
  HKCR,
  HKCU,
  HKLM,
  HKU,
  namesFrom,
  open,
  opened,
  withApp,
} from './support.js';

const { KEY_ALL_ACCESS, KEY_WOW64_32KEY, KEY_WOW64_64KEY } = Right;

describe('WOW64', () => {
  test.each([
    [HKLM, 'Software\\Acme', 'HKLM\\SOFTWARE\\WOW6432Node\\Acme'],
    [HKLM, 'Software\\Wow6432Node\\Acme', 'HKLM\\SOFTWARE\\WOW6432Node\\Acme'],
    [HKLM, 'Software\\Policies\\Acme', 'HKLM\\SOFTWARE\\Policies\\Acme'],
    [HKLM, 'Software\\Classes\\.acme', 'HKLM\\SOFTWARE\\Classes\\.acme'],
    [HKLM, 'System\\Acme', 'HKLM\\SYSTEM\\Acme'],
    [HKCR, 'CLSID\\Acme', 'HKLM\\SOFTWARE\\Classes\\WOW6432Node\\CLSID\\Acme'],
    [HKCU, 'Software\\Classes\\CLSID\\Acme', 'HKCU\\Software\\Classes\\WOW6432Node\\CLSID\\Acme'],
    [HKCU, 'Software\\Acme', 'HKCU\\Software\\Acme'],
  ])('in the 32-bit view, %i %s is %s', (root, subKey, path) => {
    const registry = new Registry();
    registry.setValue(create(registry, root, subKey, { mask: KEY_ALL_ACCESS | KEY_WOW64_32KEY }), 'v', 1);
    expect(registry.getValue(path, 'v')).toBe(1);
  });

  test('a 32-bit program has 4-byte handles, and a key in the 64-bit view passes that view on', () => {
    const registry = new Registry({ 'HKLM\\SOFTWARE\\Only64': { Child: {} } }, { bits: 32 });
    const { api } = registry;
    const [software, only64] = [cell(), cell()];
    expect(api.RegOpenKeyExW(HKLM, 'Software', 0, Right.KEY_READ | KEY_WOW64_64KEY, software)).toBe(0);
    expect(api.RegOpenKeyExW(software[0], 'Only64', 0, Right.KEY_READ | KEY_WOW64_32KEY, cell())).toBe(2);
    expect(api.RegOpenKeyExW(software[0], 'Only64', 0, Right.KEY_READ, only64)).toBe(0);
    expect(api.RegDeleteKeyW(HKLM, 'Software\\Only64\\Child')).toBe(Status.ERROR_FILE_NOT_FOUND);
    expect(api.RegDeleteKeyW(only64[0], 'Child')).toBe(0);
  });

  test.each([
    ['WOW6432Node\\Classes\\CLSID\\Acme', 'Classes\\Wow6432Node\\CLSID\\Acme'],
    ['Classes\\WOW6432Node\\AppID\\Acme', 'Classes\\AppID\\Acme'],
    ['Classes\\WOW6432Node\\PROTOCOLS\\Acme', 'Classes\\PROTOCOLS\\Acme'],
    ['WOW6432Node\\Classes\\TypeLib\\Acme', 'Classes\\TypeLib\\Acme'],
  ])('%s is %s, in a seed and in an export', (...paths) => {
    const [one, other] = paths.map((path) => `HKLM\\SOFTWARE\\${path}`);
    const registry = new Registry({ [one]: { a: 1 }, [other]: { b: 2 } });
    const copies = [undefined, 'HKLM\\SOFTWARE\\WOW6432Node'].map((key) =>
      new Registry().importReg(registry.exportReg(key)),
    );
    for (const each of [registry, ...copies])
      expect([each.valueNames(one), each.valueNames(other)]).toEqual([
        ['a', 'b'],
        ['a', 'b'],
      ]);
  });

  describe.each([32, 64])('a path that spells out WOW6432Node, in a %i-bit program', (bits) => {
    const own = bits === 32 ? '32' : '64';
    const seed = {
      'HKLM\\SOFTWARE': { Acme: { v: '64' }, WOW6432Node: { Acme: { v: '32' } }, Classes: { Acme: { v: 'shared' } } },
    };
    const FLAGS = { none: 0, 32: KEY_WOW64_32KEY, 64: KEY_WOW64_64KEY };

    test.each([
      ['none', 'Acme', [own, '32', own]],
      ['64', 'Acme', ['64', '32', '64']],
      ['32', 'Acme', ['32', '32', '32']],
      ['64', 'Wow6432Node\\Acme', ['32', '32', '32']],
      ['32', 'Wow6432Node\\Acme', [undefined, undefined, undefined]],
      ['64', 'Classes\\Wow6432Node\\Acme', [undefined, 'shared', undefined]],
    ])('below Software opened with flag %s, %s gives %j', (flag, path, expected) => {
      const registry = new Registry(seed, { bits });
      const software = open(registry, HKLM, 'Software', Right.KEY_READ | FLAGS[flag]);
      const read = (mask) => registry.getValue([software, path, mask], 'v');
      expect([0, KEY_WOW64_32KEY, KEY_WOW64_64KEY].map(read)).toEqual(expected);
    });
  });
});

describe('HKEY_CLASSES_ROOT', () => {
  const USER = 'HKCU\\Software\\Classes\\.acme';
  const MACHINE = 'HKLM\\SOFTWARE\\Classes\\.acme';
  const seeded = () =>
    new Registry({ [MACHINE]: { m: 1, both: 'machine', B: {}, C: {} }, [USER]: { both: 'user', c: {}, A: {} } });

  test("shows the user's classes over the machine's", () => {
    const registry = seeded();
    const { api } = registry;
    const key = open(registry, HKCR, '\\.acme');
    const subkeys = () =>
      namesFrom((index, name, size) => api.RegEnumKeyExW(key, index, name, size, null, null, null, null));
    expect(key & 3n).toBe(2n);
    expect(namesFrom((index, name, size) => api.RegEnumValueW(key, index, name, size, null, null, null, null))).toEqual(
      ['both', 'm'],
    );
    expect([registry.getValue(key, 'both'), registry.getValue(key, 'm'), subkeys()]).toEqual([
      'user',
      1,
      ['A', 'B', 'c'],
    ]);
    registry.createKey(`${MACHINE}\\D`);
    expect(subkeys()).toEqual(['A', 'B', 'c', 'D']);
  });

  test("writes a value to the user's key where there is one, but creates every key for the machine", () => {
    const registry = seeded();
    expect(registry.api.RegSetValueW(HKCR, '.acme', ValueType.REG_SZ, 'text', 0)).toBe(0);
    expect([createStatus(registry, HKCR, '.new'), createStatus(registry, HKCR, '.acme\\A\\New')]).toEqual([0, 0]);
    expect([registry.getValue(USER, ''), registry.getValue(MACHINE, '')]).toEqual(['text', undefined]);
    expect([registry.hasKey('HKLM\\SOFTWARE\\Classes\\.new'), registry.hasKey(`${MACHINE}\\A\\New`)]).toEqual([
      true,
      true,
    ]);
  });

  test("deleting the user's entry uncovers the machine's", () => {
    const registry = seeded();
    expect([
      registry.api.RegDeleteKeyValueW(HKCR, '.acme', 'both'),
      registry.api.RegDeleteKeyW(HKCR, '.acme\\c'),
    ]).toEqual([0, 0]);
    expect([registry.getValue('HKCR\\.acme', 'both'), registry.subkeyNames('HKCR\\.acme')]).toEqual([
      'machine',
      ['A', 'B', 'C'],
    ]);
  });
});

describe('other roots', () => {
  test.each([
    [HKCR, 'CLSID'],
    [PredefinedKey.HKEY_CURRENT_CONFIG, 'Software'],
    [HKU, 'S-1-5-21-0-0-0-1000_Classes'],
  ])('every registry has %i %s', (root, subKey) => {
    expect(new Registry().api.RegOpenKeyW(root, subKey, handleCell())).toBe(0);
  });

  test("CurrentControlSet and the user's classes are reached under two names", () => {
    const registry = new Registry({
      'HKLM\\SYSTEM\\CurrentControlSet\\Acme': { v: 1 },
      'HKCU\\Software\\Classes': { v: 2 },
    });
    expect(registry.getValue('HKLM\\SYSTEM\\ControlSet001\\Acme', 'v')).toBe(1);
    expect(registry.getValue('HKU\\S-1-5-21-0-0-0-1000_Classes', 'v')).toBe(2);
    const link = opened((result) =>
      registry.api.RegOpenKeyExW(HKLM, 'System\\CurrentControlSet', 8, KEY_ALL_ACCESS, result),
    );
    expect(registry.getValue(link, 'SymbolicLinkValue')).toBe('\\REGISTRY\\MACHINE\\SYSTEM\\ControlSet001');
  });

  test('a link takes its target and no other value', () => {
    const { registry, api, key } = withApp();
    const link = create(registry, key, 'Link', { options: 2 });
    const set = (name, type) => api.RegSetValueExW(link, name, 0, type, 'ab', 4);
    const { REG_LINK, REG_SZ } = ValueType;
    expect([set('SymbolicLinkValue', REG_SZ), set('Other', REG_LINK), set('SymbolicLinkValue', REG_LINK)]).toEqual([
      5, 5, 0,
    ]);
  });

  test('HKEY_CURRENT_USER and HKEY_CURRENT_CONFIG are keys of the other two', () => {
    const registry = new Registry({ HKCU: { v: 1 }, HKCC: { v: 2 } });
    expect(registry.getValue([HKU, registry.subkeyNames(HKU)[1]], 'v')).toBe(1);
    expect(registry.getValue('HKLM\\SYSTEM\\CurrentControlSet\\Hardware Profiles\\Current', 'v')).toBe(2);
  });

  test('a predefined key can be overridden, also after the handle is closed', () => {
    const { registry, api, key } = withApp({ v: 1 });
    expect([api.RegOverridePredefKey(HKLM, key), api.RegCloseKey(key)]).toEqual([0, 0]);
    expect(api.RegQueryValueExW(HKLM, 'v', null, null, null, null)).toBe(0);
    expect(api.RegOverridePredefKey(HKLM, null)).toBe(0);
    expect(registry.getValue(HKLM, 'v')).toBeUndefined();
  });

  test('a remote key is on another registry, and cannot be watched', () => {
    const server = new Registry({ 'HKLM\\SOFTWARE\\App': { v: 1 } });
    const registry = new Registry({}, { machines: { Server: server } });
    const { api } = registry;
    expect(api.RegConnectRegistryW('other', HKLM, handleCell())).toBe(Status.ERROR_BAD_NETPATH);
    const key = open(
      registry,
      opened((result) => api.RegConnectRegistryW('\\\\SERVER', HKLM, result)),
      'Software\\App',
    );
    expect(api.RegNotifyChangeKeyValue(key, false, 4, registry.createEvent().handle, true)).toBe(
      Status.ERROR_INVALID_HANDLE,
    );
    expect(api.RegDeleteValueW(key, 'v')).toBe(0);
    expect([server.valueNames('HKLM\\SOFTWARE\\App'), registry.hasKey('HKLM\\SOFTWARE\\App')]).toEqual([[], false]);
  });

  test('Windows CE ignores masks and a leading backslash, and has handles of its own', () => {
    const device = new Registry({ 'HKLM\\Comm': { v: 7 } });
    const { api } = new Registry({}, { device });
    const key = opened((result) => api.CeRegOpenKeyEx(HKLM, '\\Comm', 0, 0, result));
    const data = buffer(4);
    expect([api.CeRegQueryValueEx(key, 'v', null, null, data, cell(4)), data.readUInt32LE()]).toEqual([0, 7]);
    expect([api.RegCloseKey(key), api.CeRegCloseKey(key)]).toEqual([Status.ERROR_INVALID_HANDLE, 0]);
    expect(api.CeRegCreateKeyEx(HKLM, 'Drivers', 0, null, 0, 0, null, handleCell(), null)).toBe(0);
    expect(device.hasKey('HKLM\\Drivers')).toBe(true);
  });

  test('the performance keys say that they are not simulated, but can be closed', () => {
    const { api } = new Registry();
    const { HKEY_PERFORMANCE_DATA } = PredefinedKey;
    expect(() => api.RegQueryValueExW(HKEY_PERFORMANCE_DATA, 'Global', null, null, null, null)).toThrow(
      'RegQueryValueExW is not simulated for the performance keys.',
    );
    expect(api.RegCloseKey(HKEY_PERFORMANCE_DATA)).toBe(0);
  });
});

describe('user-specific keys', () => {
  const [USER, MACHINE] = ['HKCU\\Software\\App', 'HKLM\\Software\\App'];
  const seeded = () => new Registry({ [USER]: { both: 1, Empty: {} }, [MACHINE]: { both: 2, machine: 3, Empty: {} } });
  const openBoth = ({ api }) =>
    opened((result) => api.SHRegOpenUSKeyW('Software\\App', KEY_ALL_ACCESS, null, result, false));

  test.each([
    ['Software\\App', 'both', false, 1],
    ['Software\\App', 'both', true, 2],
    ['Software\\App', 'machine', false, 3],
    ['Software\\App', 'none', false, 9],
    ['Software\\None', 'none', false, 9],
  ])('%s %s, ignoring the user: %s, reads %i', (path, name, ignoresUser, expected) => {
    const data = cell();
    expect(seeded().api.SHRegGetUSValueW(path, name, null, data, cell(4), ignoresUser, cell(9), 4)).toBe(0);
    expect(data[0]).toBe(expected);
  });

  test('a write replaces a value only when forced, and creates its key', () => {
    const registry = seeded();
    const write = (path, flags) => registry.api.SHRegSetUSValueW(path, 'both', ValueType.REG_DWORD, cell(5), 4, flags);
    expect([write('Software\\App', 0x1 | 0x8), write('Software\\New', 0x1), write('Software\\App', 0)]).toEqual([
      0, 0, 87,
    ]);
    expect([USER, MACHINE, 'HKCU\\Software\\New'].map((path) => registry.getValue(path, 'both'))).toEqual([1, 5, 5]);
  });

  test('a deletion takes the first side by default, or those that it names', () => {
    const registry = seeded();
    const key = openBoth(registry);
    expect([
      registry.api.SHRegDeleteUSValueW(key, 'both', 0),
      registry.api.SHRegDeleteEmptyUSKeyW(key, 'Empty', 0x11),
    ]).toEqual([0, 0]);
    expect([USER, MACHINE].map((path) => [registry.valueNames(path), registry.subkeyNames(path)])).toEqual([
      [[], []],
      [['both', 'machine'], []],
    ]);
  });

  test('an HUSKEY is not an HKEY, and can be the parent of another', () => {
    const registry = seeded();
    const { api } = registry;
    const key = openBoth(registry);
    opened((result) => api.SHRegCreateUSKeyW('Child', KEY_ALL_ACCESS, key, result, 0x4));
    expect([USER, MACHINE].map((path) => registry.hasKey(`${path}\\Child`))).toEqual([false, true]);
    expect([api.RegCloseKey(key), api.SHRegCloseUSKey(HKCU), api.SHRegCloseUSKey(key)]).toEqual([6, 6, 0]);
  });
});
