import koffi from 'koffi';

const advapi32 = koffi.load('advapi32.dll');

export const RegQueryValueExW = advapi32.func(
  'long RegQueryValueExW(void *key, str16 name, void *reserved, void *type, void *data, _Inout_ uint32 *size)',
);
