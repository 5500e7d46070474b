/**
 * A generated program is a block: a list of statements. A statement is a list of lines and blocks,
 * so that a failing program can be cut down one statement at a time.
 */

const PRELUDE = `const koffi = require('koffi');
const HKCU = 0x80000001;
const KEY_READ = 0x20019;
const ERROR_FILE_NOT_FOUND = 2;
const ERROR_MORE_DATA = 234;
const advapi32 = koffi.load('advapi32.dll');
const RegOpenKeyExW = advapi32.func('long RegOpenKeyExW(intptr_t, str16, uint32, uint32, _Out_ intptr_t *)');
const RegQueryValueExW = advapi32.func('long RegQueryValueExW(intptr_t, str16, void *, void *, void *, _Inout_ uint32 *)');
const RegEnumKeyExW = advapi32.func('long RegEnumKeyExW(intptr_t, uint32, void *, _Inout_ uint32 *, void *, void *, void *, void *)');
const RegCloseKey = advapi32.func('long RegCloseKey(intptr_t)');`;

const HELPERS = {
  openKey: `function openKey(path) {
  const out = [0];
  return RegOpenKeyExW(HKCU, path, 0, KEY_READ, out) === 0 ? out[0] : null;
}`,
  withKey: `function withKey(path, action) {
  const out = [0];
  if (RegOpenKeyExW(HKCU, path, 0, KEY_READ, out) !== 0) return;
  try {
    action(out[0]);
  } finally {
    RegCloseKey(out[0]);
  }
}`,
  check: `function check(status) {
  if (status !== 0) throw new Error('failed');
}`,
  readValue: `function readValue(key, name, data, size) {
  return RegQueryValueExW(key, name, null, null, data, size);
}`,
  release: `function release(key) {
  RegCloseKey(key);
}`,
};

export const FLAGS = ['a', 'b'];

function linesOf(block, indent) {
  return block.flat().flatMap((part) => (Array.isArray(part) ? linesOf(part, `${indent}  `) : indent + part));
}

export function print(program) {
  const body = linesOf(program, '  ').join('\n');
  const helpers = Object.keys(HELPERS).filter((name) => body.includes(`${name}(`));
  const main = `function main(names, options, ${FLAGS.join(', ')}) {\n${body}\n}`;
  return [PRELUDE, ...helpers.map((name) => HELPERS[name]), main, 'module.exports = main;\n'].join('\n');
}

/** Every program that has one statement fewer, or one statement replaced by a block inside it. */
function* smaller(block) {
  for (const [index, statement] of block.entries()) {
    yield block.toSpliced(index, 1);
    for (const [position, part] of statement.entries()) {
      if (!Array.isArray(part)) continue;
      yield block.toSpliced(index, 1, ...part);
      for (const inner of smaller(part)) yield block.with(index, statement.with(position, inner));
    }
  }
}

export function minimize(program, stillFails) {
  for (const candidate of smaller(program)) if (stillFails(candidate)) return minimize(candidate, stillFails);
  return program;
}
