// What each outcome leaves in the caller's cells and buffers.
import { describe, expect, test } from 'vitest';
import { GetValueFlag, OverrunError, Status, ValueType } from '../../simulator/registry/index.js';
import { APP, buffer, cell, create, namesFrom, wide, withApp } from './support.js';

const { ERROR_MORE_DATA, ERROR_FILE_NOT_FOUND, ERROR_INVALID_PARAMETER } = Status;
const { RRF_RT_ANY, RRF_RT_REG_SZ, RRF_RT_DWORD, RRF_NOEXPAND, RRF_ZEROONFAILURE } = GetValueFlag;

const VALUES = {
  Name: 'hello',
  Bare: { type: 'REG_SZ', data: wide('ab') },
  List: { type: 'REG_MULTI_SZ', data: wide('a\0b') },
  Grows: { type: 'REG_EXPAND_SZ', data: '%windir%' },
  Shrinks: { type: 'REG_EXPAND_SZ', data: '%SystemDrive%' },
  Count: 7,
  Eight: Buffer.alloc(8, 1),
};

/** `capacity` is what the size cell says. With null there is no buffer. */
function read(call, capacity) {
  const [type, data, size] = [cell(), capacity === null ? null : buffer(capacity), cell(capacity ?? 99)];
  return { status: call(type, data, size), type: type[0], size: size[0], data: data?.toString('hex') };
}

describe('RegQueryValueEx', () => {
  const { api, key } = withApp(VALUES);
  test.each([
    ['W', 'Name', 12, { status: 0, type: 1, size: 12 }],
    ['W', 'Name', 11, { status: ERROR_MORE_DATA, type: 1, size: 12 }],
    ['W', 'Name', null, { status: 0, type: 1, size: 12 }],
    ['A', 'Name', null, { status: 0, type: 1, size: 6 }],
    ['W', 'None', 64, { status: ERROR_FILE_NOT_FOUND, type: 0, size: 64 }],
    ['W', 'None', null, { status: ERROR_FILE_NOT_FOUND, type: 0, size: 0 }],
    ['W', 'Bare', 4, { status: 0, size: 4, data: '61006200' }],
    ['W', 'Bare', 8, { status: 0, size: 4, data: '610062000000cccc' }],
    ['A', 'Bare', 4, { status: 0, size: 2, data: '616200cc' }],
  ])('%s of %s with a capacity of %s', (suffix, name, capacity, expected) => {
    expect(read((...out) => api[`RegQueryValueEx${suffix}`](key, name, null, ...out), capacity)).toMatchObject(
      expected,
    );
  });

  test('one cell can serve for the type and the size', () => {
    const both = cell(4);
    expect(api.RegQueryValueExW(key, 'Count', null, both, buffer(4), both)).toBe(0);
  });

  test('never writes past the memory it is given', () => {
    const memory = buffer(16);
    expect(() => api.RegQueryValueExW(key, 'Name', null, null, memory.subarray(0, 8), cell(16))).toThrow(
      new OverrunError('RegQueryValueExW: lpData holds 8 bytes, but the call would use 12.'),
    );
    expect(memory).toEqual(buffer(16));
  });
});

describe('RegGetValue', () => {
  const { api, key } = withApp(VALUES);
  test.each([
    ['Name', RRF_RT_REG_SZ, null, { status: 0, size: 14 }],
    ['Name', RRF_RT_REG_SZ, 14, { status: 0, size: 12 }],
    ['Bare', RRF_RT_REG_SZ, 4, { status: ERROR_MORE_DATA, size: 6 }],
    ['Bare', RRF_RT_REG_SZ, 6, { status: 0, size: 6, data: '610062000000' }],
    ['List', RRF_RT_ANY, 10, { status: 0, size: 10, data: '61000000620000000000' }],
    ['Grows', RRF_RT_REG_SZ, 22, { status: 0, type: 1, size: 22, data: wide('C:\\Windows\0').toString('hex') }],
    ['Grows', RRF_RT_ANY | RRF_NOEXPAND, 64, { status: 0, type: 2, size: 18 }],
    ['Shrinks', 6, 64, { status: 0, type: 1, size: 28, data: expect.stringMatching(/^43003a000000/) }],
    ['Grows', 4, 64, { status: ERROR_INVALID_PARAMETER }],
    ['Count', RRF_RT_REG_SZ, 6, { status: 1630, type: 4, size: 4, data: '07000000cccc' }],
    ['Count', RRF_RT_REG_SZ | RRF_ZEROONFAILURE, 6, { status: 1630, size: 4, data: '000000000000' }],
    ['Eight', RRF_RT_DWORD, 8, { status: 1629, type: 3, size: 8 }],
    ['Count', RRF_RT_ANY | 0x30000, 4, { status: ERROR_INVALID_PARAMETER }],
    ['None', RRF_RT_ANY, 64, { status: ERROR_FILE_NOT_FOUND, size: 64 }],
  ])('of %s with flags %i and a capacity of %s', (name, flags, capacity, expected) => {
    expect(read((...out) => api.RegGetValueW(key, null, name, flags, ...out), capacity)).toMatchObject(expected);
  });
});

