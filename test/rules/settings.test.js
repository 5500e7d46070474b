import { describe, expect, test } from 'vitest';
import { disagreements, lint } from '../support/lint.js';

const settings = {
  opens: ['openSettings'],
  closes: ['release'],
  checks: ['throwIfFailed'],
  aliases: { queryValue: 'RegQueryValueExW' },
};

const PROGRAM = `
  import { openSettings, keys, queryValue, throwIfFailed } from '@acme/registry';
  export function leaks() {
    const key = openSettings('Software'); // expect: no-leaked-key
    if (!key) return null;
    const data = Buffer.alloc(4);
    throwIfFailed(queryValue(key, 'Count', null, null, data, [4]));
    keys.release(key);
    return data.readUInt32LE();
  }
  export function stale(key) {
    const data = Buffer.alloc(64), size = [64];
    throwIfFailed(queryValue(key, 'A', null, null, data, size));
    throwIfFailed(queryValue(key, 'B', null, null, data, size)); // expect: no-stale-size
  }
  export function closed() {
    const key = openSettings('Software');
    if (!key) return;
    keys.release(key);
    keys.release(key); // expect: no-closed-key
  }`;

test("a project's own wrappers are checked once they are named", () => {
  expect(lint(PROGRAM)).toEqual([]);
  expect(disagreements(PROGRAM, 'program.js', { settings })).toEqual([]);
});

describe('a bad setting is named, even for a file without registry code', () => {
  test.each([
    ['text', /settings\['win-registry'\] must be an object/],
    [{ open: [] }, /has no setting "open". The settings are opens, closes/],
    [{ opens: 'openSettings' }, /\.opens must be an array/],
    [{ closes: ['keys.release'] }, /\.closes holds "keys.release".*without its object/],
    [{ checks: [7] }, /\.checks holds 7/],
    [{ aliases: [] }, /\.aliases must be an object/],
    [{ aliases: { read: 'RegRead' } }, /\.aliases\.read is "RegRead", which is not a registry function/],
    [{ tchar: 'utf8' }, /\.tchar must be "wide" or "narrow"/],
  ])('%j', (given, message) => {
    expect(() => lint('run();', 'program.js', { settings: given })).toThrow(message);
  });
});
