import koffi from 'koffi';

const HKEY_CURRENT_USER = 0x80000001;
const KEY_READ = 0x20019;

const advapi32 = koffi.load('advapi32.dll');
const RegOpenKeyExW = advapi32.func('long RegOpenKeyExW(void *, str16, uint32, uint32, _Out_ void **)');
const RegQueryValueExW = advapi32.func(
  'long RegQueryValueExW(void *, str16, void *, void *, void *, _Inout_ uint32 *)',
);
const RegCloseKey = advapi32.func('long RegCloseKey(void *)');

const text = (data, bytes) => data.toString('utf16le', 0, bytes).replace(/\0+$/, '');

export function readProduct() {
  const key = [null];
  if (RegOpenKeyExW(HKEY_CURRENT_USER, 'Software\\Acme\\Studio', 0, KEY_READ, key) !== 0) return null;
  try {
    const data = Buffer.alloc(512);
    const size = [data.length];
    if (RegQueryValueExW(key[0], 'Vendor', null, null, data, size) !== 0) return null;
    const vendor = text(data, size[0]);
    // The bug: `size` now holds the length of the vendor's name, so a longer title cannot be read.
    if (RegQueryValueExW(key[0], 'Title', null, null, data, size) !== 0) return null;
    return { vendor, title: text(data, size[0]) };
  } finally {
    RegCloseKey(key[0]);
  }
}
