// A large run rules files out by the names in their imports, and must report what a small one would.
import { expect, test } from 'vitest';
import { SURVEYED_FROM } from '../../cli/run.js';
import { STALE_C } from '../support/programs.js';
import { rulesOf } from '../support/project.js';
import { project } from './support.js';

const BINDING = `const lib = require('koffi').load('advapi32.dll');
  exports.remove = lib.func('long RegDeleteValueW(void *, str16)');`;
const user = (specifier) =>
  `const { remove } = require('${specifier}');\nexports.forget = (key) => { remove(key, 'A'); };`;

test('a file is linted wherever the binding that it imports lies', () => {
  const users = {
    'src/sibling.js': user('./Keys.cjs'),
    'src/deep/er/above.js': user('../../Keys.cjs'),
    'src/by-folder.js': user('./win'),
    'src/by-slash.js': user('./win/'),
    'src/win/by-dot.js': user('.'),
    'src/win/inner/by-dots.js': user('..'),
    'src/passed-on.js': user('./barrel'),
    'src/outside.js': user('../lib/native'),
    'src/ignored-folder.js': user('./built/native2'),
    'src/ignored-index.js': user('./made'),
    'src/accented.js': user('./clé'),
  };
  const bindings = ['src/Keys.cjs', 'src/win/index.js', 'lib/native.js', 'src/built/native2.js', 'src/clé.js'];
  const folder = project({
    ...Object.fromEntries(
      Array.from({ length: SURVEYED_FROM }, (_, index) => [`src/idle/${index}.js`, "require('./0');"]),
    ),
    ...Object.fromEntries([...bindings, 'src/made/index.js'].map((name) => [name, BINDING])),
    ...users,
    'src/.gitignore': 'built/\nmade/index.js\n',
    'src/barrel.js': "module.exports = require('./Keys.cjs');",
    'src/wide.c': Buffer.from(`\uFEFF${STALE_C}`, 'utf16le'),
  });
  const reported = Object.entries(rulesOf(folder.messages(['src']))).filter(([, rules]) => rules.length > 0);
  expect(Object.fromEntries(reported)).toEqual({
    ...Object.fromEntries(Object.keys(users).map((name) => [name, ['no-ignored-status']])),
    'src/wide.c': ['no-stale-size'],
  });
});
