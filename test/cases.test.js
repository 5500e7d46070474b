import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { disagreements } from './support/lint.js';

const root = path.join(import.meta.dirname, 'cases');

describe.each(fs.readdirSync(root))('%s', (group) => {
  const names = fs.readdirSync(path.join(root, group), { recursive: true }).filter((name) => path.extname(name));
  it.each(names)('%s', (name) => {
    const file = path.join(root, group, name);
    expect(disagreements(fs.readFileSync(file, 'utf8'), file)).toEqual([]);
  });
});
