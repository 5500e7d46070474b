/** Each encoding with a word that is hard for it. The second byte of 表 in Shift-JIS is a backslash. */
const utf16 = (text) => Buffer.from(text, 'utf16le');
const bytesOf = (table) => (text) => Buffer.from([...text].map((each) => table[each] ?? each).join(''), 'latin1');

export const ENCODINGS = {
  'UTF-8 with a BOM': { encoding: 'utf-8', word: 'é表😀', encode: (text) => Buffer.from(`\uFEFF${text}`) },
  'UTF-16 LE with a BOM': { encoding: 'utf-16le', word: 'é表😀', encode: (text) => utf16(`\uFEFF${text}`) },
  'UTF-16 BE with a BOM': { encoding: 'utf-16be', word: 'é表😀', encode: (text) => utf16(`\uFEFF${text}`).swap16() },
  'UTF-16 LE': { encoding: 'utf-16le', word: 'plain', encode: utf16 },
  'UTF-16 BE': { encoding: 'utf-16be', word: 'é表😀', encode: (text) => utf16(text).swap16() },
  'Windows-1252': { encoding: 'windows-1252', word: 'Größe €', encode: bytesOf({ '€': '\x80' }) },
  'Shift-JIS': {
    encoding: 'shift_jis',
    word: '一覧表',
    encode: bytesOf({ 一: '\x88\xEA', 覧: '\x97\x97', 表: '\x95\x5C' }),
  },
  Big5: { encoding: 'big5', word: '成功', encode: bytesOf({ 成: '\xA6\xA8', 功: '\xA5\x5C' }) },
  GBK: { encoding: 'gbk', word: '真誠', encode: bytesOf({ 真: '\xD5\xE6', 誠: '\xD5\x5C' }) },
};
