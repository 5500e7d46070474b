import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CodeCache } from '../../cli/startup/code-cache.js';
import { project } from './support.js';

const PACKAGE = { 'node_modules/web-tree-sitter/index.js': 'exports.answer = 42;' };

function run(folder, cacheName = 'cache') {
  const cache = new CodeCache(folder.path(cacheName));
  const exports = cache.load(folder.path('main.cjs'));
  cache.save();
  return exports;
}

test('compiled code is kept, and is not used once its file has changed or it is damaged', () => {
  const program = (sum) => `module.exports = require('web-tree-sitter').answer ${sum};`;
  const folder = project({ ...PACKAGE, 'main.cjs': program('+ 1') });
  expect([run(folder), run(folder)]).toEqual([43, 43]);
  const entries = fs.readdirSync(folder.path('cache'));
  expect(entries).toHaveLength(2);

  for (const entry of entries) folder.write({ [path.join('cache', entry)]: 'damaged' });
  expect(run(folder)).toBe(43);

  folder.write({ 'main.cjs': program('+ 2') });
  fs.utimesSync(folder.path('main.cjs'), 1, 1);
  expect(run(folder)).toBe(44);
});

test('a cache that cannot be written does no harm', () => {
  const folder = project({ ...PACKAGE, 'main.cjs': "module.exports = require('web-tree-sitter').answer;" });
  expect(run(folder, 'main.cjs/cache')).toBe(42);
});
