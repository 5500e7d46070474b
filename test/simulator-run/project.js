import fs from 'node:fs';
import path from 'node:path';
import { afterAll } from 'vitest';
import { Project, ROOT } from '../support/project.js';

/** The package is copied and not linked, because Vitest treats what lies in node_modules differently. */
export function createProject() {
  const project = new Project();
  afterAll(() => project.remove());
  const filter = (file) => !file.endsWith('.wasm');
  for (const item of ['package.json', 'dist']) {
    const installed = project.path(`node_modules/eslint-plugin-win-registry/${item}`);
    fs.cpSync(path.join(ROOT, item), installed, { recursive: true, filter });
  }
  for (const name of ['koffi', 'koffi2', 'vitest', '@vitest']) {
    fs.symlinkSync(path.join(ROOT, 'node_modules', name), project.path(`node_modules/${name}`), 'junction');
  }
  fs.cpSync(path.join(ROOT, 'examples/vitest'), project.path('example'), { recursive: true });
  project.write({ 'example/package.json': '{ "type": "module" }' });
  return project;
}

/** Defines `open()`, `read(key, name)` and `close(key)` on one line, given `load`. */
export const BINDINGS = `const lib = load('advapi32.dll');
  const openKey = lib.func('long RegOpenKeyExW(intptr_t, str16, uint32, uint32, _Out_ intptr_t *)');
  const query = lib.func('long RegQueryValueExW(intptr_t, str16, void *, void *, void *, _Inout_ uint32 *)');
  const close = lib.func('long RegCloseKey(intptr_t)');
  const open = (key = [0]) => (openKey(0x80000001, 'Software\\\\Acme', 0, 0x2001f, key), key[0]);
  const read = (key, name, data = Buffer.alloc(64), size = [64]) =>
    query(key, name, null, null, data, size) || data.toString('utf16le', 0, size[0] - 2);`.replaceAll('\n', '');
