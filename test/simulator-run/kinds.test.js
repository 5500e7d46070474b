// Each kind of fault that `explore` looks for, in several shapes, beside correct programs that look like it.
import { describe, expect, test } from 'vitest';
import { explore } from '../../simulator/index.ts';
import { ACME, declare, HKCU, KOFFIS, rulesOf, textOf } from './support.js';

const [[, koffi]] = KOFFIS;
const { lib, open, openKey, close, query, set, enumKey, enumValue } = declare(koffi);
const deleteKey = lib.func('long RegDeleteKeyW(intptr_t, str16)');
const deleteTree = lib.func('long RegDeleteTreeW(intptr_t, str16)');
const deleteValue = lib.func('long RegDeleteValueW(intptr_t, str16)');
const setNarrow = lib.func('long RegSetValueExA(intptr_t, str, uint32, uint32, void *, uint32)');
const setText = lib.func('long RegSetKeyValueW(intptr_t, str16, str16, uint32, str16, uint32)');

const wide = (text) => Buffer.from(text, 'utf16le');
const write = (key, name, text) => set(key, name, 0, 1, wide(`${text}\0`), text.length * 2 + 2);

/** Into a buffer of fixed size. */
function read(key, name) {
  const [data, size] = [Buffer.alloc(128), [128]];
  const status = query(key, name, null, null, data, size);
  return status ? { status } : { status, bytes: data.subarray(0, size[0]), text: textOf(data, size[0]) };
}

function readWhole(key, name) {
  for (let data = Buffer.alloc(128), size = [128]; ; data = Buffer.alloc(size[0])) {
    const status = query(key, name, null, null, data, size);
    if (status !== 234) return { status, text: status ? undefined : textOf(data, size[0]) };
  }
}

function nameAt(enumerate, key, index) {
  const [name, size] = [Buffer.alloc(32768), [16384]];
  return enumerate(key, index, name, size, null, null, null, null) ? undefined : textOf(name, size[0] * 2);
}

async function rulesIn(program, options) {
  const result = await explore(
    async () => {
      const key = open(0xf003f);
      if (!key) return;
      try {
        return await program(key);
      } finally {
        close(key);
      }
    },
    { depth: 1, ...options },
  );
  expect(result.cutShort).toBeUndefined();
  return rulesOf(result);
}

function kind(rule, { faulty, correct }) {
  describe(rule, () => {
    const rows = (programs) => Object.entries(programs).map(([name, program]) => [name, ...[program].flat(), {}]);
    test.each(rows(faulty))('finds %s', async (_, program, options) => {
      expect(await rulesIn(program, options)).toEqual([rule]);
    });
    test.each(rows(correct))('passes %s', async (_, program, options) => {
      expect(await rulesIn(program, options)).toEqual([]);
    });
  });
}

class SettingError extends TypeError {}

kind('throws', {
  faulty: {
    'a property of a missing value': (key) => read(key, 'Name').text.trim(),
    'a number read from too few bytes': (key) => read(key, 'Count').bytes?.readUInt32LE(),
    'a buffer of a negative size': (key) => new Uint8Array((read(key, 'Name').bytes?.length ?? 2) - 2),
    'a missing value given to Node': (key) => Buffer.from(read(key, 'Name').text),
    'a crash in a callback': (key) => {
      const { text } = read(key, 'Name');
      return new Promise((resolve) => setImmediate(() => resolve(text.length)));
    },
    'a crash in a promise that nobody awaits': (key) =>
      void Promise.resolve(read(key, 'Name')).then(({ text }) => text.length),
  },
  correct: {
    'a default': (key) => read(key, 'Name').text?.trim() ?? '',
    'a TypeError of its own': (key) => {
      if (read(key, 'Name').status) throw new TypeError('Name must be a text.');
    },
    'a RangeError of its own, made without new': (key) => {
      const { bytes } = read(key, 'Count');
      if (bytes?.length !== 4) return Promise.reject(RangeError('Count must be a DWORD.'));
      return bytes.readUInt32LE();
    },
    'an error of its own class': (key) => {
      if (read(key, 'Name').status) throw new SettingError('Name is missing.');
    },
  },
});

const OLD_AND_NEW = { seed: { [ACME]: { New: {}, Old: {} } } };

