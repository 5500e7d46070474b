import { beforeEach, describe, expect, test } from 'vitest';
import { formatFinding, simulate } from '../../simulator/index.ts';
import { ACME, declare, HKCU, KEY_READ, KOFFIS, rulesOf, thisLine } from './support.js';

const [[, koffi]] = KOFFIS;
const { lib, open, openKey, close, query, getValue, set, enumKey, enumValue, info } = declare(koffi);
const seed = {
  [ACME]: { Long: 'a longer text', Short: 'brief', Twin: 'quick', One: 1, Two: 2, Alpha: { Short: 'x' }, Beta: {} },
};

let simulation;
beforeEach(() => {
  simulation = simulate({ seed });
});

/** Runs `action` on an open key, and returns the rules of the findings. */
function watch(action, access) {
  const key = open(access);
  action(key, (name, data, size) => query(key, name, null, null, data, size));
  close(key);
  return rulesOf(simulation);
}

const CELLS = {
  'an array': () => {
    const cell = [0];
    return { cell, get: () => cell[0], put: (size) => (cell[0] = size) };
  },
  'a typed array': () => {
    const cell = new Uint32Array(1);
    return { cell, get: () => cell[0], put: (size) => (cell[0] = size) };
  },
  'koffi.alloc': () => {
    const cell = koffi.alloc('uint32', 1);
    return { cell, get: () => koffi.decode(cell, 'uint32'), put: (size) => koffi.encode(cell, 'uint32', size) };
  },
};

describe.each(Object.entries(CELLS))('a size in %s', (_, createCell) => {
  const STALE = ['no-stale-size'];
  const data = Buffer.alloc(64);

  test.each([
    [
      'reused for a value that happens to fit',
      STALE,
      ({ cell }, read) => {
        read('Long', data, cell);
        expect(read('Short', data, cell)).toBe(0);
      },
    ],
    [
      'reused across a missing value',
      STALE,
      ({ cell }, read) => {
        for (const name of ['Long', 'Missing', 'Short']) read(name, data, cell);
      },
    ],
    [
      'reused with a buffer allocated from it',
      STALE,
      ({ cell, get }, read) => {
        read('Long', data, cell);
        read('Short', Buffer.alloc(get()), cell);
      },
    ],
    [
      'from the probe of another value',
      STALE,
      ({ cell }, read) => {
        read('Long', null, cell);
        read('Short', data, cell);
      },
    ],
    [
      'left by a DWORD for a text',
      STALE,
      ({ cell }, read) => {
        read('One', data, cell);
        read('Short', data, cell);
      },
    ],
    [
      'reused for the same name in another key',
      STALE,
      ({ cell }, read) => {
        read('Short', data, cell);
        getValue(HKCU, 'Software\\Acme\\Alpha', 'Short', 0xffff, null, data, cell);
      },
    ],
    [
      'too large for the next buffer',
      STALE,
      ({ cell }, read) => {
        read('Long', data, cell);
        expect(read('Short', Buffer.alloc(16), cell)).toBe(998);
      },
    ],
    [
      'reset',
      [],
      ({ cell, put }, read) => {
        read('Long', data, cell);
        put(64);
        read('Short', data, cell);
      },
    ],
    [
      'reset to the number that a full buffer left',
      [],
      ({ cell, put }, read) => {
        for (const name of ['Short', 'Twin']) {
          put(12);
          read(name, Buffer.alloc(12), cell);
        }
      },
    ],
    [
      'reset to 4 after a DWORD',
      [],
      ({ cell, put }, read) => {
        read('One', data, cell);
        put(4);
        read('Two', Buffer.alloc(4), cell);
      },
    ],
    [
      'probed, then read, for each value',
      [],
      ({ cell, get }, read) => {
        for (const name of ['Long', 'Short', 'Twin']) {
          read(name, null, cell);
          read(name.toUpperCase(), Buffer.alloc(get()), cell);
        }
      },
    ],
    [
      'probed by path, then read by handle',
      [],
      ({ cell, get }, read) => {
        getValue(HKCU, 'software\\acme\\', 'Long', 0xffff, null, null, cell);
        read('Long', Buffer.alloc(get()), cell);
      },
    ],
    [
      'from an enumeration, for the same value by name',
      [],
      ({ cell, get }, read, key) => {
        enumValue(key, 0, data, [32], null, null, null, cell);
        read('Long', Buffer.alloc(get()), cell);
      },
    ],
    [
      'from RegQueryInfoKey, once',
      [],
      ({ cell, get }, read, key) => {
        read('Long', data, cell);
        info(key, null, null, null, null, null, null, null, null, cell, null, null);
        read('Short', Buffer.alloc(get()), cell);
      },
    ],
    [
      'grown, retried and reset to the grown buffer',
      [],
      ({ cell, get, put }, read) => {
        let buffer = Buffer.alloc(2);
        for (const name of ['Long', 'Short']) {
          put(buffer.length);
          while (read(name, buffer, cell) === 234) buffer = Buffer.alloc(get());
        }
      },
    ],
    [
      'in a fallback after not-found',
      [],
      ({ cell }, read) => {
        if (read('Missing', data, cell) === 2) read('Short', data, cell);
      },
    ],
    [
      'in a run of DWORDs',
      [],
      ({ cell, put }, read) => {
        put(4);
        for (const name of ['One', 'Two', 'Long', 'One']) read(name, Buffer.alloc(4), cell);
      },
    ],
    [
      'retried without a larger buffer',
      ['no-wrong-size'],
      ({ cell, put }, read) => {
        const small = Buffer.alloc(10);
        put(10);
        expect([read('Long', small, cell), read('Long', small, cell)]).toEqual([234, 998]);
      },
    ],
  ])('%s: %j', (_, expected, program) => {
    const size = createCell();
    size.put(64);
    expect(watch((key, read) => program(size, read, key))).toEqual(expected);
  });
});

