/** Seeded command lines for reg.exe. None asks a question: Wine's reg.exe reads answers only from a console. */
import { quoteArgument } from '../../../win32/commands/command-line.js';
import { FILES } from './files.mjs';

const BASES = ['HKCU\\Software\\Sim', 'hkcu\\software\\SIM', 'HKEY_CURRENT_USER\\Software\\Sim', 'HKLM\\SOFTWARE\\Sim'];
const BELOW = ['', '', '', '\\A', '\\A', '\\a\\B', '\\Two Words', '\\Café', '\\text/plain', '\\A\\'];
const BAD_KEYS = [
  'HKCUSoftware',
  'Software\\Sim',
  '\\HKCU\\Software\\Sim',
  'HKCU:\\Software\\Sim',
  'HKCU/Software/Sim',
  '',
];
const NAMES = ['a', 'a', 'A', 'b', 'Two Words', 'é', 'x\\y', 'say "hi"', '', '/f'];
const TEXTS = [
  '',
  'x',
  'two  words',
  ' lead',
  'C:\\dir\\',
  '"C:\\a b.exe" "%1"',
  '%TEMP%',
  'José',
  '日本',
  'a\\0b',
  '/f',
  'a&b^c',
];
const NUMBERS = [
  '0',
  '1',
  '0123',
  '0x1F',
  '0XdeadBEEF',
  '4294967295',
  '4294967296',
  '-1',
  '-0x1',
  '12z',
  '00x1',
  '1.5',
  '',
];
const DATA = {
  REG_SZ: TEXTS,
  reg_expand_sz: TEXTS,
  REG_NONE: TEXTS,
  REG_MULTI_SZ: [...TEXTS, 'a\\0b\\0', 'a\\0\\0b', '\\0a', '\\0', 'a#b', 'a#b#', 'a##b', '#'],
  REG_DWORD: NUMBERS,
  REG_DWORD_BIG_ENDIAN: NUMBERS,
  REG_DWORD_LITTLE_ENDIAN: NUMBERS,
  REG_QWORD: [...NUMBERS, '0xffffffffffffffff', '18446744073709551616'],
  REG_BINARY: ['', '00', 'DeAdBeEf', 'abc', '0x01', '01 02', '0123456789abcdef'.repeat(6)],
  REG_STRING: TEXTS,
};
const STRAYS = [['words'], ['/x'], ['/'], ['/v', 'b'], ['/ve'], ['/reg:16'], ['/reg:32', '/reg:64']];

/** The same seed always gives the same lines. Each is what follows the name of the program. */
export function drawCommands(seed, count) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 8) / 2 ** 24;
  };
  const pick = (list) => list[Math.floor(random() * list.length)];
  const maybe = (chance, group) => (random() < chance ? [group] : []);
  const key = () => (random() < 0.03 ? pick(BAD_KEYS) : pick(BASES) + pick(BELOW));
  const name = (names = NAMES) => (random() < 0.8 ? ['/v', pick(names)] : ['/ve']);

  function add(index) {
    const type = pick(Object.keys(DATA));
    const target = random() < 0.1 ? [['/v', `new${index}`]] : [...maybe(0.9, name()), ['/f']];
    const separator = maybe(type === 'REG_MULTI_SZ' ? 0.4 : 0.01, ['/s', pick(['#', '#', '#', '##', ''])]);
    return [
      ['add', key()],
      ...target,
      ...maybe(0.85, ['/t', type]),
      ...maybe(0.9, ['/d', pick(DATA[type])]),
      ...separator,
    ];
  }
  // After the /v of a query, /f begins a search, which Wine lacks.
  const query = () => [['query', key()], ...maybe(0.5, name(NAMES.slice(0, -1))), ...maybe(0.4, ['/s'])];
  const remove = () => [['delete', key()], ...maybe(0.8, random() < 0.8 ? name() : ['/va']), ['/f']];
  // Wine copies a key into its own subkey without end.
  const copy = () => [
    ['copy', pick(BASES) + pick(['\\A', '\\Café']), pick(BASES) + pick(['', '\\A', '\\Copy'])],
    ...maybe(0.6, ['/s']),
    ['/f'],
  ];
  const exportKey = () => [['export', key(), 'out.reg'], ['/y']];
  const importFile = () => [['import', pick([...Object.keys(FILES), 'missing.reg'])]];
  const operations = [...Array(9).fill(add), ...Array(6).fill(query), remove, remove, copy, exportKey, importFile];

  const respell = ([first, ...rest]) => {
    const cased = random() < 0.2 ? first.toUpperCase() : first;
    return [random() < 0.05 ? cased.replace(/^\//, '-') : cased, ...rest];
  };
  const quote = (word) => (random() < 0.2 && /^[^"\s]*[^"\s\\]$/.test(word) ? `"${word}"` : quoteArgument(word));
  return Array.from({ length: count }, (_, index) => {
    const [start, ...groups] = pick(operations)(index);
    groups.push(...maybe(0.15, [pick(['/reg:32', '/reg:64'])]), ...maybe(0.04, pick(STRAYS)));
    const shuffled = groups.map((group) => [random(), group]).sort(([a], [b]) => a - b);
    return [start, ...shuffled.map(([, group]) => group)].flatMap(respell).map(quote).join(' ');
  });
}
