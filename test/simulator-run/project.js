import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** A folder in which the built package is installed beside koffi and Vitest. Its name holds a space on purpose. */
export function createProject() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'simulated project-')));
  afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
  const installed = path.join(folder, 'node_modules/eslint-plugin-win-registry');
  for (const item of ['package.json', 'dist']) {
    const filter = (file) => !file.endsWith('.wasm');
    fs.cpSync(path.join(ROOT, item), path.join(installed, item), { recursive: true, filter });
  }
  for (const name of ['koffi', 'koffi2', 'vitest']) {
    fs.symlinkSync(path.join(ROOT, 'node_modules', name), path.join(folder, 'node_modules', name), 'junction');
  }
  return {
    folder,
    command: path.join(installed, 'dist/cli/sim.js'),
    write(files) {
      for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
    },
  };
}

export function runNode(args, cwd) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(VITEST|FORCE_COLOR)/.test(name)));
  return spawnSync(process.execPath, args, { cwd, env: { ...env, NO_COLOR: '1' }, encoding: 'utf8', timeout: 100_000 });
}

/** Defines `open()`, `read(key, name)` and `close(key)` on one line, given `load`. */
export const BINDINGS = `const lib = load('advapi32.dll');
  const openKey = lib.func('long RegOpenKeyExW(intptr_t, str16, uint32, uint32, _Out_ intptr_t *)');
  const query = lib.func('long RegQueryValueExW(intptr_t, str16, void *, void *, void *, _Inout_ uint32 *)');
  const close = lib.func('long RegCloseKey(intptr_t)');
  const open = (key = [0]) => (openKey(0x80000001, 'Software\\\\Acme', 0, 0x2001f, key), key[0]);
  const read = (key, name, data = Buffer.alloc(64), size = [64]) =>
    query(key, name, null, null, data, size) || data.toString('utf16le', 0, size[0] - 2);`.replaceAll('\n', '');
