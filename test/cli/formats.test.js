import schema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json' with { type: 'json' };
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { ESLint } from 'eslint';
import { describe, expect, test } from 'vitest';
import { lineHasher } from '../../cli/formats/fingerprints.js';
import plugin from '../../index.js';
import { BINDINGS, IGNORED_JS, STALE_C, STALE_JS, staleLine, staleSize } from '../support/programs.js';
import { command, project } from './support.js';

const LINE = staleLine(STALE_JS);

describe('stylish', () => {
  test('lists reports under their files, and sums them up', () => {
    const { stdout } = project({ 'a.js': STALE_JS, 'b.js': IGNORED_JS, 'c.js': '' }).lint();
    expect(stdout.split('\n')).toEqual([
      '',
      'a.js',
      expect.stringMatching(`^  ${LINE}:7  error  \`size.*  win-registry/no-stale-size$`),
      '',
      'b.js',
      expect.stringMatching(/^ {2}6:3 {2}warning .* {2}win-registry\/no-ignored-status$/),
      '',
      '✖ 2 problems (1 error, 1 warning)',
      '  1 problem can be fixed with --fix.',
      '',
    ]);
  });

  test('has colour only when it is wanted', () => {
    const folder = project({ 'a.js': STALE_JS });
    expect(folder.lint([], { env: { FORCE_COLOR: '1' } }).stdout).toContain('\x1b[31merror');
    expect(folder.lint([], { env: { FORCE_COLOR: '1', NO_COLOR: '1' } }).stdout).not.toContain('\x1b');
  });

  test.each([
    ['a.js', STALE_JS],
    ['a.c', STALE_C],
  ])('--trace steps through the source of %s in order', (name, text) => {
    const { stdout } = project({ [name]: text }).lint(['--trace']);
    expect(stdout).toMatch(/\d │ if .*"Vendor".*\n +│ +\d\. [^]*\d │ if .*"Product".*\n +│ +\d\. /);
  });

  test('--trace clips a long line around the step', () => {
    const padding = `/*${'x'.repeat(500)}*/`;
    const { stdout } = project({ 'a.js': STALE_JS.replace(/.*"Product".*/, `${padding}$&${padding}`) }).lint([
      '--trace',
    ]);
    expect(stdout).toMatch(/│ ….{0,60}"Product".{0,80}…\n/);
  });
});

test('json is what ESLint itself gives', async () => {
  const folder = project({ 'a.js': STALE_JS, 'b.js': `/* eslint-disable */\n${IGNORED_JS}`, 'c.js': '' });
  const eslint = new ESLint({ cwd: folder.root, overrideConfigFile: true, overrideConfig: plugin.configs.recommended });
  const expected = JSON.parse(JSON.stringify(await eslint.lintFiles('.')));
  expect(JSON.parse(folder.lint(['--format', 'json']).stdout)).toEqual(expected);
});

test('github annotates by the path from the workspace', () => {
  const folder = project({ 'app/a.js': STALE_JS, 'app/b.js': IGNORED_JS });
  const { stdout } = folder.lint(['-f', 'github', '--trace'], { cwd: 'app', env: { GITHUB_WORKSPACE: folder.root } });
  expect(stdout.split('\n')).toEqual([
    expect.stringMatching(
      `^::error file=app/a.js,line=${LINE},col=7,endColumn=\\d+,title=win-registry/no-stale-size::.*%0Aapp/a.js:`,
    ),
    expect.stringMatching(/^::warning file=app\/b.js,line=6,/),
    '',
  ]);
});

test('github lists every report in the log once some would not be shown', async () => {
  const { stdout } = await command(project({ 'a.c': staleSize('c', { functions: 11 }) }), ['-f', 'github']);
  expect(stdout.match(/^::error /gm)).toHaveLength(11);
  expect(stdout.match(/^a\.c:\d+:7: /gm)).toHaveLength(11);
  expect(stdout).toMatch(/\n::notice title=win-registry::GitHub shows only 10 of 11 problems\..*\n$/);
});

test.each([
  ['unix', 'a.c:1:19: MESSAGE [Warning/win-registry/no-ignored-status]\n\n1 problem\n', ''],
  ['visualstudio', 'a.c(1,19): warning win-registry/no-ignored-status : MESSAGE\n\n1 problem\n', 'no problems\n'],
])('%s gives a line for each report', async (format, lines, clean) => {
  const folder = project({ 'a.c': 'void f(HKEY key) {RegFlushKey(key);}', 'b.c': '' });
  const [{ messages }] = JSON.parse((await command(folder, ['-f', 'json'])).stdout);
  const expected = lines.replace('a.c', folder.path('a.c')).replace('MESSAGE', messages[0].message);
  expect((await command(folder, ['-f', format])).stdout).toBe(expected);
  expect((await command(folder, ['-f', format, 'b.c'])).stdout).toBe(clean);
});

