import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Registry } from '../../simulator/registry/index.js';
import { encodeValue } from '../../simulator/registry/values.js';
import { MALFORMED, SEED } from './released/seed.js';

/** Each value of a seed as `[key, raw value]`. */
function valuesOf(seed) {
  return Object.entries(seed).flatMap(([key, contents]) =>
    Object.entries(contents).flatMap(([name, value]) =>
      value.constructor === Object && !value.data
        ? valuesOf({ [`${key}\\${name}`]: value })
        : [[key, encodeValue(key, name, value)]],
    ),
  );
}

function expectWhole(registry, seed) {
  const values = valuesOf(seed);
  expect(values.length).toBeGreaterThan(20);
  expect(values.map(([key, { name }]) => [key, registry.getRawValue(key, name)])).toEqual(values);
}

test.each([
  ['utf-16', { ...SEED, ...MALFORMED }],
  ['utf-8', SEED],
  ['regedit4', SEED],
])('an export of version 0.1.0 in %s gives back every value, byte for byte', (format, seed) => {
  const warnings = [];
  const contents = fs.readFileSync(new URL(`released/${format}.reg`, import.meta.url));
  expectWhole(new Registry().importReg(contents, { onWarning: ({ problem }) => warnings.push(problem) }), seed);
  expect(warnings).toEqual([expect.stringContaining('\\n in this name is read as a control character')]);
});

test('so does its seed', () => {
  expectWhole(new Registry({ ...SEED, ...MALFORMED }), { ...SEED, ...MALFORMED });
});
