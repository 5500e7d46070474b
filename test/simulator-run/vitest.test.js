import path from 'node:path';
import { expect, test } from 'vitest';
import { BINDINGS, createProject, ROOT, runNode } from './project.js';

const VITEST = path.join(ROOT, 'node_modules/vitest/vitest.mjs');
const { folder, write } = createProject();

test('the example passes with full coverage, and the monitor still names the stale size', () => {
  const example = path.join(ROOT, 'examples/vitest');
  const coverage = ['include=product.js', 'reporter=text', 'thresholds.100', `reportsDirectory=${folder}/coverage`];
  const ordinary = runNode(
    [VITEST, 'run', '-t', 'ordinary', '--coverage', ...coverage.map((flag) => `--coverage.${flag}`)],
    example,
  );
  expect(ordinary).toMatchObject({ status: 0, stderr: expect.stringMatching(/product\.js:\d+:9 .* no-stale-size/) });
  expect(ordinary.stdout).toMatch(/product\.js( \| +100){4}/);
  const rest = runNode([VITEST, 'run', '-t', 'what they miss'], example);
  expect(rest).toMatchObject({ status: 0, stdout: expect.stringContaining('3 passed'), stderr: '' });
});

const SUITE = `import { load } from 'koffi'; ${BINDINGS}
  import { afterEach, expect, test } from 'vitest';
  import { explore, registry, simulation } from 'eslint-plugin-win-registry/vitest';
  interface Erased {
    soThatLinesMove: true;
  }
  const ACME = 'HKCU\\\\Software\\\\Acme';
  expect(registry.hasKey(ACME)).toBe(false);
  registry.load({ [ACME]: { Name: 'Acme' } });
  const kept = open();
  afterEach(() => expect(simulation).toHaveNoFindings());

  test('changes the registry and injects a fault', () => {
    registry.setValue(ACME, 'Name', 'Changed');
    expect(read(kept, 'Name')).toBe('Changed');
    simulation.inject({ fail: 'ERROR_ACCESS_DENIED' });
  });
  test('leaks', () => void read(open(), 'Name'));
  test('starts as the first one did', () => expect(read(kept, 'Name')).toBe('Acme'));
  test('matchers explain themselves', async () => {
    const result = explore(() => { const key = open(); if (key && read(key, 'Name') !== 2) close(key); });
    expect(() => expect(result).toHaveNoFindings()).toThrow('await it');
    const found = await result;
    expect(found).toHaveFinding('no-leaked-key', { line: 21, message: /never closed/ });
    expect(found).not.toHaveFinding('no-leaked-key', { file: 'test.ts' });
    expect(() => expect(found).toHaveNoFindings()).toThrow('when "Name" is missing');
    expect(() => expect(found).not.toHaveFinding('no-leak')).toThrow('is not one of');
  });`;

test.each([[[]], [['--pool=threads', '--no-isolate']]])('one line sets it up, and tests are isolated %j', (flags) => {
  write({
    'vitest.config.mjs': "export default { test: { setupFiles: ['eslint-plugin-win-registry/vitest'] } };",
    'a.test.ts': SUITE,
    'b.test.ts': SUITE,
  });
  const { stdout } = runNode([VITEST, 'run', '--maxWorkers=1', '--reporter=json', ...flags], folder);
  const { testResults } = JSON.parse(stdout);
  expect(testResults).toHaveLength(2);
  for (const { assertionResults, message } of testResults) {
    expect(message).toBe('');
    expect(assertionResults.map(({ failureMessages }) => failureMessages)).toEqual([
      [],
      [expect.stringMatching(/[ab]\.test\.ts:18:\d+ {2}The key opened here/)],
      [],
      [],
    ]);
  }
});
