import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { mentionsRoute, ROUTE_PACKAGES } from '../../languages/javascript/routes/glance.js';
import { disagreements, lint } from '../support/lint.js';
import { Project } from '../support/project.js';

const folder = path.join(import.meta.dirname, '../fixtures/routes');

function reportsIn(files, name) {
  const project = new Project({ '.git/HEAD': '', ...files });
  onTestFinished(() => project.remove());
  return lint(files[name], project.path(name)).map(({ line, messageId }) => `${line} ${messageId}`);
}

it.each(fs.readdirSync(folder))('%s', (name) => {
  expect(disagreements(fs.readFileSync(path.join(folder, name), 'utf8'), name)).toEqual([]);
});

it("follows a command into a project's own launcher in another file", () => {
  const files = {
    'run.js': `import { execFile } from 'node:child_process';
      export function run(program, args, options = {}) {
        return new Promise((resolve, reject) => {
          execFile(program, args, { windowsHide: true, ...options }, (error, stdout) => (error ? reject(error) : resolve(stdout)));
        });
      }`,
    'app.js': `import { run } from './run.js';
      export async function handler() {
        await run('reg', ['delete', 'HKCU\\\\Software\\\\Mill']);
        return (await run('reg', ['query', 'HKCR\\\\.mill', '/ve'])).split('(Default)')[1];
      }`,
  };
  expect(reportsIn(files, 'app.js')).toEqual(['3 unansweredQuestion', '4 englishLabel']);
});

describe('the version of winreg', () => {
  const code = "new (require('winreg'))({ key: '\\\\Software\\\\Mill' }).set('Title', 'REG_SZ', 'Old Mill', () => {});";
  const range = { 'package.json': '{ "dependencies": { "winreg": "^1.2.4" } }' };
  const lockOf = (version) => `{ "packages": { "node_modules/winreg": { "version": "${version}" } } }`;

  it.each([
    ['is not known from a range', range, false],
    ['may be exact', { 'package.json': '{ "dependencies": { "winreg": "1.2.5" } }' }, true],
    ["is npm's", { ...range, 'package-lock.json': lockOf('1.2.5') }, true],
    ["is Yarn's", { ...range, 'yarn.lock': 'winreg@^1.2.4:\n  version "1.2.5"\n' }, true],
    ["is pnpm's", { ...range, 'pnpm-lock.yaml': 'packages:\n  winreg@1.2.5:\n' }, true],
    ['is not known from a lockfile with two', { 'pnpm-lock.yaml': '  winreg@1.2.4:\n  winreg@1.2.5:\n' }, false],
    [
      'is the installed one first',
      { 'package-lock.json': lockOf('1.2.5'), 'node_modules/winreg/package.json': '{ "version": "1.2.4" }' },
      false,
    ],
  ])('%s', (_, files, usesShell) => {
    expect(reportsIn({ ...files, 'lib/app.js': code }, 'lib/app.js')).toEqual(usesShell ? ['1 spaceForWinreg'] : []);
  });
});

it.each([
  "execSync('npm config set registry ' + url)",
  "spawn('regctl', ['image', 'delete']); point.setX(1);",
  "const kinds = { register: 'reg' };",
])('the gate stops %s', (code) => {
  expect(mentionsRoute(code)).toBe(false);
});

it.each(ROUTE_PACKAGES)('the gate lets %s through', (name) => {
  expect(mentionsRoute(`import registry from '${name}';`)).toBe(true);
});
