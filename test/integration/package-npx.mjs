// A C project with no package.json gets from `npx` to a gate that fails on a new fault: node package-npx.mjs TARBALL
import assert from 'node:assert/strict';
import { STALE_C } from '../support/programs.js';
import { Project } from '../support/project.js';
import { recipe } from './installing.mjs';

const project = new Project({
  'win-registry.json': recipe('docs/settings.md', '$schema'),
  'src/old.c': STALE_C,
  'third_party/theirs.c': STALE_C,
});
// With no command named, npx runs the one that has the package's name.
const npx = (...args) => project.run('npx', ['--yes', '--prefer-offline', `file:${process.argv[2]}`, ...args]);

assert.match(npx('--explain', 'no-stale-size').stdout, /## Incorrect/);
assert.match(npx('--suppress-all').stderr, /accepted 1 error /);
project.write({ 'src/new.c': STALE_C });
const { status, stdout } = npx('--format', 'unix');
assert.equal(status, 1);
assert.match(stdout, /^[^\n]*new\.c:6:7: [^\n]*\n\n1 problem\n$/);
project.remove();
