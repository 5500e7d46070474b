import { expect, test } from 'vitest';
import { disagreements } from '../support/lint.js';

const PROGRAM = `const advapi = require('koffi').load('advapi32.dll');
const set = advapi.func('long RegSetValueExW(intptr_t, str16, uint32, uint32, void *, uint32)');
const open = advapi.func('long RegOpenKeyExW(intptr_t, str16, uint32, uint32, _Out_ intptr_t *)');
const close = advapi.func('long RegCloseKey(intptr_t)');
const get = advapi.func('long RegGetValueW(intptr_t, str16, str16, uint32, void *, void *, _Inout_ uint32 *)');
const query = advapi.func('long RegQueryValueExW(intptr_t, str16, void *, _Out_ uint32 *, void *, _Inout_ uint32 *)');
const write = (key, type, data) => set(key, 'A', 0, type, data, data.length) === 0;
const wide = (text) => Buffer.from(text, 'utf16le');

exports.joined = (key, items) => write(key, 7, wide(items.join('\\0'))); // expect: require-terminator
exports.endedOnce = (key, items) => write(key, 7, wide(items.join('\\0') + '\\0')); // expect: require-terminator
exports.endedTwice = (key, items) => write(key, 7, wide(\`\${items.join('\\0')}\\0\\0\`));
exports.eachEnded = (key, items) => write(key, 7, wide(items.map((item) => \`\${item}\\0\`).join('') + '\\0'));
exports.withEmptyLast = (key, items) => write(key, 7, wide([...items, ''].join('\\0') + '\\0'));
exports.callersList = (key, list) => write(key, 7, wide(list + '\\0'));
exports.oneByte = (key, text) => write(key, 1, Buffer.concat([wide(text), Buffer.alloc(1)])); // expect: no-wrong-size
exports.twoBytes = (key, text) => write(key, 1, Buffer.concat([wide(text), Buffer.alloc(2)]));
exports.filled = (key, depth) => write(key, 4, Buffer.alloc(4).fill(depth)); // expect: no-value-mismatch
exports.allOnes = (key) => write(key, 4, Buffer.alloc(4, 0xff));

exports.cellForKey = () => {
  const key = [0];
  if (open(-0x7fffffff, 'Tides', 0, 0x20019, key) === 0) close(key); // expect: no-invalid-argument
};

exports.firstByte = (key) => {
  const data = Buffer.alloc(4);
  return get(key, null, 'A', 0x10, null, data, [4]) === 0 ? data[0] : 0; // expect: no-value-mismatch
};

exports.terminatorInPath = (key) => {
  const [data, size] = [Buffer.alloc(520), [520]];
  if (get(key, null, 'Home', 2, null, data, size) !== 0) return null; // expect: no-value-mismatch
  return \`\${data.toString('utf16le', 0, size[0])}\\\\tides.exe\`;
};

exports.cutBlindly = (key) => {
  const [data, size, type] = [Buffer.alloc(520), [520], [0]];
  if (query(key, 'Home', null, type, data, size) !== 0) return null; // expect: require-terminator
  const text = data.toString('utf16le', 0, size[0]);
  return text.substring(0, text.length - 1);
};

exports.assigned = (key) => {
  let status = query(key, 'A', null, null, null, null); // expect: no-status-misuse
  if ((status = 0)) return true;
  return false;
};
`;

test('lists, terminators, numbers and cells get the reports that are marked, and no others', () => {
  expect(disagreements(PROGRAM)).toEqual([]);
});
