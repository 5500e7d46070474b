// What the trials of the packed package share.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/project.js';

export function succeed(project, program, args) {
  const { status, stdout, stderr } = project.run(program, args);
  assert.equal(status, 0, `${program} ${args.join(' ')}\n${stdout}${stderr}`);
  return stdout;
}

export function install(project, ...packages) {
  succeed(project, 'npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', ...packages]);
}

export function bin(project, name) {
  return project.path(`node_modules/.bin/${name}`);
}

/** The first block of code in a page of the manual that holds `text`. */
export function recipe(page, text) {
  const blocks = [...fs.readFileSync(path.join(ROOT, page), 'utf8').matchAll(/^```\w+\n([^]*?)^```/gm)];
  return blocks.map(([, code]) => code).find((code) => code.includes(text));
}
