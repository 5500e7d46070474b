import { expect, test } from 'vitest';
import { fix, lint } from '../support/lint.js';

const wrap = (body) => `class C { unsafe void F(IntPtr key, string[] names) {\n${body}\n} }`;
const query = (name, buffer = 'data', size = 'ref size') =>
  `RegQueryValueExW(key, ${name}, 0, out _, ${buffer}, ${size})`;
const BYTES = 'var data = new byte[64]; int size = 64;';
const FIRST = `if (${query('"A"')} != 0) return;`;
const SECOND = `if (${query('"B"')} != 0) return;`;

/** `«...»` marks what the fix inserts. */
const before = (marked) => wrap(marked.replace(/«[^»]*»/g, ''));
const after = (marked) => wrap(marked.replace(/[«»]/g, ''));
const staleSizes = (code) => lint(code, 'a.cs').filter(({ ruleId }) => ruleId === 'win-registry/no-stale-size');

test.each(
  Object.entries({
    'on a line of its own': `${BYTES}\r\n\t${FIRST}\r\n\t// Next\r\n\t«size = data.Length;\r\n\t»${SECOND}`,
    'in bytes, with a cast': `var data = new StringBuilder(64); uint size = 128; ${FIRST} «size = (uint)(data.Capacity * 2); »${SECOND}`,
    'to a part of the buffer': `var data = new byte[64]; int size = 62; ${FIRST} «size = 62; »${SECOND}`,
    'for unmanaged memory': `byte* data = stackalloc byte[64]; int size = 64; ${FIRST} «size = 64; »_ = ${query('"B"', 'data', '&size')};`,
    'in the lone body of a loop': `${BYTES} foreach (var name in names) «{ size = data.Length; »if (${query('name')} != 0) return;« }»`,
    'for the test of a loop': `var name = new char[256]; int size = 256, index = 0;
while (RegEnumKeyExW(key, index++, name, ref size, 0, 0, 0, 0) == 0)
{
    Show();
«    size = name.Length;
»}`,
  }),
)('resets a stale size %s', (_, marked) => {
  expect(fix(before(marked), 'a.cs')).toBe(after(marked));
  expect(staleSizes(after(marked))).toEqual([]);
});

test('offers nothing where a reset before the statement would not help', () => {
  const [report] = staleSizes(wrap(`${BYTES} if (${query('"A"')} == 0 && ${query('"B"')} == 0) Show();`));
  expect([report.fix, report.suggestions]).toEqual([undefined, undefined]);
});

const OPEN = 'var sub = Registry.CurrentUser.CreateSubKey("A");';

test.each(
  Object.entries({
    'a reset before a buffer that is made from the stale size': `int size = 512; var data = new byte[size]; ${FIRST} «size = 512; »data = new byte[size]; ${SECOND}`,
    'a reset that would also run where the call does not': `${BYTES} ${FIRST} «size = data.Length; »if (names == null && ${query('"B"')} == 0) Show();`,
    'a discard': '«_ = »RegFlushKey(key);',
    using: `«using »${OPEN} sub.SetValue("B", 1);`,
  }),
)('suggests %s', (_, marked) => {
  const code = before(marked);
  const [report] = lint(code, 'a.cs');
  const { range, text } = report.suggestions[0].fix;
  expect(report.fix).toBeUndefined();
  expect(code.slice(0, range[0]) + text + code.slice(range[1])).toBe(after(marked));
  expect(lint(after(marked), 'a.cs')).toEqual([]);
});

test('does not suggest `using` for a key that is sometimes handed on', () => {
  const [report] = lint(wrap(`${OPEN} if (names == null) kept = sub;`), 'a.cs');
  expect([report.messageId, report.suggestions]).toEqual(['leakedKey', undefined]);
});
