// Path, the Run key and lost backslashes, in the languages other than JavaScript.
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { disagreements } from '../support/lint.js';

const folder = path.join(import.meta.dirname, '../fixtures/stored-commands');

it.each(fs.readdirSync(folder))('%s', (name) => {
  expect(disagreements(fs.readFileSync(path.join(folder, name), 'utf8'), name)).toEqual([]);
});
