// The cost of a call in a registry ten times as large, and of loading a .reg export ten times as long.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { PredefinedKey, Registry, Right, ValueType } from 'eslint-plugin-win-registry/simulator';
import { printMachine, printRatio, race } from './measure.mjs';

const { HKEY_CURRENT_USER } = PredefinedKey;
const SIZES = [100_000, 10_000];
const MEGABYTE = 1024 * 1024;

const nameOf = (index) => `Item ${(Math.imul(index, 0x9e3779b1) >>> 0).toString(36)}`;

function must(status) {
  if (status !== 0) throw new Error(`A call failed with ${status}.`);
}

/** The worst shape: all keys under one parent, which has as many values. */
function flatRegistry(size) {
  const registry = new Registry();
  for (let index = 0; index < size; index++) {
    registry.setValue(`HKCU\\Flat\\${nameOf(index)}`, 'Path', 'C:\\Program Files\\Item');
    registry.setValue('HKCU\\Flat', nameOf(index), index);
  }
  return registry;
}

function openFlat({ api }) {
  const key = new BigUint64Array(1);
  must(api.RegOpenKeyExW(HKEY_CURRENT_USER, 'Flat', 0, Right.KEY_ALL_ACCESS, key));
  return key[0];
}

const [buffer, size, child] = [Buffer.alloc(512), new Uint32Array(1), new BigUint64Array(1)];
const enumKey = (api, key, index) => api.RegEnumKeyExW(key, index, buffer, size.fill(256), null, null, null, null);

const CALLS = {
  'open, read and close': (api, key, index) => {
    must(api.RegOpenKeyExW(key, nameOf(index), 0, Right.KEY_READ, child));
    must(api.RegQueryValueExW(child[0], 'Path', null, null, buffer, size.fill(512)));
    must(api.RegCloseKey(child[0]));
  },
  'create, describe, enumerate and delete': (api, key, index) => {
    must(api.RegSetKeyValueW(key, `${nameOf(index)}+`, 'Size', ValueType.REG_DWORD, size, 4));
    must(api.RegQueryInfoKeyW(key, null, null, null, size, size, size, size, size, size, null, null));
    must(enumKey(api, key, index));
    must(api.RegDeleteKeyW(key, `${nameOf(index)}+`));
  },
};

/** Each goes through a fresh copy, so that sorting the entries is part of the time. */
const WALKS = {
  'enumerate every subkey': (api, key, index) => must(enumKey(api, key, index)),
  'enumerate every value': (api, key, index) =>
    must(api.RegEnumValueW(key, index, buffer, size.fill(256), null, null, null, null)),
  'delete every subkey at index 0': (api, key) => {
    must(enumKey(api, key, 0));
    must(api.RegDeleteKeyW(key, buffer.toString('utf16le', 0, 2 * size[0])));
  },
};

function repeat(registry, count, action) {
  const key = openFlat(registry);
  for (let index = 0; index < count; index++) action(registry.api, key, index);
}

/** Shaped like an export of class registrations: short keys, a few values each, some in hexadecimal. */
function regExport(megabytes) {
  const registry = new Registry();
  const add = (index) =>
    registry.load({
      [`HKLM\\SOFTWARE\\Vendor ${index % 500}\\${nameOf(index)}`]: {
        '': `Component number ${index}`,
        Flags: index,
        Server: { Path: { type: 'REG_EXPAND_SZ', data: `%SystemRoot%\\System32\\${nameOf(index)}.dll` } },
      },
    });
  for (let index = 0; index < 1000; index++) add(index);
  const count = (megabytes * MEGABYTE * 1000) / registry.exportReg().length;
  for (let index = 1000; index < count; index++) add(index);
  return registry.exportReg();
}

/** In a process of its own, so that its peak belongs to the load. */
function memoryOfLoad(file) {
  const program = `
    import { Registry } from 'eslint-plugin-win-registry/simulator';
    const held = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().external);
    const before = { held: held(), peak: process.memoryUsage.rss() };
    globalThis.registry = Registry.fromRegFile(process.argv[1]);
    /./.test('A pattern keeps the last text that it was run on.');
    console.log(JSON.stringify({ held: held() - before.held, peak: process.resourceUsage().maxRSS * 1024 - before.peak }));`;
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', program, file]));
}

printMachine();
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'bench-simulator-'));
try {
  const files = [50, 5].map((megabytes) => {
    const file = path.join(folder, `${megabytes}.reg`);
    fs.writeFileSync(file, regExport(megabytes));
    return file;
  });
  const [large, small] = files.map(memoryOfLoad);
  for (const kind of ['peak', 'held']) {
    const [label, ratio] = [`Load 50 MB against 5 MB: memory ${kind}`, (large[kind] / small[kind]).toFixed(2)];
    const amounts = [large, small].map((memory) => `${(memory[kind] / MEGABYTE).toFixed(0)} MB`).join(' / ');
    console.log(`${label.padEnd(58)} ${ratio.padStart(6)}x  (${amounts}; target 10)`);
  }
  const loads = files.map((file) => () => Registry.fromRegFile(file));
  printRatio('Load 50 MB against 5 MB: time', ...(await race(5, loads)), 10);
} finally {
  fs.rmSync(folder, { recursive: true });
}

console.log('100,000 keys against 10,000:');
const registries = SIZES.map(flatRegistry);
for (const [label, action] of Object.entries(CALLS)) {
  const tasks = registries.map((registry) => () => repeat(registry, 10_000, action));
  printRatio(`  ${label}, 10,000 times`, ...(await race(9, tasks)), 1);
}
for (const [label, action] of Object.entries(WALKS)) {
  const tasks = registries.map((registry, index) => () => repeat(registry.clone(), SIZES[index], action));
  printRatio(`  ${label}`, ...(await race(5, tasks)), 10);
}
