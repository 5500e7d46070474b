import { describe } from 'vitest';
import { programs } from './support.js';

describe('statements', () => {
  programs({
    'a labelled continue skips the close': `
      function f(groups) {
        outer: for (const names of groups) {
          const key = openKey('A'); // expect: no-leaked-key
          if (!key) continue;
          for (const name of names) if (!name) continue outer;
          close(key);
        }
      }`,
    'a loop with two labels, and a labelled block': `
      function f(names) {
        const key = openKey('A');
        if (!key) return;
        work: { a: b: for (const name of names) { if (name) continue a; if (name === '') break work; } }
        close(key);
      }`,
    'switch falls through': `
      function f(mode) {
        const key = openKey('A');
        if (!key) return;
        switch (mode) {
          case 1: close(key);
          default: close(key); // expect: no-closed-key
        }
      }`,
    'switch (true) on a status': `
      function f(key) {
        const data = Buffer.alloc(4);
        const status = query(key, 'A', null, null, data, [4]);
        switch (true) { case status === 0: return data.readUInt32LE(); default: return null; }
      }`,
    'do-while keeps the size': `
      function f(key) {
        const name = Buffer.alloc(512), size = [256];
        let index = 0, status;
        do status = enumKey(key, index++, name, size, null, null, null, null); // expect: no-stale-size
        while (status === 0);
      }`,
    'for-in': `
      function f(key, wanted) {
        const data = Buffer.alloc(64), size = [64];
        for (const name in wanted) if (query(key, name, null, null, data, size) !== 0) return; // expect: no-stale-size
      }`,
    'var and functions are hoisted': `
      function f() {
        try {
          var key = openKey('A');
          if (key) return has('B');
        } finally { release(); }
        function has(name) { return query(key, name, null, null, null, null) === 0; }
        function release() { if (key) close(key); }
      }`,
    'a caught throw skips the close': `
      function f(name) {
        try {
          const key = openKey('A'); // expect: no-leaked-key
          if (!key) return;
          if (!name) throw new Error('no name');
          close(key);
        } catch ({ message }) { console.log(message); }
      }`,
    'top-level code leaks': `
      const out = [null];
      if (open(HKCU, 'A', 0, KEY_READ, out) === 0) console.log('there'); // expect: no-leaked-key`,
    'top-level code keeps a key for its functions': `
      const key = openKey('A');
      process.on('exit', () => close(key));`,
    'top-level code resets a size between two calls of a helper': `
      const data = Buffer.alloc(64), size = [64];
      function has(name) { return query(HKCU, name, null, null, data, size) === 0; }
      console.log(has('A'));
      size[0] = 64;
      console.log(has('B'));`,
    'top-level code reuses a size': `
      const data = Buffer.alloc(64), size = [64];
      console.log(query(HKCU, 'A', null, null, data, size) === 0);
      console.log(query(HKCU, 'B', null, null, data, size) === 0); // expect: no-stale-size`,
    'a key cached in a module variable': `
      let cached = null;
      function get() { if (!cached) cached = openKey('A'); return cached; }
      function has(name) { const key = get(); return key !== null && query(key, name, null, null, null, null) === 0; }
      function end() { if (cached) close(cached); cached = null; }`,
    'assert tests a status': `
      const assert = require('node:assert');
      function f(key) {
        const data = Buffer.alloc(4);
        assert.strictEqual(query(key, 'A', null, null, data, [4]), 0);
        return data.readUInt32LE();
      }
      function g(key) {
        const data = Buffer.alloc(4);
        assert(query(key, 'A', null, null, data, [4]) === 0);
        return data.readUInt32LE();
      }`,
  });
});

