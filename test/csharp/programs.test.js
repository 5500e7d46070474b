import fs from 'node:fs';
import { expect, test } from 'vitest';
import { disagreements } from '../support/lint.js';

const PROGRAMS = new URL('programs/', import.meta.url);

test.each(fs.readdirSync(PROGRAMS))('%s gets the reports that it marks, and no others', (name) => {
  expect(disagreements(fs.readFileSync(new URL(name, PROGRAMS), 'utf8'), `/alone/${name}`)).toEqual([]);
});
