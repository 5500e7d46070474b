import fs from 'node:fs';
import { expect, test } from 'vitest';
import { disagreements } from '../support/lint.js';

const PROGRAMS = new URL('programs/', import.meta.url);

// Each is linted as if it stood alone, since the functions of the others would be linked to its calls.
test.each(fs.readdirSync(PROGRAMS))('%s gets the reports that it marks, and no others', (name) => {
  expect(disagreements(fs.readFileSync(new URL(name, PROGRAMS), 'utf8'), `/standalone/${name}`)).toEqual([]);
});
