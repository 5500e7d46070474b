import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { configurationsOf } from '../../languages/csharp/syntax/configurations.ts';
import { disagreements, lint } from '../support/lint.js';

const method = (body) => `class C { void F(IntPtr key, bool a) {\n${body}\n} }`;
const faults = (code) => lint(code, 'a.cs').map(({ messageId }) => messageId);
const builds = (...lines) =>
  configurationsOf(lines.join('\n')).configurations.map(({ text }) => text.split(/\s+/).join(''));

test('covers the arms of `#if` with builds that can exist', () => {
  expect(builds('#if A', 'a', '#else', 'b', '#endif', '#if !A && (B || C)', 'c', '#endif')).toEqual(['a', 'bc']);
  expect(builds('#define A', '#if A == true', 'a', '#elif B', 'b', '#endif')).toEqual(['a']);
  expect(builds('#if A', 'a', '#elif B', 'b', '#else', '#error', '#endif')).toEqual(['a', 'b']);
  expect(builds('@"', '#if A', '"')).toEqual(['@"#ifA"']);
});

test('says so when registry code lies in more arms than it parses', () => {
  const arms = Array.from({ length: 9 }, (_, index) => `#elif B${index}\n_ = RegFlushKey(key);`);
  expect(faults(method(['#if false', ...arms, '#endif'].join('\n')))).toEqual(['unanalyzed']);
});

test('a syntax error in another method does not stop the analysis', () => {
  expect(faults('class C { void G() { int x = = 1; } void F(IntPtr key) { RegFlushKey(key); } }')).toEqual([
    'ignoredStatus',
  ]);
});

test.each(['Log($"", a);', 'var n = *(int*)(void*)&a;', 'Log(async);'])('reads a method that holds %s', (statement) => {
  expect(faults(method(`${statement} RegFlushKey(key);`))).toEqual(['ignoredStatus']);
});

test('a key of unknown type counts, unless the file has a stand-in for the registry', () => {
  const opening = (root) => `using Microsoft.Win32; ${method(`var root = ${root}; root.CreateSubKey("A");`)}`;
  expect(faults(opening('Hives.Machine()'))).toHaveLength(1);
  expect(faults(opening('fake.OpenBaseKey(RegistryHive.Users)'))).toEqual([]);
});

test('registry code outside any method that can be read is reported', () => {
  expect(faults('class C { void F(IntPtr key { if (RegFlushKey(key)')).toEqual(['unanalyzed']);
});

test.each([
  ['blocks', `${'{'.repeat(3000)}RegFlushKey(key);${'}'.repeat(3000)}`],
  ['parentheses', `_ = ${'('.repeat(3000)}RegFlushKey(key)${')'.repeat(3000)};`],
  ['operators', `_ = ${'!'.repeat(3000)}RegFlushKey(key);`],
  ['members', `_ = RegFlushKey(key)${'?.a'.repeat(3000)};`],
])('gives up on deeply nested %s', (_, body) => {
  expect(faults(method(body))).toEqual(['unanalyzed']);
});

test("follows the wrappers named in a project's settings", () => {
  const settings = { opens: ['OpenConfig'], closes: ['Release'], checks: ['Check'], aliases: { Flush: 'RegFlushKey' } };
  const code = method(`
    var kept = Store.OpenConfig("A"); // expect: no-leaked-key
    var closed = store.OpenConfig("B");
    if (closed == IntPtr.Zero) return;
    store.Release(closed);
    Check(store.Flush(closed)); // expect: no-closed-key`);
  expect(disagreements(code, 'a.cs', { settings })).toEqual([]);
});

test("leaves another library's RegistryKey alone", () => {
  const code = 'class C { string F(RegistryKey key) => key.OpenSubKey("A").Name; }';
  expect(faults(`using DiscUtils.Registry; ${code}`)).toEqual([]);
  expect(faults(code)).toContain('uncheckedNull');
});

test('never crashes on a damaged program', () => {
  const folder = new URL('../cases/csharp/', import.meta.url);
  const programs = fs.readdirSync(folder).map((name) => fs.readFileSync(new URL(name, folder), 'utf8'));
  const scraps = fc.constantFrom('', '(', '}', '?.', ' is ', '[', '"', '\n#if A\n', ' out ', '=>');
  fc.assert(
    fc.property(fc.constantFrom(...programs), fc.nat(), fc.nat(40), scraps, (program, position, length, scrap) => {
      const cut = position % program.length;
      const messages = lint(program.slice(0, cut) + scrap + program.slice(cut + length), 'a.cs');
      expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
    }),
    { seed: 5, numRuns: Number(process.env.FUZZ_RUNS ?? 40) },
  );
});
