import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { disagreements, fix, lint } from '../support/lint.js';

const programs = new URL('programs/', import.meta.url);
const reports = (code, options) =>
  lint(code, 'program.py', options).map(({ line, ruleId }) => `${line} ${ruleId.split('/')[1]}`);

test.each(fs.readdirSync(programs))('%s', (name) => {
  expect(disagreements(fs.readFileSync(new URL(name, programs), 'utf8'), name)).toEqual([]);
});

const WRITE = `import winreg
def save(parent):
    key = winreg.OpenKey(parent, "Settings")
    winreg.DeleteValue(key, "Name")`;

describe('messages', () => {
  test('name the argument that takes the rights', () => {
    expect(lint(WRITE, 'program.py')[0].message).toMatch(/DeleteValue.*KEY_SET_VALUE.*`access`/);
  });

  test('a collected handle is a leak only in `strict`, and the remedy is `with`', () => {
    const leak = lint(WRITE, 'program.py', { preset: 'strict' }).find(({ line }) => line === 3);
    expect(leak.message).toMatch(/not closed.*`with`/);
    expect(reports(WRITE)).toEqual(['4 require-access-rights']);
  });

  test('speak of None', () => {
    const code = 'from ctypes import windll\nprint(windll.advapi32.RegFlushKey(None))';
    expect(lint(code, 'program.py')[0].message).toMatch(/is given None for its key/);
  });

  test('a result that a hook out of sight may check is not dropped', () => {
    const code = 'import ctypes, api\ndef forget(key):\n    result = api.RegDeleteValueW(key, "Name")';
    expect(reports(code)).toEqual([]);
    expect(reports(code.replace('api.Reg', 'ctypes.windll.advapi32.Reg'))).toEqual(['3 no-ignored-status']);
  });

  test('columns count characters after text that is not ASCII', () => {
    const [{ column }] = lint(WRITE.replace('winreg.Delete', '"é😀"; winreg.Delete'), 'program.py');
    expect(column).toBe(12);
  });
});

test('a comment disables a rule, and a string does not', () => {
  expect(reports(`${WRITE}  # eslint-disable-line win-registry/require-access-rights`)).toEqual([]);
  expect(reports(`${WRITE}; "# eslint-disable-line"`)).toEqual(['4 require-access-rights']);
});

test("a project's own wrappers open and close keys", () => {
  const code = `from keys import open_key, close_key
def leaks():
    key = open_key("A")
    return key is not None
def closes():
    key = open_key("A")
    if key:
        close_key(key)`;
  expect(reports(code, { settings: { opens: ['open_key'], closes: ['close_key'] } })).toEqual(['3 no-leaked-key']);
});

describe('giving up', () => {
  test('a syntax error counts only in registry code', () => {
    expect(reports(`${WRITE}\ndef other():\n    return 1 +* 2`)).toEqual(['4 require-access-rights']);
    expect(reports(`${WRITE}\n    return 1 +* 2`)).toEqual(['2 no-unanalyzed-code']);
  });

  test('so does deep nesting', () => {
    expect(reports(`${WRITE}\n    return ${'('.repeat(5000)}1${')'.repeat(5000)}`)).toEqual(['2 no-unanalyzed-code']);
  });
});

describe('the fix for a stale size', () => {
  const read = (name) => `api.RegQueryValueExW(key, "${name}", None, None, data, byref(size))`;
  const program = (rest) => `from ctypes import *
api = windll.advapi32
def both(key):
    data = create_string_buffer(512)
    size = c_ulong(512)
    if ${read('First')} != 0:
        return
${rest}
`;

  test.each([
    ['an assignment', `    status = ${read('Second')}\n    return status`],
    ['a condition', `    if ${read('Second')} == 0:  # found\n        print(data.raw)`],
  ])('goes before %s', (_name, rest) => {
    expect(fix(program(rest), 'program.py')).toBe(program(`    size.value = 512\n${rest}`));
  });

  test('keeps Windows line ends', () => {
    const crlf = (text) => text.replaceAll('\n', '\r\n');
    const rest = `    return ${read('Second')}`;
    expect(fix(crlf(program(rest)), 'program.py')).toBe(crlf(program(`    size.value = 512\n${rest}`)));
  });

  test.each([
    ['`elif`', `    elif ${read('Second')} == 0:\n        print(data.raw)`],
    ['a comprehension', `    return [${read('Second')} for _ in key]`],
  ])('is not offered in %s, where a statement has no place', (_name, rest) => {
    expect(reports(program(rest))).toContain('8 no-stale-size');
    expect(fix(program(rest), 'program.py')).toBe(program(rest));
  });
});
