import { describe, expect, test } from 'vitest';
import { KeyOption, Registry, Right, Status, ValueType } from '../../simulator/registry/index.js';
import {
  APP,
  cell,
  create,
  createStatus,
  handleCell,
  HKCU,
  HKLM,
  HKU,
  namesFrom,
  open,
  opened,
  wide,
  withApp,
} from './support.js';

describe('opening', () => {
  test('takes a predefined key however it is widened, and returns that same value for an empty subkey', () => {
    const { registry } = withApp();
    for (const root of [HKCU, HKCU | 0, 0xffffffff80000001n, 0x1234567880000001n]) {
      expect(registry.handleInfo(open(registry, root, 'Software\\App\\\\')).path).toBe(
        'HKEY_CURRENT_USER\\Software\\App',
      );
      expect(open(registry, root, '')).toBe(BigInt.asUintN(64, BigInt(root)));
    }
  });

  test('RegOpenKey with no subkey aliases its parent, where RegOpenKeyEx gives a new handle', () => {
    const { registry, api, key } = withApp();
    expect(opened((result) => api.RegOpenKeyW(key, null, result))).toBe(key);
    expect(open(registry, key, null)).not.toBe(key);
  });

  test.each([
    ['a missing key', 'Software\\None', Right.KEY_READ, Status.ERROR_FILE_NOT_FOUND],
    ['a leading backslash', '\\Software', Right.KEY_READ, Status.ERROR_BAD_PATHNAME],
    ['a mask of 0', 'Software', 0, Status.ERROR_ACCESS_DENIED],
    ['both views', 'Software', Right.KEY_READ | Right.KEY_WOW64_RES, Status.ERROR_INVALID_PARAMETER],
  ])('refuses %s, and stores NULL', (_, subKey, mask, status) => {
    const result = handleCell();
    expect(new Registry().api.RegOpenKeyExW(HKCU, subKey, 0, mask, result)).toBe(status);
    expect(result[0]).toBe(0n);
  });

  test('compares names one UTF-16 unit for one', () => {
    const registry = new Registry({ [APP]: { Été: {}, Straße: {}, I: {} } });
    expect(['éTÉ', 'STRAßE', 'STRASSE', 'ı'].map((name) => registry.hasKey(`${APP}\\${name}`))).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });

  test('a closed handle is invalid, unless its number is reused', () => {
    for (const reuseHandles of [false, true]) {
      const { registry, api, key } = withApp({}, { reuseHandles });
      expect(api.RegCloseKey(key)).toBe(0);
      open(registry, HKCU, 'Software');
      expect(api.RegCloseKey(key)).toBe(reuseHandles ? 0 : Status.ERROR_INVALID_HANDLE);
      expect([HKCU, null, -1].map((handle) => api.RegCloseKey(handle))).toEqual([0, 6, 6]);
    }
  });
});

