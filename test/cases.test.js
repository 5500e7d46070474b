// The acceptance programs. Each folder of a group is a project, and so is each loose file but JavaScript, which imports by path.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { disagreements } from './support/lint.js';
import { Project } from './support/project.js';

const CASES = path.join(import.meta.dirname, 'cases');
const SOURCE = /\.(c|cc|cpp|h|cs|[cm]?[jt]s|jsm|py|rb|p[lm]|pas)$/;
const SCRIPT = /\.([cm]?[jt]s|jsm)$/;

/** A copy keeps each case from seeing the others, as it would inside this repository. */
const copies = new Project();
afterAll(() => copies.remove());

function copy(group, name) {
  const [first, ...rest] = name.split(path.sep);
  const isLoose = rest.length === 0;
  const top = path.join(group, isLoose && SCRIPT.test(name) ? 'scripts' : first);
  const file = path.join(top, ...(isLoose ? [name] : rest));
  copies.write({ [path.join(top, '.git/HEAD')]: '', [file]: fs.readFileSync(path.join(CASES, group, name)) });
  return { name, file };
}

describe.each(fs.readdirSync(CASES))('%s', (group) => {
  const names = fs.readdirSync(path.join(CASES, group), { recursive: true });
  const files = names.filter((name) => fs.statSync(path.join(CASES, group, name)).isFile());
  const cases = files.map((name) => copy(group, name)).filter(({ name }) => SOURCE.test(name));
  it.each(cases)('$name', ({ file }) => {
    expect(disagreements(copies.read(file, 'utf8'), copies.path(file))).toEqual([]);
  });
});
