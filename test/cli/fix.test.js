import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { rewrite } from '../../cli/files/read.js';
import { STALE_C, STALE_JS } from '../support/programs.js';
import { rulesOf } from '../support/project.js';
import { project } from './support.js';

const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  bom: (text) => Buffer.from(`\uFEFF${text}`),
  utf16le: (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  utf16be: (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  windows1252: (text) => Buffer.from(text, 'latin1'),
};

test.each([
  ['js', STALE_JS],
  ['c', STALE_C],
])('a .%s file gets the same report and fix in every encoding, and keeps it', (extension, program) => {
  const text = program.replace('"Product"', '/* café */ $&').replaceAll('\n', '\r\n');
  const encoded = (content) =>
    Object.fromEntries(Object.entries(ENCODINGS).map(([name, encode]) => [`${name}.${extension}`, encode(content)]));
  const folder = project(encoded(text));

  const [reference, ...others] = Object.values(folder.messages());
  expect(reference).toMatchObject([{ ruleId: 'win-registry/no-stale-size', fix: {} }]);
  for (const messages of others) expect(messages).toEqual(reference);

  expect(folder.lint(['--fix'])).toEqual({ status: 0, stdout: '', stderr: '' });
  const { range, text: inserted } = reference[0].fix;
  const fixed = text.slice(0, range[0]) + inserted + text.slice(range[1]);
  for (const [name, bytes] of Object.entries(encoded(fixed))) expect(folder.read(name)).toEqual(bytes);
});

test('a file whose encoding cannot be written back is reported and left alone', () => {
  const damaged = Buffer.concat([Buffer.from('\uFEFF// '), Buffer.of(0xe9), Buffer.from(`\n${STALE_C}`)]);
  const folder = project({ 'a.c': damaged });
  const messages = folder.messages(['--fix']);
  expect(rulesOf(messages)).toEqual({ 'a.c': ['no-stale-size'] });
  expect(messages['a.c'][0]).not.toHaveProperty('fix');
  expect(folder.read('a.c')).toEqual(damaged);
});

test('a fix keeps links and permissions, and applies no other rule', () => {
  const folder = project({ 'real.txt': `/* eslint no-var: error */\n${STALE_JS}var kept = 1;\n` });
  fs.chmodSync(folder.path('real.txt'), 0o750);
  fs.symlinkSync('real.txt', folder.path('a.js'));
  const { mode } = fs.statSync(folder.path('real.txt'));
  const [{ output }] = JSON.parse(folder.lint(['--fix', '--format', 'json']).stdout);
  expect(output).toContain('var kept');
  expect(folder.read('real.txt', 'utf8')).toBe(output);
  expect(fs.statSync(folder.path('real.txt')).mode).toBe(mode);
});

test('a full disk leaves the file as it was', () => {
  const folder = project({ 'a.js': 'before' });
  const { writeSync } = fs;
  const spy = vi.spyOn(fs, 'writeSync').mockImplementation((descriptor, bytes, offset, _length, position) => {
    if (position > 'before'.length) throw new Error('no space left on device');
    return writeSync(descriptor, bytes, offset, 1, position);
  });
  onTestFinished(() => spy.mockRestore());
  expect(() => rewrite(folder.path('a.js'), Buffer.from('something longer'))).toThrow('no space');
  expect(folder.read('a.js', 'utf8')).toBe('before');
});
