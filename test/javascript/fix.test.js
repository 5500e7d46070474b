import { describe, expect, it } from 'vitest';
import { fix, lint, PRELUDE, ruleOf } from './support.js';

const withPrelude = (lines, newline = '\n') => [PRELUDE, ...lines, ''].join(newline);

/** Lines that begin with `-` are only in the faulty program, and those with `+` only in the mended one. */
function versionsOf(diff, newline) {
  const lines = diff.split('\n');
  const without = (sign) => lines.filter((line) => !line.startsWith(sign)).map((line) => line.replace(/^[-+]/, ' '));
  return [withPrelude(without('+'), newline), withPrelude(without('-'), newline)];
}

describe.each([
  ['LF', '\n'],
  ['CRLF', '\r\n'],
])('with %s', (_name, newline) => {
  it.each(
    Object.entries({
      'before the statement and its comment': `
        function f(key) {
          const data = Buffer.alloc(64), size = [data.length];
          if (query(key, 'A', null, null, data, size) !== 0) return false;
+         size[0] = data.length;
          // the second name
          return query(key, 'B', null, null, data, size) === 0; // may be longer
        }`,
      'in characters, in a file without semicolons': `
        function f(key) {
          const name = Buffer.alloc(512)
          const size = Buffer.alloc(4)
          size.writeUInt32LE(256)
          for (let i = 0; ; i++) {
+           size.writeUInt32LE(name.length / 2, 0)
            if (enumKey(key, i, name, size, null, null, null, null)) break
          }
        }`,
      "inside a loop's test": `
        function f(key) {
          const name = new Uint16Array(256), size = Uint32Array.of(256);
-         for (let i = 0; !enumKey(key, i, name, size, null, null, null, null); i++);
+         for (let i = 0; !enumKey(key, i, name, (size[0] = name.length, size), null, null, null, null); i++);
        }`,
      'after a short circuit, keeping the spare room': `
        function f(key) {
          const data = Buffer.alloc(66), size = [64];
-         return !query(key, 'A', null, null, data, size) && !query(key, 'B', null, null, data, size);
+         return !query(key, 'A', null, null, data, size) && !query(key, 'B', null, null, data, (size[0] = 64, size));
        }`,
      'in the field of an object': `
        function f(key, names) {
          const io = { data: Buffer.alloc(64), size: [64] };
          for (const name of names) {
+           io.size[0] = io.data.length;
            if (query(key, name, null, null, io.data, io.size)) return;
          }
        }`,
      'in native memory': `
        function f(key, names) {
          const data = Buffer.alloc(64), size = koffi.alloc('uint32', 1);
          koffi.encode(size, 'uint32', 64);
          for (const name of names) {
+           koffi.encode(size, 'uint32', data.length);
            const status = query(key, name, null, null, data, size);
            if (status) return;
          }
        }`,
    }),
  )('resets a stale size %s', (_title, diff) => {
    const [faulty, mended] = versionsOf(diff, newline);
    const { output, messages } = fix(faulty);
    expect(output).toBe(mended);
    expect(messages).toEqual([]);
  });

  it.each([
    [
      'no-stale-size',
      `
        function f(key) {
          const size = [128];
          if (query(key, 'A', null, null, Buffer.alloc(size[0]), size)) return;
+         size[0] = 128;
          const data = Buffer.alloc(size[0]);
          return query(key, 'B', null, null, data, size);
        }`,
    ],
    [
      'no-ignored-status',
      `
        function f() {
          const key = openKey('A', KEY_WRITE);
          if (!key) return;
-         remove(key, 'B');
+         const status = remove(key, 'B');
          close(key);
+         if (status !== 0) throw new Error(\`remove failed with \${status}\`);
        }`,
    ],
    [
      'no-unchecked-status',
      `
        function f() {
          const key = openKey('A'), data = Buffer.alloc(4);
          if (!key) return;
          const rc = query(key, 'B', null, null, data, [4]); // a DWORD
+         if (rc !== 0) {
+           close(key);
+           throw new Error(\`query failed with \${rc}\`);
+         }
          console.log(data.readUInt32LE());
          close(key);
        }`,
    ],
    [
      'no-leaked-key',
      `
        function f(name) {
          const out = [null];
          if (open(HKCU, 'A', 0, KEY_READ, out) !== 0) return null;
          const key = out[0];
-         // an empty name is the default value
-         if (!name) return \`two
+         try {
+           // an empty name is the default value
+           if (!name) return \`two
        lines\`;
-         close(key);
-         return name; // found
+           return name; // found
+         } finally {
+           close(key);
+         }
        }`,
    ],
    [
      'no-leaked-key',
      `
        function f() {
          const out = Buffer.alloc(8);
          const status = open(HKCU, 'A', 0, KEY_READ, out);
          if (status === 0) {
-           console.log(query(out.readBigUInt64LE(0), 'B', null, null, null, null));
+           try {
+             console.log(query(out.readBigUInt64LE(0), 'B', null, null, null, null));
+           } finally {
+             close(out.readBigUInt64LE(0));
+           }
          }
        }`,
    ],
    [
      'no-leaked-key',
      `
        function f() {
          const key = openKey('A');
          if (!key) return false;
-         return query(key, 'B', null, null, null, null) === 0;
+         try {
+           return query(key, 'B', null, null, null, null) === 0;
+         } finally {
+           close(key);
+         }
        }`,
    ],
    [
      'no-unchecked-status',
      `
        function f(key, status) {
          const data = Buffer.alloc(4);
-         query(key, 'A', null, null, data, [4]); // the count
+         const status2 = query(key, 'A', null, null, data, [4]); // the count
+         if (status2 !== 0) throw new Error(\`query failed with \${status2}\`);
          return data.readUInt32LE();
        }`,
    ],
    [
      'no-unchecked-status',
      `
        const reg = require('native-reg');
        function f() {
          const key = reg.openKey(reg.HKCU, 'A', reg.Access.READ);
+         if (key === null) throw new Error('openKey found nothing');
          return reg.enumKeyNames(key);
        }`,
    ],
    [
      'no-ignored-status',
      `
        function f(key) {
-         remove(key, 'A');
+         void remove(key, 'A');
        }`,
    ],
    [
      'require-access-rights',
      `
        function f() {
          const out = [null];
-         if (open(HKCU, 'A', 0, KEY_READ, out)) return;
+         if (open(HKCU, 'A', 0, KEY_READ | 0x2 /* KEY_SET_VALUE */, out)) return;
          void remove(out[0], 'B');
          close(out[0]);
        }`,
    ],
    [
      'require-access-rights',
      `
        const reg = require('native-reg');
        function f() {
-         reg.deleteValue(reg.createKey(reg.HKCU, 'A', reg.Access.READ), 'B');
+         reg.deleteValue(reg.createKey(reg.HKCU, 'A', reg.Access.READ | reg.Access.SET_VALUE), 'B');
        }`,
    ],
    [
      'valid-binding',
      `
-       const get = lib.func('long RegQueryValueW(void *key, str16 name, void *data, _Out_ long *size)');
+       const get = lib.func('long RegQueryValueW(void *key, str16 name, void *data, _Inout_ long *size)');
        const f = (key) => get(key, 'A', Buffer.alloc(64), [64]);`,
    ],
    [
      'valid-binding',
      `
-       const get = lib.func('RegOpenCurrentUser', 'long', ['uint32', 'void **']);
+       const get = lib.func('RegOpenCurrentUser', 'long', ['uint32', koffi.out('void **')]);
        function f() { const out = [null]; return get(KEY_READ, out) ? null : out[0]; }`,
    ],
    [
      'valid-binding',
      `
-       const HKEY_LOCAL_MACHINE = 0x80000001n;
+       const HKEY_LOCAL_MACHINE = 0x80000002n;`,
    ],
  ])('suggests a mend for %s (%#)', (rule, diff) => {
    const [faulty, mended] = versionsOf(diff, newline);
    const messages = lint(faulty);
    expect(messages.map(ruleOf)).toEqual([rule]);
    const apply = ({ fix: { range, text } }) => faulty.slice(0, range[0]) + text + faulty.slice(range[1]);
    expect(messages[0].suggestions?.map(apply)).toContain(mended);
    expect(lint(mended)).toEqual([]);
  });
});

it('only suggests a reset where the capacity is not certain', () => {
  const [message] = lint(
    withPrelude([
      'function f(key, length) {',
      '  const data = Buffer.alloc(length), size = [length];',
      "  return !query(key, 'A', null, null, data, size) && !query(key, 'B', null, null, data, size);",
      '}',
    ]),
  );
  expect(message.fix).toBeUndefined();
  expect(message.suggestions.map(({ desc }) => desc)).toEqual(['Reset `size` before the call']);
});

it('does not suggest closing a key that some path hands on', () => {
  const messages = lint(
    withPrelude([
      'function f(wanted) {',
      "  const key = openKey('A');",
      '  if (!key) return null;',
      '  if (!wanted) return null;',
      '  return key;',
      '}',
    ]),
  );
  expect(messages.map(ruleOf)).toEqual(['no-leaked-key']);
  expect(messages[0].suggestions ?? []).toEqual([]);
});
