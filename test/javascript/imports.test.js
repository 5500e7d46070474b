import { afterEach, describe, expect, it } from 'vitest';
import { LIMITS } from '../../analysis/limits.ts';
import { DEFAULT_SETTINGS } from '../../analysis/settings.ts';
import { mayReachRegistry } from '../../languages/javascript/index.ts';
import { Project } from '../support/project.js';
import { expectMarked, lint, ruleOf } from './support.js';

const OPEN = `require('koffi').load('advapi32').func('long RegOpenKeyExW(void *, str16, uint32, uint32, _Out_ void **)')`;
const CLOSE = `require('koffi').load('advapi32').func('long RegCloseKey(void *)')`;
const leak = (callee) => `const f = () => ${callee}(0x80000001, 'A', 0, 1, [null]) === 0; // expect: no-leaked-key`;

let project;
afterEach(() => project?.remove());

/** Lints the first file. */
function check(files) {
  project = new Project(files);
  const [[name, code]] = Object.entries(files);
  expectMarked(code, project.path(name));
}

describe('imports', () => {
  it.each(
    Object.entries({
      'a default export': { 'a.js': `import begin from './b.js'; ${leak('begin')}`, 'b.js': `export default ${OPEN};` },
      'a namespace': {
        'a.js': `import * as b from './b'; ${leak('b.begin')}`,
        'b/index.js': `export const begin = ${OPEN};`,
      },
      'a dynamic import': {
        'a.mjs': `const { begin } = await import('./b.mjs'); ${leak('begin')}`,
        'b.mjs': `const x = ${OPEN}; export { x as begin };`,
      },
      're-exports': {
        'a.js': `import { api } from './b.js'; ${leak('api.start')}`,
        'b.js': `export * as api from './c.js';`,
        'c.js': `export * from './other.js'; export * from './d.js';`,
        'd.js': `export { begin as start } from './e.js';`,
        'e.js': `export const begin = ${OPEN};`,
        'other.js': `export * from './c.js';`,
      },
      'exports.name': {
        'a.cjs': `const { begin } = require('./b'); ${leak('begin')}`,
        'b.js': `exports.begin = ${OPEN};`,
      },
      'module.exports as a function': {
        'a.cjs': `const begin = require('./b.cjs'); ${leak('begin')}`,
        'b.cjs': `module.exports = ${OPEN}; module.exports.version = 1;`,
      },
      'an object that is filled in after': {
        'a.cjs': `const b = require('./b'); ${leak('b.begin')}`,
        'b.js': `const api = module.exports = {}; api.begin = ${OPEN};`,
      },
      'a spread of another module': {
        'a.cjs': `const b = require('./b'); ${leak('b.begin')}`,
        'b.js': `module.exports = { ...require('./c'), version: 1 };`,
        'c.js': `module.exports = { begin: ${OPEN} };`,
      },
      'CommonJS from a module': {
        'a.mjs': `import b, { begin } from './b.cjs'; ${leak('b.begin')}\n{ ${leak('begin')}\n}`,
        'b.cjs': `if (process.platform !== 'win32') return; module.exports = { begin: ${OPEN} };`,
      },
      'compiled re-exports': {
        'a.cjs': `const b_1 = require('./b'); ${leak('(0, b_1.start)')}`,
        'b.js': `__exportStar(require('./c'), exports);`,
        'c.js': `var d_1 = require('./d'); Object.defineProperty(exports, 'start', { get: function () { return d_1.begin; } });`,
        'd.js': `exports.begin = void 0; exports.begin = ${OPEN};`,
      },
      'TypeScript under its compiled name': {
        'a.ts': `import b = require('./b.js'); ${leak('b.begin')}`,
        'b.ts': `const begin: Function = ${OPEN}; export = { begin };`,
      },
      'a cycle': {
        'a.js': `import { begin } from './b.js'; export const start = ${OPEN}; ${leak('begin')}`,
        'b.js': `import { start } from './a.js'; export const begin = start;`,
      },
      'a helper over a helper over the bindings': {
        'a.js': `import { settings } from './b.js'; export const f = () => settings() !== null; // expect: no-leaked-key`,
        'b.js': `import { user } from './c.js'; export function settings() { return user('A'); }`,
        'c.js': `import { begin } from './d.js'; export function user(path) { const out = [null]; return begin(0x80000001, path, 0, 1, out) ? null : out[0]; }`,
        'd.js': `export const begin = ${OPEN};`,
      },
      'an inherited method and a getter': {
        'a.js': `
          import { Held, close } from './b.js';
          class Mine extends Held {}
          export function f(key) {
            const held = new Mine(key);
            held.end();
            close(held.key); // expect: no-closed-key
          }`,
        'b.js': `export const close = ${CLOSE}; export class Held { #k; constructor(k) { this.#k = k; } get key() { return this.#k; } end() { close(this.#k); } }`,
      },
      'data that is misread after a thin wrapper has fetched it': {
        'a.js': `
          import { query } from './b.js';
          export function f(key) {
            const data = Buffer.alloc(64), size = [64];
            if (query(key, 'A', data, size) === 0) return data.toString('utf16le', 0, size[0] - 2); // expect: require-terminator
          }`,
        'b.js': `export const query = (key, name, data, size) => api.RegQueryValueExW(key, name, null, null, data, size);`,
      },
      'a key that one thin wrapper fails to open and another is given': {
        'a.js': `
          import { begin, flush, end } from './b.js';
          export function f() {
            const out = [null];
            begin('A', out); // expect: no-unchecked-status
            try { return flush(out[0]); } finally { end(out[0]); }
          }`,
        'b.js': `export const begin = (path, out) => api.RegOpenKeyW(0x80000001, path, out), flush = (key) => api.RegFlushKey(key), end = (key) => api.RegCloseKey(key);`,
      },
      'a type name from another file': {
        'a.js': `import './b.js'; import koffi from 'koffi'; koffi.load('advapi32').func('long RegCloseKey(HKEY)');`,
        'b.js': `import koffi from 'koffi'; koffi.pointer('HKEY', koffi.opaque());`,
      },
      'a file that is missing or broken takes the key': {
        'a.js': `
          import { keep } from './missing.js';
          import { hold } from './broken.js';
          const begin = ${OPEN};
          export function f(which) { const out = [null]; if (!begin(0x80000001, 'A', 0, 1, out)) (which ? keep : hold)(out[0]); }`,
        'broken.js': `export function hold( {`,
      },
    }),
  )('%s', (_title, files) => check(files));

  it('follows a chain of re-exports to the limit, and says so when registry code lies past it', () => {
    const chain = (length, main, last = OPEN) => ({
      'a.js': `import { begin } from './0.js'; ${main}`,
      ...Object.fromEntries(Array.from({ length }, (_, i) => [`${i}.js`, `export * from './${i + 1}.js';`])),
      [`${length}.js`]: `export const begin = ${last};`,
    });
    check(chain(LIMITS.importDepth - 1, leak('begin')));
    project.remove();
    check(chain(LIMITS.importDepth * 4, leak('begin').replace('no-leaked-key', 'no-unanalyzed-code')));
    project.remove();
    check(chain(LIMITS.importDepth * 4, 'begin();', '() => 0'));
  });

  it('never runs what it imports', () => {
    check({
      'a.cjs': `const begin = require('./b'); ${leak('begin')}`,
      'b.js': `globalThis.wasRun = true; module.exports = ${OPEN};`,
    });
    expect(globalThis.wasRun).toBeUndefined();
  });

  it('sees an edit to an imported file at the next lint', () => {
    const main = `import { begin } from './b.js'; ${leak('begin')}`;
    project = new Project({ 'b.js': `export * from './c.js';`, 'c.js': `export const begin = () => 0;` });
    const rules = () => lint(main, project.path('a.js')).map(ruleOf);
    expect(rules()).toEqual([]);
    project.write({ 'c.js': `export const begin = ${OPEN};` });
    expect(rules()).toEqual(['no-leaked-key']);
    project.write({ 'c.js': `export const other = ${OPEN};` });
    expect(rules()).toEqual([]);
  });
});

describe('the gate', () => {
  const passes = (name) => mayReachRegistry(project.read(name, 'utf8'), project.path(name), DEFAULT_SETTINGS);

  it('stops at files whose imports lead nowhere near the registry', () => {
    project = new Project({
      'a.js': `import './x.js'; import { b } from './b.js';`,
      'b.js': `export { b } from './a.js';`,
    });
    expect([passes('a.js'), passes('b.js')]).toEqual([false, false]);
  });

  it('looks through two modules with functions of their own, and no more', () => {
    const layer = (next) => `import { f as g } from './${next}.js'; export const f = () => g();`;
    project = new Project({
      'a.js': layer('b'),
      'b.js': layer('c'),
      'c.js': layer('d'),
      'd.js': layer('e'),
      'e.js': `export const f = ${CLOSE};`,
    });
    expect(['a.js', 'b.js', 'e.js'].map(passes)).toEqual([false, true, true]);
  });

  it('knows the wrappers that the settings name', () => {
    expect(mayReachRegistry('openHive()', '/a.js', { ...DEFAULT_SETTINGS, opens: ['openHive'] })).toBe(true);
  });
});
