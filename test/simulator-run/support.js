import { createRequire } from 'node:module';
import '../../simulator/index.ts';

const require = createRequire(import.meta.url);

export const KOFFIS = [
  ['koffi 3', require('koffi')],
  ['koffi 2', require('koffi2')],
];

export const HKCU = 0x80000001;
export const KEY_READ = 0x20019;
export const ACME = 'HKCU\\Software\\Acme';

/** The usual declarations, with `open` to get HKCU\Software\Acme. */
export function declare(koffi) {
  const lib = koffi.load('advapi32.dll');
  const api = {
    openKey: lib.func('long RegOpenKeyExW(intptr_t, str16, uint32, uint32, _Out_ intptr_t *)'),
    query: lib.func('long RegQueryValueExW(intptr_t, str16, void *, _Out_ uint32 *, void *, _Inout_ uint32 *)'),
    getValue: lib.func('long RegGetValueW(intptr_t, str16, str16, uint32, _Out_ uint32 *, void *, _Inout_ uint32 *)'),
    set: lib.func('long RegSetValueExW(intptr_t, str16, uint32, uint32, void *, uint32)'),
    enumKey: lib.func('long RegEnumKeyExW(intptr_t, uint32, void *, _Inout_ uint32 *, void *, void *, void *, void *)'),
    enumValue: lib.func(
      'long RegEnumValueW(intptr_t, uint32, void *, _Inout_ uint32 *, void *, void *, void *, _Inout_ uint32 *)',
    ),
    info: lib.func(
      'long RegQueryInfoKeyW(intptr_t, void *, void *, void *, void *, _Out_ uint32 *, void *, void *, void *, _Out_ uint32 *, void *, void *)',
    ),
    close: lib.func('long RegCloseKey(intptr_t)'),
  };
  function open(access = KEY_READ, path = 'Software\\Acme') {
    const key = [0];
    return api.openKey(HKCU, path, 0, access, key) === 0 ? key[0] : null;
  }
  return { ...api, lib, open };
}

/** The number of the line on which it is called. */
export function thisLine() {
  return Number(/:(\d+):\d+\)?$/.exec(new Error().stack.split('\n')[2])[1]);
}

export const rulesOf = ({ findings }) => findings.map(({ rule }) => rule);
export const textOf = (buffer, bytes) => buffer.toString('utf16le', 0, bytes).replace(/\0+$/, '');
