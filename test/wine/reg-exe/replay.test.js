// Needs no Wine. `node test/wine/reg-exe/compare.mjs --record` makes a new recording.
import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { Project } from '../../support/project.js';
import { checkCommands } from './check.js';
import { writeFiles } from './files.mjs';

const recording = fs.readFileSync(new URL('recording.json.gz', import.meta.url));
const { version, sequences, results } = JSON.parse(gunzipSync(recording));
const project = new Project();
writeFiles(project.root);
afterAll(() => project.remove());

const mismatchesIn = (lines, outcomes) =>
  checkCommands(lines, outcomes, project.root).flatMap(({ mismatch }) => mismatch ?? []);

test.each([...sequences.keys()])(`sequence %i gives what the reg.exe of ${version} gave`, (index) => {
  expect(mismatchesIn(sequences[index], results[index])).toEqual([]);
});

test('a column of the wrong width in the recording is noticed', () => {
  const altered = structuredClone(results[0]);
  const index = altered.findIndex(({ text }) => text.includes('    REG_'));
  altered[index].text = altered[index].text.replace('    REG_', '   REG_');
  expect(mismatchesIn(sequences[0], altered)).toMatchObject([{ line: sequences[0][index] }]);
});
