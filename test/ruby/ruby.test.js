import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { disagreements, fix, lint } from '../support/lint.js';

const programs = new URL('programs/', import.meta.url);
const rulesIn = (code, options) => lint(code, 'program.rb', options).map(({ ruleId }) => ruleId.split('/')[1]);

test.each(fs.readdirSync(programs))('%s', (name) => {
  const source = fs.readFileSync(new URL(name, programs), 'utf8');
  expect(disagreements(source, name)).toEqual([]);
});

const method = (...lines) => `def save\n  ${lines.join('\n  ')}\nend\n`;
const OPEN = "Win32::Registry::HKEY_CURRENT_USER.open('Settings')";
const WRITE = `${OPEN} { |key| key.delete_value('Name') }`;

test('a missing right is named with the place where it goes', () => {
  expect(lint(method(WRITE), 'program.rb')[0].message).toMatch(/^Registry#delete_value.*KEY_SET_VALUE.*after the path/);
});

test('a key left to the finalizer is a leak only in `strict`, and the remedy is a block', () => {
  const code = method(`key = ${OPEN}`, "key['Name']");
  expect(rulesIn(code)).toEqual([]);
  expect(lint(code, 'program.rb', { preset: 'strict' })[0].message).toMatch(/not closed.*block/);
  expect(rulesIn(method(`${OPEN} { |key| return key['Name'] }`), { preset: 'strict' })).toEqual([]);
});

test('either kind of comment disables a rule, and a string does not', () => {
  expect(rulesIn(method(`${WRITE} # eslint-disable-line`))).toEqual([]);
  expect(rulesIn(`=begin\neslint-disable\n=end\n${method(WRITE)}`)).toEqual([]);
  expect(rulesIn(method(`${WRITE}; '# eslint-disable-line'`))).toEqual(['require-access-rights']);
});

describe('giving up', () => {
  test('a syntax error counts only in registry code', () => {
    expect(rulesIn(`${method(WRITE)}def other\n  [1, =]\nend\n`)).toEqual(['require-access-rights']);
    expect(rulesIn(method(WRITE, '[1, =]'))).toEqual(['no-unanalyzed-code']);
  });

  test('so does deep nesting', () => {
    expect(rulesIn(method(WRITE, `${'['.repeat(5000)}${']'.repeat(5000)}`))).toEqual(['no-unanalyzed-code']);
  });
});

describe('the fix for a stale size', () => {
  const read = (name) => `QUERY.call(key, '${name}', nil, nil, data, size)`;
  const program = (cell, ...rest) =>
    "QUERY = Win32API.new('advapi32', 'RegQueryValueExA', 'PPPPPP', 'L')\n" +
    method('data = "\\0" * 512', `size = ${cell}`, `return unless ${read('First')}.zero?`, ...rest).replace(
      'save',
      'both(key)',
    );
  const second = `puts data if ${read('Second')} == 0`;

  test.each([
    ['a packed string', "[512].pack('L')", "size.replace([512].pack('V'))"],
    ['FFI memory', 'FFI::MemoryPointer.new(:ulong).write_ulong(512)', 'size.write_uint32(512)'],
  ])('refills %s', (_name, cell, reset) => {
    expect(fix(program(cell, second), 'program.rb')).toBe(program(cell, reset, second));
  });

  test("is not offered in a loop's condition", () => {
    const code = program("[512].pack('L')", `sleep 1 until ${read('Second')} == 0`);
    expect(rulesIn(code)).toContain('no-stale-size');
    expect(fix(code, 'program.rb')).toBe(code);
  });
});

test('`strict` wants the type of a value known before `read_s`', () => {
  const typeChecks = (call) =>
    lint(`require 'win32/registry'\nWin32::Registry::HKEY_CURRENT_USER.open('Tram') { |key| ${call} }`, 'a.rb', {
      preset: 'strict',
    }).filter(({ ruleId }) => ruleId.endsWith('require-type-check')).length;
  expect(
    ["key.read_s('Line')", "key['Line']", "key.read_s('Line') if key.read('Line')[0] == 1"].map(typeChecks),
  ).toEqual([1, 0, 0]);
});
