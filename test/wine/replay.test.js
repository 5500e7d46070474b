// Needs no Wine. `npm run test:wine -- --record` makes a new recording.
import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { checkSequence } from './check.js';

const { version, sequences, results } = JSON.parse(
  gunzipSync(fs.readFileSync(new URL('recording.json.gz', import.meta.url))),
);

test.each([...sequences.keys()])(`sequence %i gives what ${version} gave`, (index) => {
  expect(checkSequence(sequences[index], results[index]).mismatch).toBeUndefined();
});

test('a wrong size in the recording is noticed', () => {
  const altered = structuredClone(results[0]);
  const index = sequences[0].findIndex(
    ([name, ...args], at) => name === 'RegQueryValueExW' && args[5] && altered[at].status === 0,
  );
  altered[index].outputs[5] += 2;
  expect(checkSequence(sequences[0], altered).mismatch).toMatchObject({ index, differing: ['bufferSize'] });
});
