// Comments and spacing change no report, in any of the marked programs.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { lint } from '../support/lint.js';
import { createRandom } from '../support/random.js';

const CASES = path.join(import.meta.dirname, '../cases');
/** Their files stand alone, so each can be linted from memory. */
const GROUPS = ['c', 'csharp', 'engine', 'js-bindings', 'js-core', 'js-rules', 'more-rules', 'scripts'];
const HASH_COMMENTS = /\.(py|rb|p[lm])$/;

/** Words that would mislead a search of the text. */
const REMARKS = [
  'RegCloseKey(key); RegOpenKeyExW(HKEY_CURRENT_USER, name, 0, KEY_READ, &key);',
  'key.GetSubKeyNames() and GetValueNames() list what OpenSubKey(name) and KeyExists(name) find',
  'fatal: throw, abort or return False; delete and remove everything',
  'a long remark '.repeat(700),
];

/** Strings, comments, directives and regular expressions, in which spaces mean something. */
const OPAQUE =
  /(?<opaque>\/\*[^]*?\*\/|"""[^]*?"""|@"[^"]*"|`[^`]*`|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|(?:\/\/|#)(?:.*\\\r?\n)*.*|(?<=[(~] ?)\/.*\/)|[(,\n]/g;

function respace(code, { chance }) {
  return code.replace(OPAQUE, (part, opaque) =>
    opaque || part === '\n' || !chance(0.5) ? part : part + ' '.repeat(chance(0.05) ? 900 : 2),
  );
}

/** Ends some lines with a comment, so that line numbers stay as they are. */
function comment(code, { chance, pick }, name) {
  const start = HASH_COMMENTS.test(name) ? '#' : '//';
  return code.replace(OPAQUE, (part, opaque, at) => {
    const line = code.slice(code.lastIndexOf('\n', at - 1) + 1, at);
    const isPlain = part === '\n' && !/#|[\\\r]$/.test(line);
    return isPlain && chance(0.4) ? ` ${start} ${pick(REMARKS)}\n` : part;
  });
}

const reportsOf = (code, file) =>
  lint(code, file, { preset: 'strict' }).map(({ line, messageId, message }) => `${line} ${messageId ?? message}`);

describe.each(GROUPS.filter((group) => fs.existsSync(path.join(CASES, group))))('%s', (group) => {
  const names = fs.readdirSync(path.join(CASES, group)).filter((name) => path.extname(name));
  it.each(names.map((name, seed) => [name, seed]))('%s', (name, seed) => {
    const file = path.join(CASES, group, name);
    const code = fs.readFileSync(file, 'utf8');
    const random = createRandom(seed);
    const changed = comment(respace(code, random), random, name);
    expect(reportsOf(changed, file)).toEqual(reportsOf(code, file));
  });
});
