/** Version 0.1.0 wrote the `.reg` files in this folder from this seed, with `exportReg`. They must never be renewed. */
const wide = (text) => Buffer.from(text, 'utf16le');

export const SEED = {
  'HKCU\\Software\\Acme': {
    '': 'Café €',
    'Say "hi"': 'C:\\new\\01',
    Count: 42,
    Big: 2n ** 40n,
    List: ['a', 'b'],
    Blob: Buffer.alloc(40, 0xab),
    Path: { type: 'REG_EXPAND_SZ', data: '%SystemRoot%' },
    Lines: 'two\r\nlines',
    'name\nwith\0controls': 1,
    Empty: { type: 'REG_SZ', data: Buffer.of() },
    Odd: { type: 0x1234, data: Buffer.of(1) },
    'a[1];b': { '#': '#' },
  },
  'HKCU\\Software\\Classes\\.acme': { '': 'user' },
  'HKCR\\.acme\\shell': { '': 'open' },
  'HKCR\\CLSID\\{1}': { '': '64' },
  'HKLM\\SOFTWARE\\WOW6432Node\\Acme': { v: 32 },
  'HKLM\\SOFTWARE\\WOW6432Node\\Classes\\CLSID\\{1}': { '': '32' },
  'HKLM\\SOFTWARE\\Classes\\WOW6432Node\\TypeLib\\{2}': { '': 'library' },
  'HKLM\\SYSTEM\\CurrentControlSet\\Services\\Acme': { Start: 2 },
  'HKLM\\SYSTEM\\ControlSet001\\Services\\Old': { Start: 4 },
  'HKU\\S-1-5-21-0-0-0-1000_Classes\\.old': { '': 'old' },
  'HKCC\\Software\\Fonts': { LogPixels: 96 },
};

/** Only the export in UTF-16 has these too, since only that format gives back every byte. */
export const MALFORMED = {
  'HKCU\\Software\\Malformed': {
    Text: { type: 'REG_SZ', data: wide('ab') },
    List: { type: 'REG_MULTI_SZ', data: wide('a\0b') },
    Half: { type: 'REG_EXPAND_SZ', data: Buffer.of(0x61, 0, 0x62) },
  },
};
