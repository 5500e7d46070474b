/** Whole functions in the styles that public code is written in. */
import { describe } from 'vitest';
import { programs } from './support.js';

describe('correct code', () => {
  programs({
    'grow and retry one entry, with a guarded close': `
      function entries(path) {
        const key = openKey(path);
        if (!key) return [];
        const found = [], name = Buffer.alloc(512);
        let data = Buffer.alloc(64);
        try {
          for (let i = 0; i < 1000; i++) {
            const chars = [256], size = [data.length];
            if (enumKey(key, i, name, chars, null, null, null, null) !== 0) break;
            const text = name.toString('utf16le', 0, chars[0] * 2);
            let status = query(key, text, null, null, data, size);
            if (status === 234) {
              data = Buffer.alloc(Math.max(data.length * 2, size[0] || 1));
              size[0] = data.length;
              status = query(key, text, null, null, data, size);
            }
            if (status === 0) found.push({ text, data: Buffer.from(data.subarray(0, size[0])) });
          }
        } catch (error) {
          console.warn(error);
        } finally {
          try { close(key); } catch {}
        }
        return found;
      }`,
    'cells taken apart and put together by hand': `
      const get32 = (b, at = 0) => (b[at] | (b[at + 1] << 8) | (b[at + 2] << 16) | (b[at + 3] << 24)) >>> 0;
      const get64 = (b) => (BigInt(get32(b, 4)) << 32n) | BigInt(get32(b));
      function put32(b, n) { b[0] = n & 255; b[1] = (n >> 8) & 255; b[2] = (n >> 16) & 255; b[3] = n >>> 24; }
      function begin(path) {
        const out = new Uint8Array(8);
        if (open(HKCU, path, 0, KEY_READ, out) !== 0) throw new Error(path);
        return get64(out);
      }
      function read(key) {
        const data = new Uint8Array(512), size = new Uint8Array(4);
        put32(size, data.length);
        return query(key, 'A', null, null, data, size) === 0 ? data.subarray(0, get32(size)) : null;
      }`,
    'callbacks inside one another': `
      function withKey(path, work) { const key = openKey(path); if (!key) return null; try { return work(key); } finally { close(key); } }
      function subkeys(key) {
        const names = [];
        for (let i = 0; ; i++) {
          const name = new Uint16Array(256), chars = [256];
          if (enumKey(key, i, name, chars, null, null, null, null) !== 0) return names;
          names.push(String.fromCharCode.apply(null, name.subarray(0, chars[0])));
        }
      }
      const all = () => withKey('A', (a) => subkeys(a).flatMap((b) => withKey('A\\\\' + b, subkeys) || []));`,
    'bytes widened to units': `
      const wide = (text) => new Uint8Array(new Uint16Array(new TextEncoder().encode(text + '\\0')).buffer);
      const f = (key) => remove(key, wide('A'));`,
    'units from a spread string': `
      const wide = (text) => new Uint16Array([...text].map((c) => c.charCodeAt(0)).concat(0));
      function f(key, text) { const data = wide(text); return set(key, 'A', 0, REG_SZ, data, data.byteLength); }`,
    'a list of statuses in a Set, and a table of messages': `
      const TOLERATED = new Set([0, 2]), MESSAGES = { 5: 'denied' };
      function f(key) { const status = remove(key, 'A'); if (!TOLERATED.has(status)) throw new Error(MESSAGES[status] ?? 'failed'); }
      function g(key) { const message = MESSAGES[remove(key, 'A')]; if (message) throw new Error(message); }`,
    'an error with a code, caught by its caller': `
      class RegistryError extends Error { constructor(code) { super('failed'); this.code = code; } }
      function must(path) { const key = openKey(path); if (!key) throw new RegistryError(2); return key; }
      function f() {
        let key;
        try { key = must('A'); return true; }
        catch (error) { if (error instanceof RegistryError && error.code === 2) return false; throw error; }
        finally { if (key !== undefined) close(key); }
      }`,
    'keys closed from a list': `
      function f() {
        const [a, b] = ['A', 'B'].map((path) => openKey(path));
        for (const key of [a, b].filter(Boolean)) close(key);
      }
      function g() {
        const a = openKey('A'), b = openKey('B');
        [a, b].forEach((key) => key && close(key));
      }
      function h() {
        const cleanups = [], key = openKey('A');
        if (key) cleanups.push(() => close(key));
        while (cleanups.length) cleanups.pop()();
      }`,
    'a watcher that is stopped later': `
      function watch(onChange) {
        let key = openKey('A');
        if (!key) return () => {};
        const timer = setInterval(() => { if (key && query(key, 'B', null, null, null, null) === 0) onChange(); }, 100);
        return function stop() { clearInterval(timer); if (key) { close(key); key = null; } };
      }`,
    'a chain of async calls': `
      function f(done) {
        const out = [null];
        open.async(HKCU, 'A', 0, KEY_WRITE, out, (error, status) => {
          if (error || status) return done(error ?? new Error('open'));
          remove.async(out[0], 'B', (error, status) => close.async(out[0], () => done(error, status)));
        });
      }`,
    'a flag says whether the key is open': `
      function f(path) {
        const out = [null];
        let opened = false;
        try {
          opened = open(HKCU, path, 0, KEY_READ, out) === 0;
          return opened && query(out[0], 'B', null, null, null, null) === 0;
        } finally { if (opened) close(out[0]); }
      }`,
    'a result object': `
      function read(key) {
        const data = Buffer.alloc(4), status = query(key, 'A', null, null, data, [4]);
        return { ok: status === 0, value: data.readUInt32LE() };
      }
      function f(key) { const { ok, value } = read(key); return ok ? value : 0; }`,
    'a recursion down the tree': `
      function walk(parent, path, visit) {
        const out = [null];
        if (open(parent, path, 0, KEY_READ, out) !== 0) return;
        const name = Buffer.alloc(512), chars = [0];
        for (let i = 0; (chars[0] = 256), enumKey(out[0], i, name, chars, null, null, null, null) === 0; i++) {
          walk(out[0], name.toString('utf16le', 0, chars[0] * 2), visit);
        }
        visit(path);
        close(out[0]);
      }`,
    'a method that is named like a standard one': `
      function f(store) { const key = openKey('A'); if (key) store.replace('A', key); }`,
    'bindings in fields that start out null': `
      class Service {
        #open = null; close = null; READ = KEY_READ;
        ensure() {
          if (this.#open) return true;
          try {
            this.koffi = require('koffi');
            this.lib = this.koffi.load('advapi32.dll');
            this.#open = this.lib.func('RegOpenKeyExW', 'long', ['intptr', 'void *', 'uint32', 'uint32', this.koffi.out('void *')]);
            this.close = this.lib.func('RegCloseKey', 'long', ['intptr']);
            return true;
          } catch { return false; }
        }
        has(path) {
          const out = Buffer.alloc(8);
          if (!this.ensure() || this.#open(HKCU, Buffer.from(path + '\\0', 'ucs2'), 0, this.READ, out) !== 0) return false;
          this.close(this.koffi.decode(out, 'uintptr_t'));
          return true;
        }
      }`,
    'a mock in a test': `
      const api = { RegSetValueExW: vi.fn(), RegCloseKey: jest.fn(() => 0) };
      api.RegSetValueExW(1, 'A', 0, 1, null, 0);
      expect(api.RegCloseKey).toHaveBeenCalledWith(1);`,
    'a module-level scratch buffer': `
      const scratch = Buffer.alloc(1024), size = new Uint32Array(1), state = { size: [0], mask: 0 };
      function read(key, name) { size[0] = scratch.length; return query(key, name, null, null, scratch, size) === 0; }
      const both = (key) => read(key, 'A') && read(key, 'B');
      function prepare() { state.size[0] = 1024; state['ma' + 'sk'] |= KEY_WRITE; }
      function later(key) { return query(key, 'A', null, null, scratch, state.size) === 0; }`,
    'options that are changed by a computed name': `
      const options = { access: KEY_READ };
      function configure(name, value) { options[name] = value; }
      function f() { const key = openKey('A', options.access); if (key) { void remove(key, 'B'); close(key); } }`,
    'options that are changed by Object.assign': `
      const options = { access: KEY_READ };
      function configure(more) { Object.assign(options, more); }
      function f() { const key = openKey('A', options.access); if (key) { void remove(key, 'B'); close(key); } }`,
    'a mask that is set later': `
      let access = null;
      const Rights = { read: KEY_READ };
      function readOnly() { access = Rights.read; }
      function f() { const key = openKey('A', access ?? KEY_WRITE); if (key) { void remove(key, 'B'); close(key); } }`,
  });
});