describe('RegEnumValue', () => {
  const { api, key } = withApp({ Name: 'hello', Earlier: 1 });
  test.each([
    ['W', 5, 12, [0, 4, 12]],
    ['W', 4, 64, [ERROR_MORE_DATA, 4, 12]],
    ['W', 64, 2, [ERROR_MORE_DATA, 4, 12]],
    ['A', 64, 2, [ERROR_MORE_DATA, 64, 6]],
    ['A', 40_000, 64, [ERROR_MORE_DATA, 40_000, 6]],
  ])('%s with room for %i characters and %i bytes', (suffix, characters, bytes, expected) => {
    const [nameSize, dataSize] = [cell(characters), cell(bytes)];
    const status = api[`RegEnumValue${suffix}`](
      key,
      0,
      buffer(2 * characters),
      nameSize,
      null,
      null,
      buffer(bytes),
      dataSize,
    );
    expect([status, nameSize[0], dataSize[0]]).toEqual(expected);
  });

  test('gives values in the order of their creation', () => {
    const { registry, api, key } = withApp({ z: 1, a: 1, m: 1 });
    const names = () =>
      namesFrom((index, name, size) => api.RegEnumValueW(key, index, name, size, null, null, null, null));
    expect(names()).toEqual(['z', 'a', 'm']);
    registry.deleteValue(APP, 'z');
    registry.load({ [APP]: { z: 2, A: 2 } });
    expect(names()).toEqual(['a', 'm', 'z']);
  });
});

describe('RegQueryInfoKey', () => {
  function info(api, key) {
    const cells = Array.from({ length: 6 }, () => cell());
    const time = new BigUint64Array(1);
    expect(api.RegQueryInfoKeyA(key, null, null, null, ...cells, null, time)).toBe(0);
    return [...cells.map(([value]) => value), time[0]];
  }

  test('follows changes, and takes the time from the clock', () => {
    let now = 0;
    const { registry, api, key } = withApp({ Longest: 'text', v: 1, Sub: {} }, { clock: () => now });
    expect(info(api, key)).toEqual([1, 3, 0, 2, 7, 10, 116444736000000000n]);
    now = 1;
    registry.deleteValue(key, 'Longest');
    create(registry, key, 'Other', { className: 'kind' });
    now = 2;
    registry.setValue([key, 'Sub'], 'below', 1);
    registry.setValue(key, 'v', 1);
    expect(info(api, key)).toEqual([2, 5, 4, 1, 1, 4, 116444736000010000n]);
  });

  test.each([
    ['W', 0, [0, 0]],
    ['W', 4, [Status.ERROR_INSUFFICIENT_BUFFER, 4]],
    ['A', 3, [ERROR_MORE_DATA, 2]],
    ['A', 5, [0, 4]],
  ])('%s with room for %i characters of a class of 4', (suffix, capacity, expected) => {
    const { registry, api, key } = withApp();
    const [sub, size] = [create(registry, key, 'Sub', { className: 'kind' }), cell(capacity)];
    expect([api[`RegQueryInfoKey${suffix}`](sub, buffer(16), size, ...Array(9).fill(null)), size[0]]).toEqual(expected);
  });
});

describe('RegQueryMultipleValues', () => {
  const { api, key } = withApp({ ...VALUES, Huge: Buffer.alloc(1024 * 1024) });
  const query = (names, data, size) => {
    const list = names.map((name) => ({ ve_valuename: name }));
    return { status: api.RegQueryMultipleValuesW(key, list, list.length, data, size), list, size: size[0] };
  };

  test('answers a probe with ERROR_MORE_DATA, then lays the values out in a row', () => {
    expect(query(['Name', 'Count'], null, cell(0))).toMatchObject({ status: ERROR_MORE_DATA, size: 16 });
    const data = buffer(16);
    expect(query(['Name', 'Count'], data, cell(16)).list[1]).toMatchObject({
      ve_valueptr: 12,
      ve_valuelen: 4,
      ve_type: 4,
    });
    expect(data.readUInt32LE(12)).toBe(7);
  });

  test('gives all or nothing, up to a megabyte', () => {
    const data = buffer(16);
    expect(query(['Count', 'None'], data, cell(16)).status).toBe(ERROR_FILE_NOT_FOUND);
    expect(query(['Count', 'Huge'], data, cell(16)).status).toBe(Status.ERROR_TRANSFER_TOO_LONG);
    expect(data).toEqual(buffer(16));
  });
});

describe('RegSetValueEx', () => {
  test.each([
    ['a terminator just past the size', wide('ab\0'), 4, 'ab\0'],
    ['something else past the size', wide('abc'), 4, 'ab'],
    ['memory that ends with the size', wide('ab'), 4, 'ab'],
    ['a size that is two characters short', 'ab', 2, 'a'],
  ])('with %s', (_, data, size, stored) => {
    const { registry, api, key } = withApp();
    expect(api.RegSetValueExW(key, 'v', 0, ValueType.REG_SZ, data, size)).toBe(0);
    expect(registry.getRawValue(key, 'v').data).toEqual(wide(stored));
  });

  test('checks its arguments', () => {
    const { api, key } = withApp();
    expect([16383, 16384].map((length) => api.RegSetValueExW(key, 'n'.repeat(length), 0, 0, null, 0))).toEqual([0, 87]);
    expect(api.RegSetValueExW(key, 'v', 0, 3, null, 1)).toBe(Status.ERROR_NOACCESS);
    expect(() => api.RegSetValueExW(key, 'v', 0, 3, buffer(2), 3)).toThrow(OverrunError);
  });

  test.each([
    [1252, '€é', '80e900'],
    [1251, 'Жé', 'c63f00'],
    [932, '日本', '93fa967b00'],
    [65001, '日', 'e697a500'],
  ])('the A functions convert through code page %i', (codePage, text, hex) => {
    const { registry, api, key } = withApp({ v: text }, { codePage });
    const bytes = Buffer.from(hex, 'hex');
    expect(read((...out) => api.RegQueryValueExA(key, 'v', null, ...out), bytes.length).data).toBe(hex);
    expect(api.RegSetValueExA(key, bytes, 0, ValueType.REG_SZ, bytes, bytes.length)).toBe(0);
    const converted = text.replace('Жé', 'Ж?');
    expect(registry.getValue(key, converted)).toBe(converted);
  });
});
