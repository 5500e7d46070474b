// The functions of Windows that registry code calls beside the registry's own.
import { promisify } from 'node:util';
import { beforeEach, describe, expect, test } from 'vitest';
import { explore, simulate } from '../../simulator/index.ts';
import { declare, KOFFIS, textOf } from './support.js';

describe.each(KOFFIS)('%s', (_, koffi) => {
  const kernel32 = koffi.load('kernel32.dll');
  const getLastError = kernel32.func('uint32 GetLastError()');
  let simulation;
  beforeEach(() => {
    simulation = simulate({ environment: { NAME: 'Zoë' } });
  });

  test('ExpandEnvironmentStrings uses the simulated variables, and says how much room it needs', () => {
    const expand = kernel32.func('uint32 ExpandEnvironmentStringsW(str16, void *, uint32)');
    const narrow = kernel32.func('uint32 ExpandEnvironmentStringsA(str, void *, uint32)');
    const buffer = Buffer.alloc(32);
    expect([expand('%name% %NONE%', null, 0), expand('%name% %NONE%', buffer, 10), textOf(buffer)]).toEqual([
      11,
      11,
      '',
    ]);
    expect([expand('%name% %NONE%', buffer, 11), textOf(buffer)]).toEqual([11, 'Zoë %NONE%']);
    expect([narrow('%NAME%', null, 0), narrow('%NAME%', buffer, 5), buffer.toString('latin1', 0, 4)]).toEqual([
      5,
      4,
      'Zoë\0',
    ]);
    expect(() => expand('%NAME%', Buffer.alloc(4), 4)).toThrow('The buffer holds 4 bytes, but the call would write 8.');
  });

  test('CreateEventEx takes its flags', () => {
    const create = kernel32.func('void *CreateEventExW(void *, str16, uint32, uint32)');
    const wait = kernel32.func('uint32 WaitForSingleObject(void *, uint32)');
    const waitTwice = (event) => [wait(event, 0), wait(event, 0)];
    expect([0, 2, 3].map((flags) => waitTwice(create(null, null, flags, 0x1f0003)))).toEqual([
      [258, 258],
      [0, 258],
      [0, 0],
    ]);
  });

  describe.runIf(process.platform !== 'win32')('off Windows', () => {
    const format = kernel32.func('uint32 FormatMessageW(uint32, void *, uint32, uint32, void *, uint32, void *)');

    test('the last error is kept, and the registry leaves it alone', () => {
      kernel32.func('void SetLastError(uint32)')(42);
      declare(koffi).open();
      expect(getLastError()).toBe(42);
    });

    test('FormatMessage has the texts of the registry', () => {
      const buffer = Buffer.alloc(128);
      expect([format(0x1200, null, 5, 0, buffer, 64, null), textOf(buffer)]).toEqual([19, 'Access is denied.\r\n']);
      expect([format(0x1200, null, 5, 0, buffer, 19, null), getLastError()]).toEqual([0, 122]);
      expect([format(0x1200, null, 0xdead, 0, buffer, 64, null), getLastError()]).toEqual([0, 317]);
      const variadic = kernel32.func('uint32 FormatMessageA(uint32, void *, uint32, uint32, void *, uint32, ...)');
      const length = variadic(0x12ff, null, 0x800700ea, 0, buffer, 128, 'int', 0);
      expect(buffer.toString('latin1', 0, length)).toBe('More data is available. ');
    });

    test('FormatMessage allocates, and LocalFree frees', () => {
      const allocating = kernel32.func(
        'uint32 FormatMessageW(uint32, void *, uint32, uint32, _Out_ void **, uint32, void *)',
      );
      const text = [null];
      const length = allocating(0x1300, null, 5, 0, text, 0, null);
      expect(koffi.decode(text[0], 'char16_t', length)).toBe('Access is denied.\r\n');
      expect(kernel32.func('void *LocalFree(void *)')(text[0])).toBeNull();
    });

    test.each(['user32.dll', 'Shell32', 'C:\\Acme\\acme.DLL', 'winspool.drv'])(
      '%s loads, and refuses only a call',
      (name) => {
        const library = koffi.load(name);
        expect(library.symbol('Beep', 'void *')).toBeTruthy();
        expect(library.func('int Beep(int)')).toThrow('Beep is not simulated. To stand in for it');
      },
    );
  });

  describe('a supplied function', () => {
    const send = koffi.load('user32.dll').func('int SendNotifyMessageW(intptr_t, uint32, _Out_ int *, str16)');

    test('gets the arguments as they were passed, also through .async', async () => {
      simulation.supply({ SendNotifyMessageW: (window, message, cell, text) => (cell[0] = text.length) + message });
      const cell = [0];
      expect([send(0xffff, 26, cell, 'Environment'), cell]).toEqual([37, [11]]);
      expect(await promisify(send.async)(0xffff, 26, cell, '')).toBe(26);
    });

    test('replaces a companion, but not a function of the registry', () => {
      simulate({ functions: { GetLastError: () => 7 } });
      expect(getLastError()).toBe(7);
      expect(() => simulation.supply({ RegCloseKey: () => 0 })).toThrow('RegCloseKey is simulated');
    });

    test('serves explore too', async () => {
      simulation.supply({ SendNotifyMessageW: () => 1 });
      const { open, close } = declare(koffi);
      const result = await explore(() => close(open() ?? 0) + send(0xffff, 26, null, ''));
      expect(result).toMatchObject({ findings: [], complete: true });
    });
  });
});
