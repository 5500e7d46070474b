/** Input that no one writes by hand. The command runs with a heap of 512 MB. */
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../analysis/limits.js';
import { project } from '../cli/support.js';
import { BINDINGS, STALE_C, STALE_JS, staleSize } from '../support/programs.js';
import { rulesOf } from '../support/project.js';

const DEPTH = 10_000;
const nested = (open, inner, close) => open.repeat(DEPTH) + inner + close.repeat(DEPTH);
const here = (name) => fileURLToPath(new URL(name, import.meta.url));

describe('10,000 levels of nesting are reported as not checked', () => {
  const CALL = 'RegDeleteValueW(key, name)';
  const script = (body) => `${BINDINGS}export function f(key, name) { ${body.replace('RegDeleteValueW', 'remove')} }`;
  const BRACES = {
    blocks: nested('if (key) {', `${CALL};`, '}'),
    calls: `${nested('g(', CALL, ')')};`,
    sums: `return ${CALL}${' + name'.repeat(DEPTH)};`,
  };
  const EXPRESSIONS = { calls: nested('g(', '@', ')'), sums: `@${' + name'.repeat(DEPTH)}` };

  test.each([
    ['js', BRACES, script],
    ['ts', BRACES, script],
    ['c', BRACES, (body) => `int f(HKEY key, LPCWSTR name) { ${body} }`],
    ['cs', BRACES, (body) => `class A { int F(IntPtr key, string name) { ${body} } }`],
    [
      'py',
      EXPRESSIONS,
      (body) => `import winreg\ndef f(key, name):\n    return ${body.replace('@', 'winreg.OpenKey(key, name)')}\n`,
    ],
    [
      'rb',
      EXPRESSIONS,
      (body) =>
        `require 'win32/registry'\ndef f(name)\n  ${body.replace('@', 'Win32::Registry::HKEY_CURRENT_USER.open(name)')}\nend\n`,
    ],
    [
      'pl',
      EXPRESSIONS,
      (body) =>
        `use Win32API::Registry ':ALL';\nsub f { return ${body.replace('@', 'RegDeleteValue($key, $name)')}; }\n`,
    ],
    [
      'pas',
      EXPRESSIONS,
      (body) =>
        `unit A; interface implementation uses Windows;\nfunction F(key: HKEY; name: PChar): Integer; begin Result := ${body.replace('@', CALL)}; end;\nend.`,
    ],
  ])('.%s', (extension, shapes, wrap) => {
    const files = Object.entries(shapes).map(([shape, body]) => [`${shape}.${extension}`, wrap(body)]);
    const rules = rulesOf(project(Object.fromEntries(files)).messages());
    expect(rules).toEqual(Object.fromEntries(files.map(([name]) => [name, ['no-unanalyzed-code']])));
  });
});

test('a binary file is passed over, with a warning if it is named or mentions the registry', () => {
  const noise = Buffer.from(Array.from({ length: 50_000 }, (_, n) => (n * n) % 251));
  const folder = project({
    'video.ts': noise,
    'named.js': noise,
    'object.c': Buffer.concat([noise, Buffer.from(STALE_C)]),
  });
  expect(rulesOf(folder.messages(['.', 'named.js']))).toEqual({
    'named.js': ['no-unanalyzed-code'],
    'object.c': ['no-unanalyzed-code'],
    'video.ts': [],
  });
});

test('a NUL in a comment does not make a file binary', () => {
  expect(rulesOf(project({ 'a.js': `/* \0 */${STALE_JS}` }).messages())).toEqual({ 'a.js': ['no-stale-size'] });
});

test('a minified bundle is checked, and one too large for the heap is reported', () => {
  const bundle = (modules) =>
    Array.from({ length: modules }, (_, n) => `var m${n}=function(a,b){return a?b[${n}]:a.c(b)};`).join('') +
    STALE_JS.replaceAll('\n', '');
  expect(project({ 'large.js': bundle(4000), 'huge.js': bundle(100_000) }).messages()).toMatchObject({
    'large.js': [{ ruleId: 'win-registry/no-stale-size' }],
    'huge.js': [{ ruleId: 'win-registry/no-unanalyzed-code', message: expect.stringContaining('tokens') }],
  });
});

test('a file past the size limit is reported only if it may reach the registry, however far in', () => {
  const table = '0, 1, 2, 3,\n'.repeat(LIMITS.fileSize / 4);
  expect(project({ 'table.c': table, 'mixed.c': table + STALE_C }).messages()).toMatchObject({
    'mixed.c': [{ ruleId: 'win-registry/no-unanalyzed-code', message: expect.stringContaining('characters') }],
    'table.c': [],
  });
});

test('the stale size after 1,000 independent branches is found', () => {
  const folder = project({ 'a.js': staleSize('js', { branches: 1000 }), 'a.c': staleSize('c', { branches: 1000 }) });
  expect(rulesOf(folder.messages())).toEqual({ 'a.c': ['no-stale-size'], 'a.js': ['no-stale-size'] });
});

test.each(['js', 'c'])('a .%s file edited 1,000 times leaves nothing in memory', (language) => {
  const { stdout, stderr } = project().node(['--expose-gc', here('edits.mjs'), language]);
  expect(stderr).toBe('');
  const { reports, growth, liveTrees } = JSON.parse(stdout);
  expect({ reports, liveTrees }).toEqual({ reports: 1000, liveTrees: 0 });
  // The last 700 versions hold 7 MB of text. The allowance is for compiled code.
  expect(growth).toBeLessThan(3_500_000);
});

test('damaged programs in every language never make the command fail', () => {
  const { stdout } = project().node([here('fuzz.mjs'), '300']);
  expect(stdout).toMatch(/^300 inputs, \d{2,} with reports from the rules, 0 failures\n$/);
});
