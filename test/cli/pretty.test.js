import path from 'node:path';
import { expect, test } from 'vitest';
import { pretty } from '../../cli/formats/pretty.js';

const FOLDER = path.resolve('project');

function shown(text, report, columns = 40) {
  const reports = [{ ruleId: 'win-registry/no-stale-size', severity: 2, message: 'Stale.', line: 1, ...report }];
  const format = pretty(FOLDER, (_style, plain) => plain, columns);
  return format
    .file({ path: path.join(FOLDER, 'a.c'), text, reports })
    .trimEnd()
    .split('\n');
}

test('a report has its message wrapped at words, its place, its range underlined and its fix', () => {
  const message = '`size` still holds the byte count of an earlier call.';
  const fix = { range: [0, 0], text: 'size = 4;\n\t' };
  expect(
    shown('\n\t\tif (read(&size))\treturn;', { message, line: 2, column: 7, endLine: 2, endColumn: 18, fix }),
  ).toEqual([
    'error[no-stale-size]: `size` still holds',
    '  the byte count of an earlier call.',
    ' --> a.c:2:7',
    '  |',
    '2 | if (read(&size))    return;',
    '  |     ^^^^^^^^^^^',
    '  = fixable: --fix adds `size = 4;`',
  ]);
});

test('a long line is clipped around the range', () => {
  const text = `${'a + '.repeat(50)}read(&size)${' + b'.repeat(50)}`;
  expect(shown(text, { column: 201, endLine: 1, endColumn: 212 }).slice(3)).toEqual([
    '1 | … + a + a + a + a + a + read(&size)…',
    '  |                         ^^^^^^^^^^^',
  ]);
});

test('the marks lie under the range after wide characters', () => {
  expect(shown('f("表", x);', { column: 8, endLine: 1, endColumn: 9 }).at(-1)).toBe('  |         ^');
});

test('a range of many lines shows its first three', () => {
  expect(shown('read(a,\n  b,\n  c,\n  d);', { column: 1, endLine: 4, endColumn: 5 }).slice(3)).toEqual([
    '1 | read(a,',
    '  | ^^^^^^^',
    '2 |   b,',
    '  |   ^^',
    '3 |   c,',
    '  |   ^^',
    '  | …',
  ]);
});