describe('stale sizes', () => {
  test('are reported at the call, with the line that wrote the size', () => {
    const [key, data, size] = [open(), Buffer.alloc(64), [64]];
    const line = thisLine();
    query(key, 'Long', null, null, data, size);
    query(key, 'Short', null, null, data, size);
    close(key);
    expect(simulation.findings.map(formatFinding).map((text) => text.replaceAll('\\', '/'))).toEqual([
      `test/simulator-run/monitor.test.js:${line + 2}:5  The size still holds the 28 bytes that RegQueryValueExW wrote ` +
        `on line ${line + 1} for "Long". If "Short" is longer, this call fails with ERROR_MORE_DATA. ` +
        "Reset the size to the buffer's capacity first.  no-stale-size",
    ]);
  });

  test('an array that is assigned the very number it held is not stale', () => {
    const [data, size] = [Buffer.alloc(64), [64]];
    const rules = watch((_, read) => {
      read('Short', data, size);
      size[0] = 12;
      read('Twin', data, size);
    });
    expect(rules).toEqual([]);
  });

  test('two calls through one helper are reported where they were made', () => {
    const [data, size] = [Buffer.alloc(64), [64]];
    const line = thisLine();
    watch((_, read) => {
      read('Long', data, size);
      read('Short', data, size);
    });
    expect(simulation.findings).toMatchObject([
      { line: line + 3, message: expect.stringContaining(`wrote on line ${line + 2} for`) },
    ]);
  });

  test('a typed array that is reset after a probed value has vanished is not stale', () => {
    simulation.inject({ value: 'Long', nth: 2, becomes: 'missing' });
    const size = new Uint32Array(1);
    const rules = watch((_, read) => {
      read('Long', null, size);
      const data = Buffer.alloc(size[0]);
      expect(read('Long', data, size)).toBe(2);
      size[0] = data.length;
      read('Short', data, size);
    });
    expect(rules).toEqual([]);
  });

  test('polling one value needs a reset too', () => {
    const [data, size] = [Buffer.alloc(64), [64]];
    expect(watch((_, read) => [1, 2].forEach(() => read('Short', data, size)))).toEqual(['no-stale-size']);
  });

  test('each size of a call is followed by itself', () => {
    const [name, data, nameSize] = [Buffer.alloc(64), Buffer.alloc(64), [32]];
    watch((key) => [0, 1].forEach((index) => enumValue(key, index, name, nameSize, null, null, data, [64])));
    expect(simulation.findings).toMatchObject([
      { message: expect.stringMatching(/^The name size still holds the 4 char/) },
    ]);
  });

  const repaired = (_, read) => {
    let data = Buffer.alloc(64);
    const size = [64];
    for (const name of ['Short', 'Long']) while (read(name, data, size) === 234) data = Buffer.alloc(size[0]);
  };
  const fallback = (_, read) => {
    const [data, size] = [Buffer.alloc(16), [16]];
    if (read('Long', data, size) !== 0) expect(read('Short', data, size)).toBe(0);
  };
  test.each([
    ['that a retry repairs', repaired],
    ['in a fallback after any failure', fallback],
  ])('one %s is left to pedantic', (_, program) => {
    expect(watch(program)).toEqual([]);
    simulation = simulate({ seed, pedantic: true });
    expect(watch(program)).toEqual(['no-stale-size']);
  });

  test('a fallback that would really overrun its buffer is refused and reported', () => {
    const [memory, size] = [Buffer.alloc(32), [10]];
    const rules = watch((_, read) => {
      read('Long', memory.subarray(0, 10), size);
      expect(read('Short', memory.subarray(0, 10), size)).toBe(998);
    });
    expect([rules, memory.subarray(10)]).toEqual([['no-stale-size'], Buffer.alloc(22)]);
  });

  test('calls of the raw API are watched too, and an interceptor is not taken for the caller', () => {
    const line = thisLine() + 4;
    simulation.registry.intercept((_, proceed) => proceed());
    const { RegGetValueW } = simulation.registry.api;
    const size = Uint32Array.of(64);
    for (const name of ['Long', 'Short']) RegGetValueW(HKCU, 'Software\\Acme', name, 2, null, Buffer.alloc(64), size);
    expect(simulation.findings).toMatchObject([{ rule: 'no-stale-size', file: import.meta.filename, line }]);
  });
});