describe('faulty code', () => {
  programs({
    'inside an IIFE': `
      (function () {
        const begin = lib.func('long RegOpenKeyExW(void *, str16, uint32, uint32, _Out_ void **)');
        globalThis.there = (path) => begin(HKCU, path, 0, KEY_READ, [null]) === 0; // expect: no-leaked-key
      })();`,
    'in the methods of an object': `
      module.exports = {
        begin(path) { return openKey(path); },
        there(path) { return this.begin(path) !== null; }, // expect: no-leaked-key
      };`,
    'in static methods': `
      class Registry {
        static #begin(path) { return openKey(path); }
        static there(path) { return this.#begin(path) !== null; } // expect: no-leaked-key
        static missing(path) { return !Registry.#begin(path); } // expect: no-leaked-key
      }`,
    'in a size that a module shares': `
      const data = Buffer.alloc(64), size = [64];
      function f(key) { return !query(key, 'A', null, null, data, size) && !query(key, 'B', null, null, data, size); } // expect: no-stale-size`,
    'in a size that an instance keeps': `
      class Reader {
        #data = Buffer.alloc(64);
        #size = [64];
        count(key, names) { return names.filter((name) => !query(key, name, null, null, this.#data, this.#size)).length; } // expect: no-stale-size
      }`,
    'in for await': `
      async function f(key, names) {
        const data = Buffer.alloc(64), size = [64];
        for await (const name of names) if (query(key, name, null, null, data, size)) break; // expect: no-stale-size
      }`,
    'in an async helper whose promise is kept first': `
      async function begin() { return openKey('A'); }
      async function f() { const key = await begin(); return key !== null; } // expect: no-leaked-key`,
    'data pushed without a test': `
      function f(key, names) {
        const values = [];
        for (const name of names) {
          const data = Buffer.alloc(4);
          query(key, name, null, null, data, [4]); // expect: no-unchecked-status
          values.push(data.readUInt32LE());
        }
        return values;
      }`,
    'a key that is only printed': `
      function f() { const key = openKey('A'); console.log(\`key \${key}\`, String(key), JSON.stringify({ there: !!key })); } // expect: no-leaked-key`,
    'a write in a callback': `
      function f(key, names) { names.forEach((name) => remove(key, name)); } // expect: no-ignored-status`,
    'a mask from a frozen table': `
      const Rights = Object.freeze({ read: KEY_READ });
      function f() { const key = openKey('A', Rights.read); if (key) { void remove(key, 'B'); close(key); } } // expect: require-access-rights`,
  });
});
