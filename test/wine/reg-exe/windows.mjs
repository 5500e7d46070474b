// Runs under Wine: node.exe windows.mjs INPUT.json OUTPUT.jsonl. It starts reg.exe for each command line.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import koffi from 'koffi';
import { ROOTS, writeFiles } from './files.mjs';

const HIVES = { HKCU: -0x7fffffff, HKLM: -0x7ffffffe };
const READ_64 = 0x20119;

const advapi = koffi.load('advapi32.dll');
const open = advapi.func('long RegOpenKeyExW(intptr_t, str16, uint32, uint32, _Out_ intptr_t *)');
const close = advapi.func('long RegCloseKey(intptr_t)');
const deleteTree = advapi.func('long RegDeleteTreeW(intptr_t, str16)');
const enumKey = advapi.func('long RegEnumKeyExW(intptr_t, uint32, void *, void *, void *, void *, void *, void *)');
const enumValue = advapi.func('long RegEnumValueW(intptr_t, uint32, void *, void *, void *, void *, void *, void *)');

const split = (key) => [HIVES[key.slice(0, 4)], key.slice(5)];

/** Adds a key and all below it to `keys`, as `{ path: [[name, type, hex], ...] }`. */
function dump(keys, key) {
  const cell = [0];
  if (open(...split(key), 0, READ_64, cell) !== 0) return;
  const [name, data] = [Buffer.alloc(1024), Buffer.alloc(4096)];
  const values = (keys[key] = []);
  for (let index = 0; ; index++) {
    const [length, type, size] = [512, 0, data.length].map((number) => Uint32Array.of(number));
    if (enumValue(cell[0], index, name, length, null, type, data, size) !== 0) break;
    values.push([name.toString('utf16le', 0, 2 * length[0]), type[0], data.toString('hex', 0, size[0])]);
  }
  for (let index = 0; ; index++) {
    const length = Uint32Array.of(512);
    if (enumKey(cell[0], index, name, length, null, null, null, null) !== 0) break;
    dump(keys, `${key}\\${name.toString('utf16le', 0, 2 * length[0])}`);
  }
  close(cell[0]);
}

const [input, output] = process.argv.slice(2);
const sequences = JSON.parse(fs.readFileSync(input, 'utf8'));
process.chdir(path.dirname(output));
writeFiles('.');

for (const lines of sequences) {
  for (const root of ROOTS) deleteTree(...split(root));
  for (const line of lines) {
    fs.rmSync('out.reg', { force: true });
    const printed = fs.openSync('printed', 'w');
    // A detached child needs no console, and so starts sooner.
    const options = {
      stdio: ['ignore', printed, printed],
      detached: true,
      windowsVerbatimArguments: true,
      timeout: 20_000,
    };
    const { status } = spawnSync('C:\\windows\\system32\\reg.exe', [line], options);
    fs.closeSync(printed);
    const keys = {};
    for (const root of ROOTS) dump(keys, root);
    const exported = fs.existsSync('out.reg') ? fs.readFileSync('out.reg', 'utf16le') : undefined;
    const text = fs.readFileSync('printed', 'latin1').slice(0, 20_000);
    fs.appendFileSync(output, `${JSON.stringify({ status, text, keys, exported })}\n`);
  }
}
