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

  test('a 32-bit program must repeat KEY_WOW64_64KEY, and has 4-byte handles', () => {
    const registry = new Registry({ 'HKLM\\SOFTWARE\\Only64': {} }, { bits: 32 });
    const { api } = registry;
    const software = cell();
    expect(api.RegOpenKeyExW(HKLM, 'Software', 0, Right.KEY_READ | KEY_WOW64_64KEY, software)).toBe(0);
    expect(api.RegOpenKeyExW(software[0], 'Only64', 0, Right.KEY_READ, cell())).toBe(Status.ERROR_FILE_NOT_FOUND);
    expect(api.RegDeleteKeyW(HKLM, 'Software\\Only64')).toBe(Status.ERROR_FILE_NOT_FOUND);
    expect(api.RegDeleteKeyExW(software[0], 'Only64', KEY_WOW64_64KEY, 0)).toBe(0);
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

  test("writes to the user's key where there is one, and else to the machine's", () => {
    const registry = seeded();
    expect(registry.api.RegSetValueW(HKCR, '.acme', ValueType.REG_SZ, 'text', 0)).toBe(0);
    expect([createStatus(registry, HKCR, '.new'), createStatus(registry, HKCR, '.acme\\A\\New')]).toEqual([0, 0]);
    expect([registry.getValue(USER, ''), registry.getValue(MACHINE, '')]).toEqual(['text', undefined]);
    expect([registry.hasKey('HKLM\\SOFTWARE\\Classes\\.new'), registry.hasKey(`${USER}\\A\\New`)]).toEqual([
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
