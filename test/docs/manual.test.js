import fs from 'node:fs';
import path from 'node:path';
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { LIMITS } from '../../analysis/limits.js';
import { COMMAND, ROOT } from '../support/project.js';

const read = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8');
const unwrapped = (text) => text.replace(/\s+/g, ' ');

function output(...args) {
  try {
    return execFileSync(process.execPath, [COMMAND, ...args], { cwd: ROOT, env: { ...process.env, NO_COLOR: '1' } });
  } catch (error) {
    return unwrapped(error.stdout.toString()).replaceAll(`examples${path.sep}`, 'examples/');
  }
}

test("the README's reports are what the command prints", () => {
  const [command, size, traced] = [...read('README.md').matchAll(/^```text\n([^]*?)^```/gm)].map(([, text]) =>
    unwrapped(text),
  );
  expect(output('examples')).toContain(command);
  expect(output('examples')).toContain(size);
  expect(output('--trace', 'examples')).toContain(traced);
});

test('the limits are stated as they are', () => {
  const table = read('docs/limits.md').split('## Silent limits')[0];
  for (const value of Object.values(LIMITS)) expect(table).toMatch(new RegExp(` ${value.toLocaleString('en')}[ ,]`));
});