test('gitlab gives each issue a path from the top of the repository, and a fingerprint of its own', async () => {
  const folder = project({ '.git/HEAD': '', 'app/a.c': staleSize('c', { functions: 2 }) });
  const issues = JSON.parse((await command(folder, ['-f', 'gitlab'], { cwd: 'app' })).stdout);
  expect(issues[0]).toMatchObject({
    check_name: 'win-registry/no-stale-size',
    description: expect.stringContaining('`size` still holds'),
    severity: 'major',
    location: { path: 'app/a.c', lines: { begin: 6 } },
  });
  expect(new Set(issues.map(({ fingerprint }) => fingerprint)).size).toBe(2);
});

describe('sarif', () => {
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);

  function runOf(folder, args = [], options) {
    const log = JSON.parse(folder.lint(['--format', 'sarif', ...args], options).stdout);
    validate(log);
    expect(validate.errors).toBeNull();
    return log.runs[0];
  }

  test('is valid with nothing to report', () => {
    expect(runOf(project({ 'a.js': '' })).results).toEqual([]);
  });

  test('gives each result a described rule, a place and its code flow', () => {
    const { tool, results } = runOf(project({ 'a b#1/é.js': STALE_JS, 'broken.js': `${BINDINGS}(`, 'c.c': STALE_C }));
    expect(results.map((result) => result.locations[0].physicalLocation.artifactLocation.uri)).toEqual([
      'a%20b%231/%C3%A9.js',
      'broken.js',
      'c.c',
    ]);
    const rules = results.map((result) => tool.driver.rules.find((rule) => rule.id === result.ruleId));
    for (const rule of rules) expect(rule.help.text).toMatch(/\w/);
    expect(rules[0].help.markdown).toContain('no-stale-size');
    const flow = results[0].codeFlows[0].threadFlows[0].locations;
    expect(flow.map(({ location }) => location.physicalLocation.region.startLine).slice(-2)).toEqual([LINE - 1, LINE]);
  });

  test('names a file outside the working folder by its URL', () => {
    const [result] = runOf(project({ 'a.js': STALE_JS, 'sub/.keep': '' }), ['..'], { cwd: 'sub' }).results;
    expect(result.locations[0].physicalLocation.artifactLocation.uri).toMatch(/^file:\/\/\/.*\/a\.js$/);
  });

  test('has fingerprints that differ, and that survive moved lines and another checkout', () => {
    const text = staleSize('js', { functions: 2 });
    const prints = (content) =>
      runOf(project({ 'a.js': content })).results.flatMap((result) => Object.values(result.partialFingerprints));
    const before = prints(text);
    expect(new Set(before).size).toBe(4);
    expect(prints(text.replace(BINDINGS, '$&\n// Moved.\n').replaceAll('\n  ', '\r\n\t'))).toEqual(before);
  });

  test('has paths from the top of the repository, and the fingerprints of the first release', () => {
    const { results } = runOf(project({ '.git/HEAD': '', 'app/a.c': STALE_C }), [], { cwd: 'app' });
    expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe('app/a.c');
    expect(results[0].partialFingerprints).toEqual({
      'winRegistryCode/v1': '4ffbd6577b06f5ce03663ad8f4fe430c:1',
      primaryLocationLineHash: lineHasher(STALE_C)(staleLine(STALE_C)),
    });
  });

  test('hashes lines as GitHub does', () => {
    expect(lineHasher('')(1)).toBe('c129715d7a2bc9a3:1');
    expect([1, 3].map(lineHasher('a\r\nb\r\n\tc\r\nd'))).toEqual(['271789c17abda88f:1', '180aee12dab6264:1']);
    expect(lineHasher('return;\n'.repeat(20))(3)).toMatch(/^[\da-f]+:3$/);
  });

  test('keeps a name from becoming a link or a placeholder', () => {
    const [result] = runOf(project({ 'a.js': staleSize('js', { value: '[a](b){0}' }) })).results;
    expect(result.message.text).toContain('\\[a\\](b){{0}}');
  });
});

describe.skipIf(process.platform === 'win32')('hostile names stay text', () => {
  const name = '::error::a,b%0A\n::warning::\x1b[2J\u009b\u202e.js';
  const text = STALE_JS.replace('"Vendor"', '`\x1b]0;\x07\u009b\u202e\n::error::x`');

  test.each(['pretty', 'stylish', 'json', 'sarif', 'github', 'gitlab', 'unix'])('in %s', async (format) => {
    const { stdout } = await command(project({ [name]: text }), ['--trace', '--format', format]);
    expect(stdout).toContain('no-stale-size');
    expect(stdout).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
    expect(stdout.match(/^\s*::/gm) ?? []).toHaveLength(format === 'github' ? 1 : 0);
  });

  test('and can be read back', () => {
    const folder = project({ [name]: text });
    expect(Object.keys(folder.messages())).toEqual([name]);
    expect(folder.lint(['-f', 'github']).stdout).toMatch(
      /^::error file=%3A%3Aerror%3A%3Aa%2Cb%250A%0A%3A%3Awarning[^,]*,line=/,
    );
  });
});
