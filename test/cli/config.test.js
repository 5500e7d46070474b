import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { STALE_C } from '../support/programs.js';
import { ROOT } from '../support/project.js';
import { command, found, project } from './support.js';

const json = JSON.stringify;
const fitsSchema = new Ajv({ strictTuples: false }).compile(
  JSON.parse(fs.readFileSync(path.join(ROOT, 'dist/win-registry.schema.json'), 'utf8')),
);

/** Each report as `file rule severity`. */
async function reports(folder, args = [], options) {
  const files = folder.messagesIn(await command(folder, ['--format', 'json', ...args], options));
  return Object.entries(files).flatMap(([name, messages]) =>
    messages.map(({ ruleId, severity }) => `${name} ${ruleId.replace('win-registry/', '')} ${severity}`),
  );
}

test('each file takes the nearest configuration above it, unless --config names one', async () => {
  const folder = project({
    'win-registry.json': json({ rules: { 'no-stale-size': 'warn' } }),
    'src/deep/a.c': STALE_C,
    'vendor/win-registry.json': Buffer.from(`\uFEFF${json({ rules: { 'win-registry/no-stale-size': 0 } })}`, 'utf16le'),
    'vendor/b.c': STALE_C,
    'empty.json': '{}',
  });
  expect(await reports(folder)).toEqual(['src/deep/a.c no-stale-size 1']);
  expect(await reports(folder, [], { cwd: 'src/deep' })).toEqual(['src/deep/a.c no-stale-size 1']);
  expect(await reports(folder, ['-c', 'empty.json'])).toEqual([
    'src/deep/a.c no-stale-size 2',
    'vendor/b.c no-stale-size 2',
  ]);
});

test("the command line wins over the file, and a level alone keeps the preset's options", async () => {
  const folder = project({
    'win-registry.json': json({ preset: 'strict', rules: { 'no-leaked-key': 'off' } }),
    'a.py': 'import winreg\ndef f():\n    key = winreg.OpenKey(winreg.HKEY_CURRENT_USER, "A")\n',
  });
  const leaks = async (...args) => (await reports(folder, args)).filter((report) => report.includes('leaked'));
  expect(await leaks()).toEqual([]);
  expect(await leaks('--rule', 'no-leaked-key: warn')).toEqual(['a.py no-leaked-key 1']);
  expect(await leaks('--rule', 'no-leaked-key: warn', '--preset', 'recommended')).toEqual([]);
  expect(await leaks('--rule', 'no-leaked-key: [2, {collected: false}]')).toEqual([]);
});

test('settings bring in files that name only the wrappers', async () => {
  const folder = project({
    'win-registry.json': json({ settings: { opens: ['openSettings'] } }),
    'a.c': 'void f(void) { HKEY key = openSettings(); }',
    'b.js': "import { openSettings } from 'acme';\nexport function f() { const key = openSettings(); }",
  });
  expect(await reports(folder)).toEqual(['a.c no-leaked-key 2', 'b.js no-leaked-key 2']);
});

describe("ignore patterns are ESLint's", () => {
  const names = ['a.c', 'a.gen.c', 'src/b.gen.c', 'src/keep.gen.c', 'src/vendor/c.c', 'vendor/d.c'];
  const withIgnores = (ignores) =>
    project({ ...Object.fromEntries(names.map((name) => [name, ''])), 'win-registry.json': json({ ignores }) });

  test.each([
    [['vendor'], ['vendor/d.c']],
    [['./vendor/**'], ['vendor/d.c']],
    [['**/vendor/'], ['src/vendor/c.c', 'vendor/d.c']],
    [['*.gen.c'], ['a.gen.c']],
    [
      ['**/*.gen.{c,h}', '!src/keep.gen.c'],
      ['a.gen.c', 'src/b.gen.c'],
    ],
  ])('%j', (patterns, ignored) => {
    const kept = names.filter((name) => !ignored.includes(name));
    expect(found(withIgnores(patterns))).toEqual(kept);
    expect(found(withIgnores(patterns), names)).toEqual(kept);
    expect(
      found(
        withIgnores([]),
        patterns.flatMap((pattern) => ['--ignore-pattern', pattern]),
      ),
    ).toEqual(kept);
  });

  test("the file's are relative to its folder, and the flag's to the working folder", () => {
    expect(found(withIgnores(['src/vendor/']), ['--ignore-pattern', 'b.*'], 'src')).toEqual(['src/keep.gen.c']);
  });
});

test('a file with every key is accepted, also by the schema', async () => {
  const config = {
    $schema: './node_modules/eslint-plugin-win-registry/dist/win-registry.schema.json',
    preset: 'strict',
    rules: {
      'no-stale-size': 'off',
      'win-registry/no-leaked-key': [1, { collected: true }],
      'no-closed-key': ['warn'],
    },
    settings: { opens: ['open'], aliases: { query: 'RegQueryValueExW' }, tchar: 'narrow' },
    ignores: ['vendor/'],
  };
  expect(fitsSchema(config)).toBe(true);
  expect((await command(project({ 'a.c': '', 'win-registry.json': json(config) }))).status).toBe(0);
});

test.each([
  ['{\n"preset": "strict",\n}', 'not valid JSON on line 3: '],
  ['[]', 'must hold a JSON object'],
  [json({ ignore: [] }), 'there is no key "ignore". The keys are preset, rules, settings, ignores'],
  [json({ preset: 'all' }), 'preset must be "recommended" or "strict", not "all"'],
  [json({ ignores: 'vendor' }), 'ignores must be an array of patterns'],
  [json({ rules: [] }), 'rules must be an object'],
  [json({ rules: { 'no-leaks': 'off' } }), 'rules: there is no rule "no-leaks". The rules are '],
  [
    json({ rules: { 'no-leaked-key': 'on' } }),
    'rules: no-leaked-key: the level must be "off", "warn" or "error", not "on"',
  ],
  [json({ rules: { 'no-leaked-key': [2, { all: true }] } }), 'rules: no-leaked-key: there is no option "all", only '],
  [
    json({ rules: { 'no-leaked-key': [2, { collected: 1 }] } }),
    'rules: no-leaked-key: the option "collected" must be true or false',
  ],
  [json({ settings: { tchar: 2 } }), 'settings.tchar must be "wide" or "narrow"'],
])('%s gets one line that names the mistake', async (content, message) => {
  const { status, stdout, stderr } = await command(project({ 'a.c': STALE_C, 'sub/win-registry.json': content }));
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr.split('\n')).toEqual([expect.stringContaining(`win-registry.json: ${message}`), '']);
  if (!message.includes('not valid JSON')) expect(fitsSchema(JSON.parse(content))).toBe(false);
});
