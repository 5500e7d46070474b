// Packs the package, and uses it as users do, in empty projects. It needs the network: npm run test:package
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Project, ROOT } from '../support/project.js';
import { succeed } from './installing.mjs';

const NEEDED = /^(package\.json|README\.md|LICENSE|docs\/.*\.md|dist\/.*\.(c?js|d\.c?ts|wasm|LICENSE|schema\.json))$/;

const scratch = new Project();
const failures = [];

const tool = (name, ...args) => [path.join(ROOT, 'node_modules/.bin', name), args];
const script = (name, ...args) => [process.execPath, [path.join(ROOT, 'test/integration', name), ...args]];

async function attempt([program, args]) {
  const start = performance.now();
  const failure = await new Promise((done) =>
    execFile(program, args, { cwd: scratch.root }, (error, stdout) => done(error && error.message + stdout)),
  );
  const seconds = ((performance.now() - start) / 1000).toFixed(0);
  const words = [program, ...args].map((word) => path.basename(word)).join(' ');
  console.log(`${seconds.padStart(3)} s  ${failure ? 'FAILED' : 'passed'}  ${words}`);
  if (failure) failures.push(failure);
}

// The longest trial needs no tarball, so it starts first. It installs the last commit, not the working tree.
const repository = `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`;
const fromGit = attempt(script('package-alone.mjs', repository, 'eslint@10', 'typescript@7'));

const [packed] = JSON.parse(succeed(scratch, 'npm', ['pack', '--json', ROOT]));
const tarball = scratch.path(packed.filename);

assert.deepEqual(
  packed.files.map((file) => file.path).filter((name) => !NEEDED.test(name)),
  [],
);
const { scripts } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
assert.deepEqual(
  Object.keys(scripts).filter((name) => name.endsWith('install')),
  [],
);
assert.doesNotMatch(fs.readFileSync(path.join(ROOT, 'package-lock.json'), 'utf8'), /"resolved"/);

/** The longest come first. */
const trials = [
  script('simulator-package.mjs', tarball),
  script('package-beside.mjs', tarball, 'npm'),
  script('package-beside.mjs', tarball, 'pnpm'),
  script('package-alone.mjs', tarball, 'eslint@9'),
  script('package-npx.mjs', tarball),
  tool('publint', 'run', '--strict', tarball),
  // Only the main entry can be required. The others are ES modules.
  tool('attw', tarball, '--profile', 'esm-only'),
  tool('attw', tarball, '--profile', 'node16', '--entrypoints', '.'),
];

async function workThroughTrials() {
  for (let trial; (trial = trials.shift());) await attempt(trial);
}

await Promise.all([fromGit, ...Array.from({ length: os.availableParallelism() }, workThroughTrials)]);
scratch.remove();
console.log(failures.join('\n') || 'The package installs and works.');
process.exitCode = failures.length > 0 ? 1 : 0;
