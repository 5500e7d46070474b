/** What the models of the standard library must know to stay quiet, or to see a fault. */
import { describe } from 'vitest';
import { PRELUDE, programs } from './support.js';

const written = (data, size = 'data.byteLength', type = 'REG_SZ') =>
  `function f(key, value) { const data = ${data}; return set(key, 'A', 0, ${type}, data, ${size}); }`;
const wide = (text) => `Buffer.from(${text}, 'utf16le')`;

describe('collections', () => {
  const listing = (start, count, add) => `
    function f(key, given) {
      const found = ${start}, name = Buffer.alloc(512);
      while (enumKey(key, found.${count}, name, [256], null, null, null, null) === 0) ${add};`;
  programs({
    'the length of a list as the index': `${listing('[]', 'length', 'found.push(name.toString("ucs2"))')} }`,
    "the length of the caller's list as the index": `${listing('given', 'length', 'found.push(1)')} }`,
    'the size of a set as the index': `${listing('new Set()', 'size', 'found.add(name.toString("ucs2"))')} }`,
    'a length that never grows': `${listing('[]', 'length', 'console.log(name)')} } // expect: no-broken-enumeration`,
    'a cell from the Array constructor': `
      const f = () => open(HKCU, 'A', 0, KEY_READ, new Array(1)) === 0; // expect: no-leaked-key
      const g = (key) => query(key, 'A', null, null, Buffer.alloc(8), Array(1).fill(9)); // expect: no-wrong-size`,
    'declarations mapped from a list': `
      const [end, begin] = ['long RegCloseKey(void *)', 'long RegOpenKeyW(void *, str16, _Out_ void **)'].map((text) => lib.func(text));
      const f = () => begin(HKCU, 'A', [null]) === 0; // expect: no-leaked-key
      function g() { const out = [null]; if (!begin(HKCU, 'A', out)) end(out[0]); }`,
    'a function that a loader gives by name': `
      const { load } = require('symbols');
      const f = () => load('RegOpenKeyW')(HKCU, 'A', [null]) === 0; // expect: no-leaked-key
      const g = () => load('RegOpenKeyW')('a hook');`,
    'a declaration through a bound method': `
      const declare = lib.func.bind(lib);
      declare('long RegFlushKey(uint32)'); // expect: valid-binding`,
  });
});

describe('text', () => {
  programs({
    'a joined list': `${written(wide('value.join("\\0")'), undefined, 7)} // expect: require-terminator`,
    'a joined list with its terminators': written(wide('[value, "", ""].join("\\0")'), undefined, 7),
    JSON: `${written(wide('JSON.stringify(value)'))} // expect: require-terminator`,
    'JSON as UTF-8': `${written('Buffer.from(JSON.stringify(value))')} // expect: no-value-mismatch`,
    'a path': `${written(wide('require("path").join(root(), "a.exe")'))} // expect: require-terminator`,
    "the program's own path": `${written(wide('process.execPath'))} // expect: require-terminator`,
    'a terminator found by a regular expression': `
      function f(key) {
        const data = Buffer.alloc(64), size = [64];
        if (query(key, 'A', null, null, data, size)) return;
        const text = data.toString('utf16le', 0, size[0]);
        return /\\0$/.test(text) ? text.slice(0, -1) : text;
      }`,
  });
});

describe('a condition that is tested twice', () => {
  const twice = (test) => `
    function f(path) {
      const out = [null];
      if (${test} && open(HKCU, path, 0, KEY_READ, out)) return;
      if (${test}) close(out[0]);
    }`;
  const tests = ['/^A/.test(path)', 'path.toLowerCase() === "a"', '"name" in path', 'path instanceof URL'];
  programs(Object.fromEntries(tests.map((test) => [test, twice(test)])));
  programs({
    'a position that was found': `
      function f(paths) {
        const out = [null];
        if (paths.findIndex((path) => !open(HKCU, path, 0, KEY_READ, out)) >= 0) close(out[0]);
      }`,
  });
});

