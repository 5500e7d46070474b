import { expect, test } from 'vitest';
import { BINDINGS } from './bindings.js';
import { createProject } from './project.js';

const project = createProject();

function vitest(args, cwd) {
  const env = { NO_COLOR: '1' };
  return project.node([project.path('node_modules/vitest/vitest.mjs'), 'run', '--maxWorkers=1', ...args], { cwd, env });
}

test('the example passes with full coverage, and the monitor still names the stale size', () => {
  const ordinary = vitest(['-t', 'ordinary', '--coverage', '--coverage.reporter=text'], 'example');
  expect(ordinary).toMatchObject({ status: 0, stderr: expect.stringMatching(/product\.js:\d+:9 .* no-stale-size/) });
  expect(ordinary.stdout).toMatch(/product\.js( \| +100){4}/);
  const rest = vitest(['-t', 'what they miss'], 'example');
  expect(rest).toMatchObject({ status: 0, stdout: expect.stringContaining('3 passed'), stderr: '' });
});

const SUITE = `import { load } from 'koffi'; ${BINDINGS}
  import { afterEach, beforeAll, describe, expect, test } from 'vitest';
  import { explore, registry, simulate, simulation } from 'eslint-plugin-win-registry/vitest';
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
    simulation.inject({ call: 'RegQueryValueEx', nth: 2, fail: 'ERROR_ACCESS_DENIED' });
    expect([read(kept, 'Name'), read(kept, 'Name')]).toEqual(['Changed', 5]);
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
  });
  describe('a simulation with other options', () => {
    beforeAll(() => void simulate({ bits: 32, seed: { [ACME]: {} } }));
    test('is the one that the matchers see', () => void (expect(registry.settings.bits).toBe(32), open()));
  });`;

test.each([[[]], [['--pool=threads', '--no-isolate']]])('one line sets it up, and tests are isolated %j', (flags) => {
  project.write({
    'vitest.config.mjs': "export default { test: { setupFiles: ['eslint-plugin-win-registry/vitest'] } };",
    'a.test.ts': SUITE,
    'b.test.ts': SUITE,
  });
  const { stdout } = vitest(['--exclude=example', '--reporter=json', ...flags]);
  const { testResults } = JSON.parse(stdout);
  expect(testResults).toHaveLength(2);
  for (const { assertionResults, message } of testResults) {
    expect(message).toBe('');
    expect(assertionResults.map(({ failureMessages }) => failureMessages)).toEqual([
      [],
      [expect.stringMatching(/[ab]\.test\.ts:18:\d+ {2}The key opened here/)],
      [],
      [],
      [expect.stringContaining('no-leaked-key')],
    ]);
  }
});
