import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  expandVariables,
  programName,
  quoteArgument,
  shellLineIn,
  splitCommandLine,
  splitShellLine,
} from '../../win32/commands/command-line.js';
import { parseKeyPath, parseReg } from '../../win32/commands/reg.js';

const r = String.raw;
const words = (line) => splitCommandLine(line).map(({ text }) => text);

test.each([
  [r`reg "a b" c`, ['reg', 'a b', 'c']],
  [r`reg a\\\b d"e f"g ""`, ['reg', r`a\\\b`, 'de fg', '']],
  [r`reg a\\\"b c`, ['reg', r`a\"b`, 'c']],
  [r`reg a\\\\"b c" d`, ['reg', r`a\\b c`, 'd']],
  [r`reg "a""b" c`, ['reg', 'a"b', 'c']],
  [r`"C:\My Tools\"reg x`, [r`C:\My Tools\reg`, 'x']],
])('splits the command line %s', (line, expected) => {
  expect(words(line)).toEqual(expected);
});

test('a word knows which of its characters had no quotes', () => {
  expect(splitCommandLine('reg ""C:\\Acme" --tray"')[1]).toMatchObject({ text: 'C:\\Acme --tray', bare: 'C:\\Acme' });
});

test('a quoted argument is read back unchanged', () => {
  const argument = fc.string({ unit: fc.constantFrom('a', ' ', '"', '\\') });
  fc.assert(
    fc.property(fc.array(argument), (given) => {
      expect(words(['reg', ...given.map(quoteArgument)].join(' ')).slice(1)).toEqual(given);
    }),
  );
});

test('splits a shell line at connectors outside quotes', () => {
  expect(splitShellLine('@chcp 65001>nul && reg query "A&B" ^& 2>&1 | find "x"')).toEqual([
    { line: 'chcp 65001', redirections: [{ stream: 1, operator: '>', target: 'nul' }] },
    { connector: '&&', line: 'reg query "A&B" &', redirections: [{ stream: 2, operator: '>', target: '&1' }] },
    { connector: '|', line: 'find "x"', redirections: [] },
  ]);
});

test('expands the variables that are set', () => {
  expect(expandVariables('%1 %A%;%B%;%A% 5%', (name) => ({ A: 'a' })[name])).toBe('%1 a;%B%;a 5%');
});

test('finds the line that cmd.exe is asked to run', () => {
  expect(shellLineIn('cmd.exe /d /s /c "reg query "A B""')).toBe('reg query "A B"');
  expect(shellLineIn(r`cmd /C "C:\A B\reg.exe" query`)).toBe(r`"C:\A B\reg.exe" query`);
  expect(shellLineIn('cmd /d')).toBeUndefined();
  expect(programName(r`C:\Windows\System32\REG.EXE`)).toBe('reg');
});

test('reads the arguments of reg', () => {
  expect(parseReg(['ADD', 'HKCU\\A', '/V', 'N', '/d', '/f', '/reg:64', 'extra'])).toEqual({
    operation: 'add',
    operands: ['HKCU\\A'],
    switches: new Map([
      ['v', 'N'],
      ['d', '/f'],
      ['reg:64', true],
    ]),
    stray: ['extra'],
    view: 0x100,
  });
  expect(parseReg(['query', 'HKCU', '/v', 'N', '/ve']).stray).toEqual(['/ve']);
  expect(parseReg(['constructor'])).toBeUndefined();
  expect(parseKeyPath(r`\\pc\hklm\A\B`)).toEqual({ machine: 'pc', root: 0x80000002, subKey: r`A\B` });
  expect(parseKeyPath('HKCUSoftware')).toBeUndefined();
});