describe('a string copied in a loop', () => {
  const prelude = `${PRELUDE}
    function units(text, spare) { const out = new Uint16Array(text.length + spare); for (let i = 0; i < text.length; i++) out[i] = text.charCodeAt(i); return out; }
    function bytes(text, spare) { const out = Buffer.alloc(text.length * 2 + spare); for (let n = 0; n < text.length; ++n) { out.writeUInt16LE(text.charCodeAt(n), 2 * n); } return out; }
  `;
  programs(
    {
      'with room for a terminator': written('value ? units(value, 1) : bytes(value, 2)'),
      'to the last unit': `${written('units(value, 0)')} // expect: require-terminator`,
      'to the last byte': `${written('bytes(value, 0)')} // expect: require-terminator`,
      'and measured in characters': `${written('units(value, 1)', 'data.length')} // expect: no-wrong-size`,
    },
    { prelude },
  );
});

describe('ffi-napi', () => {
  programs(
    {
      ForeignFunction: `const f = () => begin(0x80000001, 'A', ref.alloc('pointer')) === 0; // expect: no-leaked-key`,
      'ref.get and ref.set': `
        function f(key, names) {
          const data = Buffer.alloc(64), size = ref.alloc('uint32');
          ref.set(size, 0, 64);
          for (const name of names) if (!read(key, name, null, null, data, size)) console.log(ref.get(size)); // expect: no-stale-size
        }`,
      'a size written with its byte count': `
        function f(key) {
          const size = Buffer.alloc(4);
          size.writeUIntLE(128, 0, 4);
          return read(key, 'A', null, null, Buffer.alloc(64), size); // expect: no-wrong-size
        }`,
    },
    {
      prelude: `
        const ffi = require('ffi-napi'), ref = require('ref-napi'), dll = new ffi.DynamicLibrary('advapi32');
        const begin = ffi.ForeignFunction(dll.get('RegOpenKeyA'), 'long', ['uint64', 'string', 'pointer']);
        const read = ffi.ForeignFunction(dll.get('RegQueryValueExA'), 'long', ['pointer', 'string', 'pointer', 'pointer', 'pointer', 'pointer']);
      `,
    },
  );
});

describe('the null of a missing value', () => {
  programs(
    {
      'cannot come of a name that was listed': `const f = (key) => reg.enumValueNames(key).map((name) => reg.queryValue(key, name).length);`,
      'cannot come of a subkey that was listed': `const f = (key) => reg.enumKeyNames(key).forEach((name) => {
        const child = reg.openKey(key, name, reg.Access.READ);
        reg.enumValueNames(child);
        reg.closeKey(child);
      });`,
      'cannot come of a value that was found or written earlier': `
        function f(key) {
          if (!reg.queryValue(key, 'A') || !reg.queryValueRaw(key, 'B')) return 0;
          report();
          reg.setValueSZ(key, 'C', 'new');
          return reg.queryValue(key, 'A').length + reg.queryValue(key, 'B').length + reg.queryValue(key, 'C').length;
        }`,
      'can come of another key, or after a deletion': `
        function f(key, other) {
          if (!reg.queryValue(key, 'A')) return 0;
          return reg.queryValue(other, 'A').length; // expect: no-unchecked-status
        }
        function g(key) {
          if (!reg.queryValue(key, 'A')) return 0;
          reg.deleteValue(key, 'A');
          return reg.queryValue(key, 'A').length; // expect: no-unchecked-status
        }`,
      'does not get past a guard': `
        function f(key) {
          const [a, b] = [reg.queryValue(key, 'A'), reg.queryValue(key, 'B')];
          require('tiny-invariant')(a);
          expect(b).not.toBeNull();
          return a.length + b.length;
        }`,
      'is refused in a path': `const f = (key) => require('node:path').join(reg.queryValue(key, 'A'), 'bin'); // expect: no-unchecked-status`,
    },
    { prelude: `const reg = require('native-reg');` },
  );
});
