import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { disagreements } from '../support/lint.js';

const PROGRAMS = path.join(import.meta.dirname, 'programs');

test.each(fs.readdirSync(PROGRAMS))('%s gets the reports that it marks, and no others', (name) => {
  const file = path.join(PROGRAMS, name);
  expect(disagreements(fs.readFileSync(file, 'utf8'), file)).toEqual([]);
});