describe('expressions', () => {
  programs({
    'short circuits and the comma': `
      function f() { const key = openKey('A'); key && close(key); }
      function g() { const key = openKey('A') ?? openKey('B'); return key ? (close(key), true) : false; }
      function h() { let key = openKey('A'); key ||= openKey('B'); if (key != null) close(key); }`,
    'a list of statuses': `
      function f(key) {
        const data = Buffer.alloc(4);
        if (![0].includes(query(key, 'A', null, null, data, [4]))) return null;
        return data.readUInt32LE();
      }`,
    'a pair from an open helper': `
      function tryOpen(path) { const out = [null]; return open(HKCU, path, 0, KEY_READ, out) ? [false, null] : [true, out[0]]; }
      function f() { const [ok, key] = tryOpen('A'); if (ok) close(key); }
      function g() { const [ok] = tryOpen('A'); return ok; } // expect: no-leaked-key`,
    'a status or a handle, told apart by typeof': `
      function tryOpen(path) { const out = [null]; return open(HKCU, path, 0, KEY_READ, out) || out[0]; }
      function f() { const key = tryOpen('A'); if (typeof key === 'number') return false; close(key); return true; }`,
    'an error or a handle, told apart by instanceof or in': `
      function tryOpen(path) { return openKey(path) ?? new Error(path); }
      function f() { const key = tryOpen('A'); if (key instanceof Error) return; close(key); }
      function wrap(path) { const key = openKey(path); return key ? { key } : { error: 2 }; }
      function g() { const result = wrap('A'); if ('error' in result) return; close(result.key); }`,
    'defaults and destructured parameters': `
      function openWith({ path, access = KEY_READ } = {}) { return openKey(path, access); }
      function f() {
        const key = openWith({ path: 'A' });
        if (!key) return;
        void remove(key, 'B'); // expect: require-access-rights
        close(key);
      }
      function g(access = KEY_READ) { const key = openKey('A', access); if (key) { void remove(key, 'B'); close(key); } }`,
    'optional chains': `
      function wrap(path) { const key = openKey(path); return key && { key, end() { close(this.key); } }; }
      function f() { wrap('A')?.end(); }
      function g(done) { const held = wrap('A'); held?.end?.(); done?.(); }
      function h() { return wrap('A')?.missing?.length; } // expect: no-leaked-key`,
    'spread arguments and objects': `
      const call = (...args) => query(...args);
      function f(key) {
        const data = Buffer.alloc(64), size = [64];
        return call(key, 'A', null, null, data, size) === 0 && call(key, 'B', null, null, data, size) === 0; // expect: no-stale-size
      }
      function g(extra) { const key = openKey('A'); return { ...extra, key }; }`,
    'call, apply and bind': `
      function f() { const key = openKey('A'); if (key) close.call(null, key); }
      function g() { const key = openKey('A'); if (key) close.apply(null, [key]); }
      function h() {
        const key = openKey('A');
        if (!key) return;
        const end = close.bind(null, key);
        end();
        end(); // expect: no-closed-key
      }`,
    'BigInt and unsigned conversions keep a status and a key': `
      function f() {
        const out = new BigUint64Array(1);
        const status = Number(open(BigInt.asIntN(32, 0x80000001n), 'A', 0, KEY_READ, out)) >>> 0;
        if (status !== 0) return;
        close(BigInt(out[0]));
      }`,
    'a template with a leading backslash': `
      function f(name) {
        const out = [null];
        if (open(HKCU, String.raw\`\\Software\\x\${name}\`, 0, KEY_READ, out) === 0) close(out[0]); // expect: no-invalid-argument
      }`,
    'keys kept in collections': `
      function f(paths) {
        const keys = [];
        for (const path of paths) { const key = openKey(path); if (key) keys.push(key); }
        keys.forEach((key) => close(key));
      }
      function g(map) { const key = openKey('A'); if (key) map.set('A', key); }`,
    'JSX hands a key on': `function F() { const key = openKey('A'); return <View handle={key} />; }`,
    'a generator': `
      function* names() {
        const key = openKey('A');
        if (!key) return;
        const name = Buffer.alloc(512), size = [256];
        try {
          for (let i = 0; enumKey(key, i, name, size, null, null, null, null) === 0; i++) // expect: no-stale-size
            yield name.toString('utf16le', 0, size[0] * 2);
        } finally { close(key); }
      }`,
  });
});