describe('creating', () => {
  test('needs no right on the parent, and tells whether the key is new', () => {
    const { registry, api } = withApp();
    const parent = open(registry, HKCU, 'Software\\App', Right.KEY_NOTIFY);
    const dispositions = [cell(), cell()];
    for (const disposition of dispositions) {
      expect(api.RegCreateKeyExW(parent, 'a\\b', 0, null, 0, Right.KEY_READ, null, handleCell(), disposition)).toBe(0);
    }
    expect(dispositions.map(([value]) => value)).toEqual([1, 2]);
  });

  test('keeps to the limits, and creates nothing past one', () => {
    const { registry, key } = withApp();
    const levels = (count) => Array(count).fill('k').join('\\');
    expect(createStatus(registry, key, `above\\${'n'.repeat(256)}`)).toBe(Status.ERROR_INVALID_PARAMETER);
    expect(createStatus(registry, key, levels(33))).toBe(Status.ERROR_INVALID_PARAMETER);
    expect(registry.subkeyNames(key)).toEqual([]);
    expect([createStatus(registry, key, 'n'.repeat(255)), createStatus(registry, key, levels(32))]).toEqual([0, 0]);

    registry.createKey(`HKLM\\${levels(511)}`);
    expect(createStatus(registry, HKLM, levels(513))).toBe(Status.ERROR_INVALID_PARAMETER);
    expect(createStatus(registry, HKLM, levels(512))).toBe(0);
  });

  test('refuses a new hive, a NULL subkey and a NULL result', () => {
    const registry = new Registry();
    expect([HKLM, HKU].map((root) => createStatus(registry, root, 'New'))).toEqual([87, 87]);
    expect(createStatus(registry, HKCU, null)).toBe(Status.ERROR_BADKEY);
    expect(createStatus(registry, HKCU, 'New', {}, null)).toBe(Status.ERROR_BADKEY);
  });

  test('a volatile key takes only volatile children', () => {
    const { registry, key } = withApp();
    const options = KeyOption.REG_OPTION_VOLATILE;
    const parent = create(registry, key, 'Session', { options });
    expect(createStatus(registry, parent, 'Child')).toBe(Status.ERROR_CHILD_MUST_BE_VOLATILE);
    expect(createStatus(registry, parent, 'Child', { options })).toBe(0);
  });

  test('a symbolic link is followed unless it is opened as a link, and a loop ends', () => {
    const { registry, api, key } = withApp();
    registry.setValue('HKLM\\SOFTWARE\\Target', 'v', 1);
    const link = create(registry, key, 'Link', { options: KeyOption.REG_OPTION_CREATE_LINK });
    const pointAt = (path) =>
      api.RegSetValueExW(link, 'SymbolicLinkValue', 0, ValueType.REG_LINK, wide(path), path.length * 2);
    pointAt('\\Registry\\Machine\\Software\\Target');
    expect(registry.getValue(open(registry, key, 'Link'), 'v')).toBe(1);
    const itself = opened((result) =>
      api.RegOpenKeyExW(key, 'Link', KeyOption.REG_OPTION_OPEN_LINK, Right.KEY_READ, result),
    );
    expect(registry.valueNames(itself)).toEqual(['SymbolicLinkValue']);
    pointAt(`\\Registry\\User\\${registry.subkeyNames(HKU)[1]}\\Software\\App\\Link`);
    expect(api.RegOpenKeyW(key, 'Link', handleCell())).toBe(Status.ERROR_FILE_NOT_FOUND);
  });
});

describe('rights', () => {
  const CALLS = [
    ['RegQueryValueExW', Right.KEY_QUERY_VALUE, ['v', null, null, null, null]],
    ['RegEnumValueW', Right.KEY_QUERY_VALUE, [0, Buffer.alloc(20), cell(10), null, null, null, null]],
    ['RegEnumKeyW', Right.KEY_ENUMERATE_SUB_KEYS, [0, Buffer.alloc(20), 10]],
    ['RegQueryInfoKeyW', Right.KEY_QUERY_VALUE, Array(11).fill(null)],
    ['RegSetValueExW', Right.KEY_SET_VALUE, ['v', 0, 0, null, 0]],
    ['RegDeleteValueW', Right.KEY_SET_VALUE, ['v']],
    ['RegDeleteTreeW', Right.DELETE | Right.KEY_ENUMERATE_SUB_KEYS | Right.KEY_QUERY_VALUE, ['Sub']],
  ];

  test.each(CALLS)('%s needs its right and no other', (name, rights, args) => {
    const { registry, key } = withApp({ v: 1, Sub: {} });
    expect(registry.call(name, [open(registry, key, '', Right.KEY_ALL_ACCESS & ~rights), ...args])).toBe(5);
    expect(registry.call(name, [open(registry, key, '', rights), ...args])).toBe(0);
  });

  test.each(CALLS)('%s fails on a key that was deleted, even if its path exists again', (name, _, args) => {
    const { registry, key } = withApp({ v: 1, Sub: {} });
    registry.deleteKey('HKCU\\Software');
    registry.createKey(APP);
    expect(registry.call(name, [key, ...args])).toBe(Status.ERROR_KEY_DELETED);
  });

  test('without elevation, the machine is read-only', () => {
    const registry = new Registry({ 'HKLM\\SOFTWARE\\App': { Sub: {} } }, { elevated: false });
    const { api } = registry;
    const most = open(registry, HKLM, 'SOFTWARE\\App', Right.MAXIMUM_ALLOWED);
    expect(registry.handleInfo(most).rights).toBe(Right.KEY_READ);
    expect([
      api.RegOpenKeyExW(HKLM, 'SOFTWARE\\App', 0, Right.KEY_WRITE, handleCell()),
      createStatus(registry, most, 'New', { mask: Right.KEY_READ }),
      api.RegSetValueExW(HKLM, 'v', 0, 0, null, 0),
      api.RegDeleteKeyW(most, 'Sub'),
      api.SHDeleteKeyW(most, 'Sub'),
    ]).toEqual([5, 5, 5, 5, 5]);
    expect(createStatus(registry, HKCU, 'Software\\App')).toBe(0);
  });
});

