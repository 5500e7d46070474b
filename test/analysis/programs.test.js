import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { disagreements } from '../support/lint.js';
import { PRELUDE } from './prelude.js';

const folder = path.join(import.meta.dirname, 'programs');

it.each(fs.readdirSync(folder))('%s', (name) => {
  const program = PRELUDE + fs.readFileSync(path.join(folder, name), 'utf8');
  const preset = name.startsWith('strict') ? 'strict' : 'recommended';
  expect(disagreements(program, 'program.js', { preset })).toEqual([]);
});