describe('callbacks', () => {
  programs({
    ...Object.fromEntries(
      ['forEach', 'map', 'flatMap', 'filter', 'every'].map((method) => [
        `${method} is a loop`,
        `function f(key, names) {
          const data = Buffer.alloc(64), size = [64];
          return names.${method}((name) => query(key, name, null, null, data, size) === 0); // expect: no-stale-size
        }`,
      ]),
    ),
    'some and find stop at the first success': `
      function f(key, names) {
        const data = Buffer.alloc(64), size = [64];
        return names.some((name) => query(key, name, null, null, data, size) === 0);
      }`,
    'reduce is a loop': `
      function f(key) {
        const data = Buffer.alloc(64), size = [64];
        return ['A', 'B'].reduce((count, name) => count + (query(key, name, null, null, data, size) ? 0 : 1), 0); // expect: no-stale-size
      }`,
    'Array.from counts': `
      function f(key, length) {
        const name = Buffer.alloc(512);
        return Array.from({ length }, (_, i) => enumKey(key, i, name, [256], null, null, null, null) === 0);
      }`,
    'a return in a callback skips its close': `
      function f(paths) {
        paths.forEach((path) => {
          const key = openKey(path); // expect: no-leaked-key
          if (!key || path.length > 3) return;
          close(key);
        });
      }`,
    'a closure closes later': `
      function f() { const key = openKey('A'); return key ? () => close(key) : null; }
      function g() { const key = openKey('A'); if (key) setTimeout(() => close(key), 10); }`,
  });
});

describe('promises', () => {
  programs({
    'finally closes': `
      function f(work) {
        const key = openKey('A');
        if (!key) return null;
        return work().then(() => query(key, 'B', null, null, null, null)).finally(() => close(key));
      }`,
    'a chain that nobody waits for runs later': `
      function f(work) {
        const key = openKey('A');
        if (!key) return null;
        work().then(() => close(key));
        return query(key, 'B', null, null, null, null);
      }`,
    'an async function that nobody waits for cannot throw into its caller': `
      async function report(text) { if (!text) throw new Error('empty'); }
      function f(text) { const key = openKey('A'); if (!key) return; report(text).catch(() => {}); close(key); }
      async function g(text) { const key = openKey('A'); if (!key) return; await report(text); close(key); } // expect: no-leaked-key`,
    'async hands the status to its callback': `
      function f(key, done) {
        const data = Buffer.alloc(4);
        query.async(key, 'A', null, null, data, [4], (error, status) => done(error || status ? null : data.readUInt32LE()));
      }
      function g(key) {
        const data = Buffer.alloc(4);
        query.async(key, 'A', null, null, data, [4], () => console.log(data.readUInt32LE())); // expect: no-unchecked-status
      }`,
    promisify: `
      const openAsync = require('util').promisify(open.async);
      async function f() {
        const out = [null];
        return (await openAsync(HKCU, 'A', 0, KEY_READ, out)) === 0; // expect: no-leaked-key
      }`,
    'a promise made by hand': `
      const run = (fn, ...args) => new Promise((resolve, reject) => fn.async(...args, (e, r) => (e ? reject(e) : resolve(r))));
      async function f() {
        const out = [null];
        if ((await run(open, HKCU, 'A', 0, KEY_READ, out)) !== 0) return;
        await run(close, out[0]);
      }
      function opened(path) {
        return new Promise((resolve, reject) => { const key = openKey(path); if (key) resolve(key); else reject(new Error(path)); });
      }
      async function g() { close(await opened('A')); }
      async function h() { await opened('A'); } // expect: no-leaked-key`,
  });
});

