/** Defines `open()`, `read(key, name)` and `close(key)` on one line, given `load`. */
export const BINDINGS = `const lib = load('advapi32.dll');
  const openKey = lib.func('long RegOpenKeyExW(intptr_t, str16, uint32, uint32, _Out_ intptr_t *)');
  const query = lib.func('long RegQueryValueExW(intptr_t, str16, void *, void *, void *, _Inout_ uint32 *)');
  const close = lib.func('long RegCloseKey(intptr_t)');
  const open = (key = [0]) => (openKey(0x80000001, 'Software\\\\Acme', 0, 0x2001f, key), key[0]);
  const read = (key, name, data = Buffer.alloc(64), size = [64]) =>
    query(key, name, null, null, data, size) || data.toString('utf16le', 0, size[0] - 2);`.replaceAll('\n', '');