kind('no-broken-enumeration', {
  faulty: {
    'deleting values while the index rises': (key) => {
      for (let index = 0, name; (name = nameAt(enumValue, key, index)) !== undefined; index++) deleteValue(key, name);
    },
    'deleting some subkeys, by their full path': [
      (key) => {
        for (let index = 0, name; (name = nameAt(enumKey, key, index)); index++) {
          if (name === 'Old') deleteKey(HKCU, `software\\acme\\${name}`);
        }
      },
      OLD_AND_NEW,
    ],
    'deleting the entry before': (key) => {
      for (let index = 0, name, previous; (name = nameAt(enumKey, key, index)); index++, previous = name) {
        if (previous) deleteTree(key, previous);
      }
    },
    'starting at index 1': (key) => {
      for (let index = 1; nameAt(enumKey, key, index); index++);
    },
    'moving on after growing the buffer': (key) => {
      let data = Buffer.alloc(64);
      for (let index = 0, status = 0; status === 0 || status === 234; index++) {
        const size = [data.length];
        status = enumValue(key, index, Buffer.alloc(512), [256], null, null, data, size);
        if (status === 234) data = Buffer.alloc(size[0]);
      }
    },
    'a retry that waits for the size of a name': (key) => {
      const [name, size] = [Buffer.alloc(32), [16]];
      while (enumKey(key, 0, name, size, null, null, null, null) === 234);
    },
  },
  correct: {
    'deleting at index 0': (key) => {
      for (let name; (name = nameAt(enumKey, key, 0)) && deleteTree(key, name) === 0;);
    },
    'an index that rises only past what stays': (key) => {
      for (let index = 0, name; (name = nameAt(enumKey, key, index));) {
        if (name === 'Sample' || deleteTree(key, name) !== 0) index++;
      }
    },
    'counting down': (key) => {
      for (let index = 2; index >= 0; index--) deleteValue(key, nameAt(enumValue, key, index) ?? 'none');
    },
    'a counted loop that skips what does not fit': (key) => {
      for (let index = 0; index < 3; index++)
        enumValue(key, index, Buffer.alloc(32), [16], null, null, Buffer.alloc(8), [8]);
    },
    'listing first': (key) => {
      const names = [];
      for (let name; (name = nameAt(enumKey, key, names.length));) names.push(name);
      for (const name of names) deleteTree(key, name);
    },
    'deleting below each entry': (key) => {
      for (let index = 0, name; (name = nameAt(enumKey, key, index)); index++) deleteTree(key, `${name}\\Cache`);
    },
  },
});

kind('no-wrong-size', {
  faulty: {
    'the length of a text': (key) => set(key, 'Name', 0, 1, wide('Studio\0'), 'Studio'.length),
    'the length and 1': (key) => setText(key, null, 'Name', 2, '%TEMP%', '%TEMP%'.length + 1),
    'the length of a list': (key) => set(key, 'List', 0, 7, wide('one\0two\0\0'), 'one\0two\0\0'.length),
    'a length that an earlier read also gave': (key) => {
      read(key, 'Name');
      set(key, 'Other', 0, 1, wide('thirteen long\0'), 14);
    },
  },
  correct: {
    bytes: (key) => write(key, 'Name', 'Studio'),
    'one character, or none': (key) => ['a', ''].map((text) => write(key, 'Name', text)),
    'a size that leaves out the terminator': (key) =>
      ['a', 'ab'].map((text) => setText(key, null, 'Name', 1, text, text.length * 2)),
    'a part of binary data': (key) => set(key, 'Blob', 0, 3, wide('Studio'), 6),
    'a copy from a buffer that is used again': (key) => {
      const [data, size] = [Buffer.alloc(128), [128]];
      data.write('an older text', 'utf16le');
      if (query(key, 'Name', null, null, data, size) === 0) set(key, 'Copy', 0, 1, data, size[0]);
    },
  },
});

kind('no-value-mismatch', {
  faulty: {
    'a DWORD of 8 bytes': (key) => set(key, 'Count', 0, 4, Buffer.alloc(8), 8),
    'a QWORD of 4 bytes': (key) => set(key, 'Count', 0, 11, Buffer.alloc(4), 4),
    'UTF-8 given to a W function': (key) => set(key, 'Name', 0, 1, Buffer.from('Zoë 1\0'), 7),
    'the same, with a wide terminator': (key) => set(key, 'Name', 0, 1, Buffer.from('C:\\Program Files\0\0'), 18),
    'UTF-16 given to an A function': (key) => setNarrow(key, 'Name', 0, 1, wide('Studio\0'), 14),
  },
  correct: {
    'Chinese whose bytes are all ASCII': (key) => ['佡佢', '佡佢佣a'].map((text) => write(key, 'Name', text)),
    'a list of single letters given to an A function': (key) =>
      setNarrow(key, 'List', 0, 7, Buffer.from('a\0b\0\0'), 5),
    'writing back a number as it was read': (key) => {
      const [data, type, size] = [Buffer.alloc(4), [0], [4]];
      if (query(key, 'Count', null, type, data, size) === 0) set(key, 'Copy', 0, type[0], Buffer.from(data), size[0]);
    },
  },
});

