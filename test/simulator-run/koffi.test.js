import { promisify, inspect } from 'node:util';
import { beforeEach, describe, expect, test } from 'vitest';
import { simulate } from '../../simulator/index.ts';
import { ACME, declare, HKCU, KEY_READ, KOFFIS, rulesOf, textOf } from './support.js';

const elsewhere = process.platform !== 'win32';

describe.each(KOFFIS)('%s', (_, koffi) => {
  const { lib, open, close, query, openKey } = declare(koffi);
  let simulation;
  let key;
  beforeEach(() => {
    simulation = simulate({ seed: { [ACME]: { Name: 'Zoë', Count: 7, Child: {} } } });
    key = open(0xf003f);
  });
  const faults = () => rulesOf(simulation).filter((rule) => rule !== 'no-leaked-key');

  describe('declarations', () => {
    const cell = koffi.inout(koffi.pointer('uint32'));
    const classic = ['intptr_t', 'str16', 'void *', 'void *', 'void *', cell];
    const prototype = (size, name = 'str16') => `(intptr_t, ${name}, void *, void *, void *, _Inout_ ${size} *)`;
    koffi.alias('DWORD', 'unsigned long');
    koffi.alias('LPCWSTR', 'const wchar_t *');

    test.each([
      ['a prototype', () => lib.func(`int RegQueryValueExW${prototype('uint32')}`)],
      ['with a convention', () => lib.func(`long __stdcall\n RegQueryValueExW ${prototype('uint32')};`)],
      ['with Windows sizes', () => lib.func(`long RegQueryValueExW${prototype('unsigned long', 'const wchar_t *')}`)],
      ['with aliases', () => lib.func(`DWORD RegQueryValueExW${prototype('DWORD', 'LPCWSTR')}`)],
      ['classic', () => lib.func('RegQueryValueExW', 'long', classic)],
      ['classic with a convention', () => lib.func('__stdcall', 'RegQueryValueExW', koffi.types.long, classic)],
      ['lib.stdcall', () => lib.stdcall('RegQueryValueExW', 'long', classic)],
      ['from kernel32', () => koffi.load('kernel32').func('RegQueryValueExW', 'long', classic)],
      [
        'by full path',
        () => koffi.load('C:\\Windows\\System32\\ADVAPI32.DLL').func('RegQueryValueExW', 'long', classic),
      ],
      [
        'through a symbol',
        () => koffi.decode(lib.symbol('RegQueryValueExW', 'void *'), koffi.proto('Q', 'long', classic)),
      ],
    ])('%s', (_, declareQuery) => {
      const [data, size] = [Buffer.alloc(64), [64]];
      expect(declareQuery()(key, 'Name', null, null, data, size)).toBe(0);
      expect([textOf(data, size[0]), size[0]]).toEqual(['Zoë', 8]);
    });

    test('long and wchar_t have their Windows sizes in every type function', () => {
      expect(['long', 'DWORD', 'wchar_t', 'unsigned long long'].map((type) => koffi.sizeof(type))).toEqual([
        4, 4, 2, 8,
      ]);
      expect(koffi.sizeof(koffi.struct({ low: 'ulong', high: [4, 'long'], name: 'wchar_t [4]' }))).toBe(16);
      expect(koffi.decode(Buffer.from('hi\0', 'utf16le'), 'wchar_t', 3)).toBe('hi');
      const text = Buffer.alloc(10);
      koffi.encode(text, 'wchar_t [5]', 'long');
      expect(textOf(text)).toBe('long');
    });

    test('a name that the DLL does not export fails as it does on Windows', () => {
      expect(() => lib.func('long RegDeleteKey(intptr_t, str16)')).toThrow("Cannot find function 'RegDeleteKey'");
      expect(() => lib.func('long SHDeleteKeyW(intptr_t, str16)')).toThrow("Cannot find function 'SHDeleteKeyW'");
    });

    test('too few parameters are refused before anything is read from them', () => {
      const short = lib.func('long RegQueryValueExW(intptr_t, str16)');
      expect(() => short(key, 'Name')).toThrow('RegQueryValueExW takes 6 arguments, but is declared with 2.');
    });

    test.each([
      ['advapi32', 'RegGetKeySecurity', 'intptr_t, uint32, void *, void *'],
      ['ntdll', 'NtOpenKey', 'void *, uint32, void *, void *'],
    ])('%s %s can be declared, and throws when called', (dll, name, parameters) => {
      const declared = koffi.load(dll).func(`long ${name}(${parameters})`);
      expect(() => declared(0, 0, null, null)).toThrow(`${name} is not simulated`);
    });

    test.runIf(process.platform === 'linux')('other libraries are real, with their own long', () => {
      const labs = koffi.load(null).func('long labs(long)');
      expect(labs(-(2 ** 40))).toBe(2 ** 40);
      expect(() => koffi.load('libmissing.so')).toThrow('Failed to load');
    });

    test.runIf(elsewhere)('GetLastError answers, and other functions of the system DLLs throw', () => {
      const kernel32 = koffi.load('kernel32.dll');
      expect(kernel32.func('uint32 GetLastError()')()).toBe(0);
      expect(kernel32.func('uint32 GetTickCount()')).toThrow('GetTickCount is not simulated');
    });
  });

  describe('marshalling', () => {
    const queryWith = (data, size) =>
      lib.func(`long RegQueryValueExW(intptr_t, str16, void *, void *, ${data}, ${size})`);

    test("is koffi's own", () => {
      expect(() => query(key, 'Name', null, null, null, 'text')).toThrow('Unexpected String value');
      expect(() => query(key)).toThrow('Expected 6 arguments, got 1');
    });

    test('an unmarked array is not copied back', () => {
      const size = [64];
      queryWith('void *', 'uint32 *')(key, 'Name', null, null, Buffer.alloc(64), size);
      expect(size).toEqual([64]);
    });

    test('an _Out_ size is zeroed, and the declaration is blamed', () => {
      expect(queryWith('void *', '_Out_ uint32 *')(key, 'Name', null, null, Buffer.alloc(64), [64])).toBe(234);
      expect(faults()).toEqual(['valid-binding']);
    });

    test('arrays, strings in arrays, casts and structs take data', () => {
      const [number, text, cast, size, struct] = [[0], ['\0'.repeat(9)], [0], [4], {}];
      const Pair = koffi.struct('Pair', { low: 'uint16', high: 'uint16' });
      queryWith('_Out_ uint32 *', '_Inout_ uint32 *')(key, 'Count', null, null, number, [4]);
      queryWith('_Out_ char16_t *', '_Inout_ uint32 *')(key, 'Name', null, null, text, [20]);
      queryWith('_Out_ void *', '_Inout_ void *')(
        key,
        'Count',
        null,
        null,
        koffi.as(cast, 'int *'),
        koffi.as(size, 'int *'),
      );
      queryWith('_Out_ void *', '_Inout_ uint32 *')(
        key,
        'Count',
        null,
        null,
        koffi.as(struct, koffi.pointer(Pair)),
        [4],
      );
      expect([number, text, cast, struct]).toEqual([[7], ['Zoë'], [7], { low: 7, high: 0 }]);
      expect(faults()).toEqual([]);
    });

    test('a union takes data', () => {
      const Either = koffi.union('Either', { number: 'uint32', bytes: 'uint8 [4]' });
      const either = new koffi.Union(Either);
      expect(queryWith('_Out_ Either *', '_Inout_ uint32 *')(key, 'Count', null, null, either, [4])).toBe(0);
      expect(either.number).toBe(7);
    });

    test('koffi.alloc and koffi.address keep their bounds', () => {
      const data = koffi.alloc('uint8', 8);
      expect(query(key, 'Name', null, null, data, [8])).toBe(0);
      expect(koffi.decode(data, 'char16_t', 4)).toBe('Zoë');
      const buffer = Buffer.alloc(8);
      expect(query(key, 'Name', null, null, koffi.address(buffer), [8])).toBe(0);
      expect(textOf(buffer)).toBe('Zoë');
      expect(faults()).toEqual([]);
      expect(query(key, 'Name', null, null, data, [9])).toBe(998);
      expect(query(key, 'Name', null, null, koffi.address(data) + 2n, [8])).toBe(998);
      expect(query(key, 'Name', null, null, koffi.address(buffer), [9])).toBe(998);
      koffi.free(data);
    });

    test.runIf(elsewhere)('memory from elsewhere is taken at its word', () => {
      const libc = koffi.load(null);
      const data = libc.func('void *malloc(size_t)')(32);
      expect(query(key, 'Name', null, null, data, [32])).toBe(0);
      expect(koffi.decode(data, 'char16_t', -1)).toBe('Zoë');
      libc.func('void free(void *)')(data);
    });

    test('a size in place of its address does not crash', () => {
      expect(query(key, 'Name', null, null, Buffer.alloc(64), 64)).toBe(998);
      expect(simulation.findings[0].message).toContain('lpcbData must be the address');
    });

    test('a 32-bit handle cell is filled no further than its end', () => {
      const cells = new Uint32Array([0, 0xdeadbeef]);
      expect(openKey(HKCU, 'Software', 0, KEY_READ, cells.subarray(0, 1))).toBe(0);
      expect([close(cells[0]), cells[1]]).toEqual([0, 0xdeadbeef]);
      expect(faults()).toEqual(['valid-binding']);
    });

    test('A functions take bytes, and UTF-8 given to a W function names nothing', () => {
      const narrow = lib.func(
        'long RegQueryValueExA(intptr_t, const char *, void *, void *, void *, _Inout_ uint32 *)',
      );
      const data = Buffer.alloc(4);
      expect(narrow(key, 'Name', null, null, data, [4])).toBe(0);
      expect(data.toString('latin1')).toBe('Zoë\0');
      const wrong = lib.func('long RegQueryValueExW(intptr_t, str, void *, void *, void *, void *)');
      expect(wrong(key, 'Name', null, null, null, null)).toBe(2);
    });

    test('a string is written as data', () => {
      const set = lib.func('long RegSetValueExW(intptr_t, str16, uint32, uint32, str16, uint32)');
      expect([set(key, 'New', 0, 1, 'abc', 8), set(key, 'Other', 0, 1, 'abc', 10)]).toEqual([0, 998]);
      expect(simulation.registry.valueNames(ACME)).toEqual(['Name', 'Count', 'New']);
      expect(simulation.registry.getValue(ACME, 'New')).toBe('abc');
    });

    test('RegQueryMultipleValues fills in its structs', () => {
      koffi.struct('VALENTW', { name: 'str16', length: 'uint32', data: 'uintptr_t', type: 'uint32' });
      const multiple = lib.func(
        'long RegQueryMultipleValuesW(intptr_t, _Inout_ VALENTW *, uint32, void *, _Inout_ uint32 *)',
      );
      const list = ['Name', 'Count'].map((name) => ({ name, length: 0, data: 0, type: 0 }));
      const data = Buffer.alloc(64);
      expect(multiple(key, list, 2, data, [64])).toBe(0);
      expect(list).toMatchObject([
        { length: 8, type: 1 },
        { length: 4, type: 4 },
      ]);
      expect(data.readUInt32LE(Number(BigInt(list[1].data) - koffi.address(data)))).toBe(7);
    });

    test('a watched size is still an ordinary array to the program', () => {
      const size = [64];
      query(key, 'Name', null, null, Buffer.alloc(64), size);
      expect([inspect(size), JSON.stringify(size), structuredClone(size)]).toEqual(['[ 8 ]', '[8]', [8]]);
      expect(size).toStrictEqual([8]);
    });
  });

  describe('.async', () => {
    test('calls back later, and fills arrays only then', async () => {
      const [data, size] = [Buffer.alloc(64), [64]];
      const pending = promisify(query.async)(key, 'Name', null, null, data, size);
      expect(size).toEqual([64]);
      expect(await pending).toBe(0);
      expect(textOf(data, size[0])).toBe('Zoë');
      await promisify(query.async)(key, 'Count', null, null, data, size);
      expect(simulation.findings[0]).toMatchObject({ rule: 'no-stale-size', file: import.meta.filename });
    });

    test('hands errors to the callback', async () => {
      await expect(promisify(query.async)(key, 'Name', null, null, null, 'text')).rejects.toThrow('Unexpected String');
      expect(() => close.async(key, 'not a function')).toThrow('Expected callback function');
    });
  });

  describe('notifications', () => {
    const kernel32 = koffi.load('kernel32.dll');
    const notify = lib.func('long RegNotifyChangeKeyValue(intptr_t, bool, uint32, void *, bool)');
    const createEvent = kernel32.func('void *CreateEventW(void *, bool, bool, str16)');
    const wait = kernel32.func('uint32 WaitForSingleObject(void *, uint32)');
    const waitForAny = kernel32.func('uint32 WaitForMultipleObjects(uint32, void **, bool, uint32)');
    const closeHandle = kernel32.func('bool CloseHandle(void *)');
    const change = () => simulation.registry.setValue(ACME, 'Count', 8);

    test('signal an event', async () => {
      const [other, event] = [createEvent(null, false, false, null), createEvent(null, true, false, null)];
      expect([notify(key, false, 4, event, true), wait(event, 0), wait(event, 60_000)]).toEqual([0, 258, 258]);
      expect(await promisify(wait.async)(event, 1)).toBe(258);
      const pending = promisify(wait.async)(event, 0xffffffff);
      change();
      expect(await pending).toBe(0);
      expect([waitForAny(2, [other, event], false, 0), waitForAny(2, [other, event], true, 0)]).toEqual([1, 258]);
      expect(closeHandle(event)).toBe(true);
    });

    test('a wait without end throws, unless onBlock ends it', () => {
      const event = createEvent(null, false, false, null);
      notify(key, false, 4, event, true);
      expect(() => wait(event, 0xffffffff)).toThrow('would never end');
      simulation.registry.onBlock = change;
      expect(wait(event, 0xffffffff)).toBe(0);
    });

    test('a blocking notification waits in the background with .async', async () => {
      const pending = promisify(notify.async)(key, false, 4, null, false);
      const early = new Promise((resolve) => setTimeout(resolve, 5, 'still waiting'));
      expect(await Promise.race([pending, early])).toBe('still waiting');
      change();
      expect(await pending).toBe(0);
    });

    test('CloseHandle on a key is one finding', () => {
      expect(closeHandle(BigInt(key))).toBe(false);
      expect(rulesOf(simulation)).toEqual(['no-closed-key']);
    });
  });
});
