import { expect, test } from 'vitest';
import { ADVAPI32 } from '../../win32/advapi32.js';
import { SIZED_BUFFERS } from '../../win32/api.js';
import { findFunction, mentionsNativeName, NATIVE_FUNCTIONS } from '../../win32/functions.js';

const WINREG_H = `CloseKey ConnectRegistry ConnectRegistryEx CopyTree CreateKey CreateKeyEx CreateKeyTransacted DeleteKey
  DeleteKeyEx DeleteKeyTransacted DeleteKeyValue DeleteTree DeleteValue DisablePredefinedCache DisablePredefinedCacheEx
  DisableReflectionKey EnableReflectionKey EnumKey EnumKeyEx EnumValue FlushKey GetKeySecurity GetValue LoadAppKey LoadKey
  LoadMUIString NotifyChangeKeyValue OpenCurrentUser OpenKey OpenKeyEx OpenKeyTransacted OpenUserClassesRoot
  OverridePredefKey QueryInfoKey QueryMultipleValues QueryReflectionKey QueryValue QueryValueEx RenameKey ReplaceKey
  RestoreKey SaveKey SaveKeyEx SetKeySecurity SetKeyValue SetValue SetValueEx UnLoadKey`;

const namesWhere = (holds) => NATIVE_FUNCTIONS.filter(holds).map(({ name }) => name);

test('every Reg function of winreg.h has a row', () => {
  expect(Object.keys(ADVAPI32).sort()).toEqual(WINREG_H.split(/\s+/).map((name) => `Reg${name}`));
});

test('a suffix gives the width of a function that comes as A and W', () => {
  const widths = ['RegOpenKeyExA', 'RegOpenKeyExW', 'RegOpenKeyEx'].map((name) => findFunction(name).width);
  expect(widths).toEqual([1, 2, undefined]);
  expect(findFunction('RegCloseKeyW')).toBeUndefined();
});

test('the gate lets every function through', () => {
  expect(namesWhere(({ name }) => !mentionsNativeName(`status = ${name}(key);`))).toEqual([]);
});

test('every size has its buffer, and every open gives a key', () => {
  const has = ({ parameters }, role) => parameters.some((each) => each.role === role);
  const lacksBuffer = (api) => SIZED_BUFFERS.some(({ buffer, size }) => has(api, size) && !has(api, buffer));
  expect(namesWhere(lacksBuffer)).toEqual([]);
  expect(namesWhere((api) => api.operation === 'open' && !has(api, 'newKey') && api.returns !== 'key')).toEqual([]);
});
