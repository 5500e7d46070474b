// A finding stands at the line that the user has to change.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { explore, simulate } from '../../simulator/index.ts';
import { Project } from '../support/project.js';
import { ACME, declare, KOFFIS } from './support.js';

const [[, koffi]] = KOFFIS;
const api = declare(koffi);
const project = new Project();
afterAll(() => project.remove());

const HELPERS = `module.exports = (api) => ({
  openKey(parent, path, access = 0x20019) {
    const key = [0];
    return api.openKey(parent, path, 0, access, key) === 0 ? key[0] : null;
  },
  get(parent, path) {
    const key = [0];
    return api.openKey(parent, path, 0, 0x20019, key) === 0 ? key[0] : null;
  },
  read: (key, name, data = null, size = null) => api.query(key, name, null, null, data, size),
  write: (key, name) => api.set(key, name, 0, 3, null, 0),
  close: (key) => api.close(key),
});`;
project.write({ 'helpers.cjs': HELPERS, 'node_modules/wrapper/index.js': HELPERS });

let programs = 0;
/** The program's function, and the findings that its `// expect:` comments ask for. */
function load(helpers, body) {
  const name = `program${programs++}.cjs`;
  const source = `module.exports = async (api, HKCU = 0x80000001) => {
    const { openKey, get, read, write, close } = require('${helpers}')(api);
    ${body}
  };`;
  fs.writeFileSync(project.path(name), source);
  const expected = source.split('\n').flatMap((text, index) => {
    const rule = /expect: (\S+)/.exec(text)?.[1];
    return rule ? [`${project.path(name)}:${index + 1} ${rule}`] : [];
  });
  return { run: () => createRequire(project.path(name))(`./${name}`)(api), expected };
}
const placesOf = ({ findings }) => findings.map(({ file, line, rule }) => `${file}:${line} ${rule}`).sort();

let simulation;
beforeEach(() => {
  simulation = simulate({ seed: { [ACME]: { Long: 'a longer text', Short: 'brief' } } });
});

const PROGRAMS = {
  'two leaks through one helper': `
    openKey(HKCU, 'Software'); // expect: no-leaked-key
    read(openKey(HKCU, 'Software'), 'Long'); // expect: no-leaked-key`,
  'a leak whose last use is in the same helper': `
    const parent = openKey(HKCU, 'Software'); // expect: no-leaked-key
    close(openKey(parent, 'Acme'));`,
  'a helper whose name says nothing': `
    close(get(HKCU, 'Software'));
    get(HKCU, 'Software'); // expect: no-leaked-key`,
  'a leak across an await': `
    async function load() {
      const key = openKey(HKCU, 'Software'); // expect: no-leaked-key
      await new Promise(setImmediate);
      read(key, 'Long');
    }
    await load();`,
  'a function that leaks by itself, once for all its callers': `
    function hasKey(path) {
      return api.openKey(HKCU, path, 0, 0x20019, [0]) === 0; // expect: no-leaked-key
    }
    hasKey('Software');
    hasKey('Software');`,
  'a second close': `
    const key = openKey(HKCU, 'Software');
    close(key);
    close(key); // expect: no-closed-key`,
  'a missing right': `
    const key = openKey(HKCU, 'Software');
    write(key, 'New'); // expect: require-access-rights
    close(key);`,
  'an open that failed': `
    const key = openKey(HKCU, 'Absent'); // expect: no-unchecked-status
    read(key ?? 0, 'Long');`,
  'a stale size': `
    const [key, data, size] = [openKey(HKCU, 'Software\\\\Acme'), Buffer.alloc(64), [64]];
    read(key, 'Long', data, size);
    read(key, 'Short', data, size); // expect: no-stale-size
    close(key);`,
  'a path that no helper can open': `
    openKey(HKCU, '\\\\Software'); // expect: no-invalid-argument`,
  'a comment at the call of a helper': `
    const key = openKey(HKCU, 'Software');
    read(key, 'Long', Buffer.alloc(4), [8]); // sim-disable-line no-wrong-size
    close(key);`,
  'a comment at one of two leaks': `
    // sim-disable-next-line no-leaked-key -- kept on purpose
    openKey(HKCU, 'Software');
    openKey(HKCU, 'Software'); // expect: no-leaked-key`,
};

for (const helpers of ['./helpers.cjs', 'wrapper']) {
  test.each(Object.entries(PROGRAMS))(`%s, with ${helpers}`, async (_, body) => {
    const { run, expected } = load(helpers, body);
    await run();
    expect(placesOf(simulation)).toEqual(expected.sort());
  });
}

test('explore gives one finding for a key that leaks on several paths, used or not', async () => {
  const { run, expected } = load(
    './helpers.cjs',
    `const key = get(HKCU, 'Software'); // expect: no-leaked-key
    const other = key && get(HKCU, 'Software\\\\Acme');
    if (!other) return;
    close(other);
    if (read(key, 'Name') === 0) close(key);`,
  );
  expect(placesOf(await explore(run))).toEqual(expected);
});

test('a crash in a package stands at the call of it, where a comment switches it off', async () => {
  const { run, expected } = load(
    'wrapper',
    `if (!close(openKey(HKCU, 'Software') ?? 0)) read('no handle', 'Name'); // expect: throws
    read('no handle', 'Name'); // sim-disable-line throws`,
  );
  expect(placesOf(await explore(run))).toEqual(expected);
});
