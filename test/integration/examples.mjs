// Runs the examples of a page of the docs, in order, in a project that has the package installed.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/project.js';

const unwrapped = (text) => text.replace(/\s+/g, ' ').trim();

/**
 * A block is a file if its first line is a comment with its name, or if the name follows its language. An `sh` block
 * is a command. It must print the `text` block that comes next, or else succeed. Returns how many commands ran.
 */
export function runExamples(project, page) {
  const text = fs.readFileSync(path.join(ROOT, page), 'utf8');
  const blocks = [...text.matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm)];
  let commands = 0;
  for (const [index, [, language, title, body]] of blocks.entries()) {
    const name = title || /^\/\/ (\S+\.\w+)\n/.exec(body)?.[1];
    if (name) project.write({ [name]: body });
    if (language !== 'sh' || body.startsWith('npm install')) continue;

    const { status, stdout, stderr } = project.run(body.trim(), [], { shell: true, env: { NO_COLOR: '1' } });
    const [, next, , expected] = blocks[index + 1] ?? [];
    const works = next === 'text' ? unwrapped(stdout + stderr).includes(unwrapped(expected)) : status === 0;
    assert.ok(works, `${page}: ${body}${stdout}${stderr}`);
    commands++;
  }
  return commands;
}
