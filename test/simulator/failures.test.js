// What the tests of Wine and ReactOS assert of Windows in these corners.
import { expect, test } from 'vitest';
import { GetValueFlag, Right, ValueType } from '../../simulator/registry/index.js';
import { cell, HKCU, HKU, open, withApp } from './support.js';

test('RegGetValueA probes a string of no bytes as its terminator alone', () => {
  const { api, key } = withApp({ v: { type: 'REG_SZ', data: Buffer.of() } });
  const size = cell(0);
  expect([api.RegGetValueA(key, null, 'v', GetValueFlag.RRF_RT_REG_SZ, null, null, size), size[0]]).toEqual([0, 1]);
});

test('a hive of the system cannot be unloaded', () => {
  expect(withApp().api.RegUnLoadKeyW(HKU, '.Default')).toBe(5);
});

test('NULL is an invalid parameter or an invalid handle', () => {
  const { RegRenameKey, SHRegCloseUSKey } = withApp().api;
  expect([RegRenameKey(null, null, null), SHRegCloseUSKey(null)]).toEqual([87, 87]);
  expect([RegRenameKey(null, null, 'new'), RegRenameKey(null, 'old', null)]).toEqual([6, 6]);
});

test.each([
  [-4, ValueType.REG_NONE, 0],
  [null, 666, 666],
])('RegQueryValueExW on the handle %s leaves type %i and size %i', (handle, ...expected) => {
  const [type, size] = [cell(666), cell(666)];
  expect(withApp().api.RegQueryValueExW(handle, 'v', null, type, null, size)).toBe(6);
  expect([type[0], size[0]]).toEqual(expected);
});

test('a RegQueryInfoKey that is denied gives a descriptor size of 0', () => {
  const { registry, api } = withApp();
  const [key, size] = [open(registry, HKCU, 'Software', Right.READ_CONTROL), cell()];
  expect([api.RegQueryInfoKeyW(key, ...Array(9).fill(null), size, null), size[0]]).toEqual([5, 0]);
});