describe('wrong sizes', () => {
  test('a size beyond the buffer is refused even though the value fits', () => {
    const data = Buffer.alloc(32);
    expect(watch((_, read) => expect(read('Short', data, [33])).toBe(998))).toEqual(['no-wrong-size']);
    expect(data).toEqual(Buffer.alloc(32));
  });

  test.each([
    ['counts characters, not bytes', (key) => enumKey(key, 0, Buffer.alloc(64), [64], null, null, null, null)],
    ['may read past its end', (key) => set(key, 'New', 0, 3, Buffer.alloc(4), 8)],
    ['The size is 0', (_, read) => read('Short', Buffer.alloc(64), [0])],
    ['needs a cell of 4 bytes', (_, read) => read('Short', Buffer.alloc(64), Uint16Array.of(64))],
    [
      'without the terminator',
      (key) => {
        const longest = [0];
        info(key, null, null, null, null, longest, null, null, null, null, null, null);
        enumKey(key, 0, Buffer.alloc(64), longest, null, null, null, null);
      },
    ],
  ])('%s', (message, program) => {
    expect(watch(program, 0xf003f)).toEqual(['no-wrong-size']);
    expect(simulation.findings[0].message).toContain(message);
  });

  test('a size smaller than the buffer, and any size beside NULL, are fine', () => {
    expect(watch((_, read) => [read('Short', Buffer.alloc(64), [20]), read('Long', null, [999])])).toEqual([]);
  });
});

describe('keys', () => {
  test('a leak is reported where the helper returned the key, with its last use', () => {
    const [key, line] = [open(), thisLine()];
    query(key, 'Missing', null, null, null, null);
    expect(simulation.findings).toMatchObject([{ rule: 'no-leaked-key', file: import.meta.filename, line }]);
    expect(simulation.findings[0].message).toContain('which returned ERROR_FILE_NOT_FOUND');
    close(key);
    expect(simulation.findings).toEqual([]);
  });

  test('a use after close and a second close are each reported', () => {
    const key = open();
    close(key);
    const line = thisLine();
    expect(query(key, 'One', null, null, null, null)).toBe(6);
    close(key);
    expect(simulation.findings).toMatchObject([1, 2].map((n) => ({ rule: 'no-closed-key', line: line + n })));
  });

  test('NULL, predefined keys and aliases of the parent need no care', () => {
    const alias = [0];
    openKey(HKCU, null, 0, KEY_READ, alias);
    [0, 0, HKCU, HKCU].forEach((key) => close(key));
    const rules = watch((key) => lib.func('long RegOpenKeyW(intptr_t, str16, _Out_ intptr_t *)')(key, '', alias));
    expect(rules).toEqual([]);
  });

  test('a missing right is named', () => {
    expect(watch((key) => set(key, 'New', 0, 3, null, 0))).toEqual(['require-access-rights']);
    expect(simulation.findings[0].message).toContain('Add KEY_SET_VALUE');
  });

  test('RegGetValue with a subkey needs no right on the parent', () => {
    expect(watch((key) => getValue(key, 'Alpha', 'Short', 2, null, null, [0]), 2)).toEqual([]);
  });

  test('using the key of a failed open blames the open', () => {
    const key = [0];
    const [, line] = [openKey(HKCU, 'Missing', 0, KEY_READ, key), thisLine()];
    query(key[0], 'One', null, null, null, null);
    expect(simulation.findings).toMatchObject([{ rule: 'no-unchecked-status', line }]);
  });
});

test('comments switch findings off, by rule', () => {
  const key = [0];
  // sim-disable-next-line no-leaked-key -- kept for the life of the process
  openKey(HKCU, 'Software', 0, KEY_READ, key);
  close(key[0] + 0x1000);
  set(key[0], 'New', 0, 3, null, 0); // sim-disable-line win-registry/no-stale-size, win-registry/require-access-rights
  expect(simulation.findings).toEqual([]);
  set(key[0], 'New', 0, 3, null, 0); // sim-disable-line no-stale-size
  expect(rulesOf(simulation)).toEqual(['require-access-rights']);
});

test('names from the registry cannot steer the terminal', () => {
  simulation.registry.createKey('HKCU\\\x1b[2J');
  open(KEY_READ, '\x1b[2J');
  expect(formatFinding(simulation.findings[0])).toContain('\\x1b[2J');
});
