import schema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json' with { type: 'json' };
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { ESLint } from 'eslint';
import { describe, expect, test } from 'vitest';
import plugin from '../../index.js';
import { BINDINGS, IGNORED_JS, STALE_C, STALE_JS, staleLine, staleSize } from '../support/programs.js';
import { project } from './support.js';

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
    const { tool, results } = runOf(project({ 'a b#1/é.js': STALE_JS, 'broken.js': '(', 'c.c': STALE_C }));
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
    expect(new Set(before).size).toBe(2);
    expect(prints(text.replace(BINDINGS, '$&\n// Moved.\n').replaceAll('\n  ', '\r\n\t'))).toEqual(before);
  });

  test('keeps a name from becoming a link or a placeholder', () => {
    const [result] = runOf(project({ 'a.js': staleSize('js', { value: '[a](b){0}' }) })).results;
    expect(result.message.text).toContain('\\[a\\](b){{0}}');
  });
});

describe.skipIf(process.platform === 'win32')('hostile names stay text', () => {
  const name = '::error::a,b%0A\n::warning::\x1b[2J\u009b\u202e.js';
  const text = STALE_JS.replace('"Vendor"', '`\x1b]0;\x07\u009b\u202e\n::error::x`');

  test.each(['stylish', 'json', 'sarif', 'github'])('in %s', (format) => {
    const { stdout } = project({ [name]: text }).lint(['--trace', '--format', format]);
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