const openBelow = (key, path, access, child = [0]) => openKey(key, path, 0, access, child) || close(child[0]);

kind('no-invalid-argument', {
  faulty: {
    'a leading backslash': (key) => openBelow(key, '\\Child', 1),
    'both views': (key) => openBelow(key, 'Child', 0x301),
    'a view and no right': (key) => openBelow(key, 'Child', 0x100),
    'a reserved argument': (key) => set(key, 'Blob', 1, 3, null, 0),
  },
  correct: { 'a leading backslash under HKCR': () => openBelow(0x80000000, '\\CLSID', 1) },
});

kind('require-terminator', {
  faulty: {
    'cutting the last character blindly': (key) => ({
      name: read(key, 'Name').bytes?.toString('utf16le').slice(0, -1),
    }),
  },
  correct: {
    'cutting only a NUL': (key) => read(key, 'Name').text,
    'cutting a backslash': [
      (key) => read(key, 'Dir').text?.replace(/\\$/, ''),
      { seed: { [ACME]: { Dir: 'C:\\Acme\\' } } },
    ],
  },
});

const LONG_PATH = { seed: { [ACME]: { Path: 'C:\\Tools;'.repeat(20) } } };
const SET_ALREADY = { seed: { [ACME]: { Mode: 'automatic' } } };
const append = (key) => write(key, 'Path', `${read(key, 'Path').text ?? ''};C:\\Acme`);
const writeDefault = (key) => read(key, 'Mode').status && write(key, 'Mode', 'automatic');
const makeSure = (key) => read(key, 'Mode').text === 'automatic' || write(key, 'Mode', 'automatic');

kind('handle-more-data', {
  faulty: {
    'appending to a value that could not be read': append,
    'the same, where the seed is too long': [append, LONG_PATH],
    'a default written over it': writeDefault,
    'the same, where the seed holds the default': [writeDefault, SET_ALREADY],
    'a list in JSON that starts afresh': [
      (key) => {
        const { text } = read(key, 'Recent');
        write(key, 'Recent', JSON.stringify([...(/^\[.*\]$/.test(text) ? JSON.parse(text) : []), 'new']));
      },
      { seed: { [ACME]: { Recent: '["first"]' } } },
    ],
    'binary records that start afresh': [
      (key) => {
        const records = Buffer.concat([read(key, 'Log').bytes ?? Buffer.of(), Buffer.of(9, 9, 9, 9)]);
        set(key, 'Log', 0, 3, records, records.length);
      },
      { seed: { [ACME]: { Log: Buffer.of(1, 2, 3, 4) } } },
    ],
    'a retry that never enlarges its buffer': (key) => {
      while (read(key, 'Name').status === 234);
    },
  },
  correct: {
    'growing and retrying': (key) => {
      const { status, text = '' } = readWhole(key, 'Path');
      if (status === 0 || status === 2) write(key, 'Path', `${text};C:\\Acme`);
    },
    'giving up': (key) => read(key, 'Mode').status === 2 && write(key, 'Mode', 'automatic'),
    'making sure of a setting': makeSure,
    'the same, where it is set': [makeSure, SET_ALREADY],
    'noting the time': (key) => [read(key, 'LastRun'), write(key, 'LastRun', String(process.hrtime.bigint()))],
  },
});

test('an improvised Path holds a variable, as a real one does', async () => {
  const appendAsText = (key = open(0xf003f, 'Environment')) => {
    const { status, text } = key ? readWhole(key, 'Path') : {};
    if (status === 0) write(key, 'Path', `${text};C:\\Acme`);
    close(key ?? 0);
  };
  expect(rulesOf(await explore(appendAsText, { depth: 0 }))).toEqual(['no-path-damage']);
});

describe('a loop over File1, File2 and so on', () => {
  function readAll(key) {
    for (let number = 1; readWhole(key, `File${number}`).status === 0; number++);
  }

  test('ends without a seed', async () => {
    expect(await rulesIn(readAll, { depth: 2, maxRuns: 300 })).toEqual([]);
  });

  test('takes no more runs for a long list', async () => {
    const files = Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`File${index + 1}`, 'a.txt']));
    expect(await rulesIn(readAll, { seed: { [ACME]: files }, maxRuns: 30 })).toEqual([]);
  });
});

test('where not all pairs fit, faults that lead to the same calls count as one', async () => {
  function leaksWithoutTwo() {
    const key = open();
    if (!key) return;
    const statuses = [...'ABCDEF'].map((name) => readWhole(key, name).status);
    if (!statuses[0] || !statuses[5]) close(key);
  }
  const result = await explore(leaksWithoutTwo, { maxRuns: 200 });
  expect([rulesOf(result), result.complete]).toEqual([['no-leaked-key'], true]);
});