describe('classes', () => {
  const KEY = `
    class Key {
      #handle;
      constructor(handle) { this.#handle = handle; }
      static open(path) { const key = openKey(path); return key && new Key(key); }
      get handle() { return this.#handle; }
      has(name) { return query(this.#handle, name, null, null, null, null) === 0; }
      close() { close(this.#handle); }
      [Symbol.dispose]() { this.close(); }
    }`.replaceAll('\n', '');
  programs({
    'a getter gives the key': `${KEY}
      function f() {
        const key = Key.open('A');
        if (!key) return;
        close(key.handle);
        close(key.handle); // expect: no-closed-key
      }`,
    'using closes': `${KEY} function f() { using key = Key.open('A'); return key?.has('B'); }`,
    'a subclass calls super': `${KEY}
      class Logged extends Key { close() { console.log('closing'); super.close(); } }
      function f() { const key = openKey('A'); if (key) new Logged(key).close(); }`,
    'bindings in fields': `
      class Api {
        #lib = koffi.load('advapi32.dll');
        constructor() { this.begin = this.#lib.func('long RegOpenKeyExW(void *, str16, uint32, uint32, _Out_ void **)'); }
        has(path) { return this.begin(HKCU, path, 0, KEY_READ, [null]) === 0; } // expect: no-leaked-key
      }`,
    'a size kept in a field': `
      class Reader {
        data = Buffer.alloc(64);
        size = [64];
        has(key, name) { this.size[0] = 64; return query(key, name, null, null, this.data, this.size) === 0; }
        both(key) { return this.has(key, 'A') && this.has(key, 'B'); }
      }`,
    'a prototype': `
      function Held(key) { this.key = key; }
      Held.prototype.end = function () { close(this.key); };
      function f() {
        const key = openKey('A');
        if (!key) return;
        new Held(key).end();
        close(key); // expect: no-closed-key
      }`,
    'a local class captures a key': `
      function f() { const key = openKey('A'); return class { end() { close(key); } }; }`,
    'a class that extends itself': `class A extends A { f() { return close(this.g()); } }`,
    'an object with a disposer, and DisposableStack': `
      function f() { const key = openKey('A'); if (!key) return; using guard = { [Symbol.dispose]: () => close(key) }; }
      function g() { using stack = new DisposableStack(); const key = openKey('A'); if (key) stack.defer(() => close(key)); }
      function h() {
        using stack = new DisposableStack();
        const key = openKey('A');
        if (!key) return;
        stack.defer(() => close(key)); // expect: no-closed-key
        stack.adopt(key, (each) => { close(each); });
      }
      function i() {
        using stack = new DisposableStack();
        for (const path of ['A', 'B']) { const key = openKey(path); if (key) stack.adopt(key, close); }
      }`,
  });
});

describe('TypeScript', () => {
  programs(
    {
      'enums, namespaces and casts': `
        enum Access { Query = 1, Set, Both = Query | Set }
        namespace Rights { export const read = Access.Query as number; }
        function f(): void {
          const key = openKey('A', <number>Rights.read)!;
          if (!key) return;
          void remove(key satisfies unknown, 'B'); // expect: require-access-rights
          close(key);
        }
        function g(this: void): void { const key = openKey('A', Access.Both); if (key) { void remove(key, 'B'); close(key); } }`,
      'parameter properties and overloads': `
        class Held { constructor(private readonly key: unknown) {} end(): void { close(this.key); } }
        function hold(key: number): Held;
        function hold(key: unknown): Held { return new Held(key); }
        function f() {
          const key = openKey('A');
          if (!key) return;
          hold(key).end();
          close(key); // expect: no-closed-key
        }`,
      'a function that is only declared': `
        declare function RegOpenKeyExW(a: number, b: string, c: number, d: number, e: unknown[]): number;
        export const there = () => RegOpenKeyExW(HKCU, 'A', 0, KEY_READ, [null]) === 0; // expect: no-leaked-key`,
    },
    { file: 'program.ts' },
  );
});

describe('limits', () => {
  programs({
    'deep nesting is reported': `
      function f(key) { return close(key)${' + 1'.repeat(500)}; } // expect: no-unanalyzed-code`,
  });
});