describe('deleting, copying and renaming', () => {
  test('RegDeleteKey takes only a leaf, and with an empty name the key itself', () => {
    const { registry, api, key } = withApp({ Sub: { v: 1 } });
    expect([api.RegDeleteKeyW(key, ''), api.RegDeleteKeyW(key, null)]).toEqual([5, 87]);
    expect([api.RegDeleteKeyW(key, 'sub'), api.RegDeleteKeyW(key, '')]).toEqual([0, 0]);
    expect(registry.handleInfo(key).deleted).toBe(true);
  });

  test('RegDeleteTree without a name empties the key and keeps it', () => {
    const { registry, api, key } = withApp({ v: 1, Sub: { Deep: {} } });
    expect(api.RegDeleteTreeW(key, null)).toBe(0);
    expect([registry.hasKey(APP), registry.subkeyNames(APP), registry.valueNames(APP)]).toEqual([true, [], []]);
    expect(api.RegDeleteTreeW(HKLM, 'SOFTWARE')).toBe(Status.ERROR_ACCESS_DENIED);
  });

  test('a key can be copied into its own subkey', () => {
    const { registry, api, key } = withApp({ v: 1, Sub: {} });
    expect(api.RegCopyTreeW(key, null, open(registry, key, 'Sub'))).toBe(0);
    expect(registry.getValue(`${APP}\\Sub`, 'v')).toBe(1);
    expect(registry.subkeyNames(`${APP}\\Sub\\Sub`)).toEqual([]);
  });

  test('a renamed key keeps its handles and moves in the order', () => {
    const { registry, api, key } = withApp({ a: { v: 1 }, b: {}, _c: {} });
    const subkeys = () =>
      namesFrom((index, name, size) => api.RegEnumKeyExW(key, index, name, size, null, null, null, null));
    const held = open(registry, key, 'a');
    expect(subkeys()).toEqual(['a', 'b', '_c']);
    expect([api.RegRenameKey(key, 'a', 'B'), api.RegRenameKey(key, 'a', 'z')]).toEqual([5, 0]);
    expect(subkeys()).toEqual(['b', 'z', '_c']);
    expect(registry.handleInfo(held).path).toBe('HKEY_CURRENT_USER\\Software\\App\\z');
  });
});

describe('hives', () => {
  test('a saved key loses what is volatile, and a loaded one keeps its changes', () => {
    const { registry, api, key } = withApp({ v: 1, Kept: {} });
    create(registry, key, 'Lost', { options: KeyOption.REG_OPTION_VOLATILE });
    expect([api.RegSaveKeyW(key, 'C:\\app.hiv', null), api.RegSaveKeyExW(key, 'c:/APP.hiv', null, 2)]).toEqual([
      0, 183,
    ]);
    expect([api.RegLoadKeyW(HKCU, 'M', 'C:\\app.hiv'), api.RegLoadKeyW(HKU, 'M', 'C:\\none')]).toEqual([87, 2]);
    expect([api.RegLoadKeyW(HKU, 'M', 'C:\\app.hiv'), api.RegLoadKeyW(HKU, 'N', 'C:\\app.hiv')]).toEqual([0, 32]);
    expect(registry.subkeyNames('HKU\\M')).toEqual(['Kept']);

    registry.setValue('HKU\\M', 'v', 2);
    const inside = open(registry, HKU, 'M\\Kept');
    expect([api.RegUnLoadKeyW(HKU, 'M'), api.RegCloseKey(inside), api.RegUnLoadKeyW(HKU, 'M')]).toEqual([5, 0, 0]);
    expect(api.RegRestoreKeyW(key, 'C:\\app.hiv', 0)).toBe(0);
    expect([registry.hasKey('HKU\\M'), registry.getValue(APP, 'v'), registry.subkeyNames(APP)]).toEqual([
      false,
      2,
      ['Kept'],
    ]);
  });

  test("an application's hive persists, and needs no privilege", () => {
    const { registry, api, key } = withApp({}, { elevated: false });
    const load = () => opened((result) => api.RegLoadAppKeyW('C:\\app.dat', result, Right.KEY_ALL_ACCESS, 0, 0));
    const first = load();
    expect([api.RegSetValueW(first, 'Sub', ValueType.REG_SZ, 'kept', 0), api.RegCloseKey(first)]).toEqual([0, 0]);
    expect(registry.getValue([load(), 'Sub'], '')).toBe('kept');
    expect(api.RegSaveKeyW(key, 'C:\\app.hiv', null)).toBe(Status.ERROR_PRIVILEGE_NOT_HELD);
  });
});
