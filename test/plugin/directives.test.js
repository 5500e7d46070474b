import { describe, expect, test } from 'vitest';
import { fix, lint } from '../support/lint.js';

const program = (...body) => ['void f(HKEY key) {', ...body, '}'].join('\n');
const reportedLines = (...body) => lint(program(...body), 'a.c').map(({ line }) => line - 1);
const CALL = 'RegFlushKey(key);';

describe('a comment that names the rule silences it', () => {
  test.each([
    'NOLINT(no-ignored-status)',
    'NOLINT(bugprone-unused-return-value,win-registry/no-ignored-status): best effort',
    'Best effort. NOLINT( no-ignored-status )',
    'noqa: no-ignored-status',
    'NOQA:E501, win-registry/no-ignored-status because it is best effort',
    'noqa: E501 no-ignored-status',
    'eslint-disable-line no-ignored-status -- best effort',
  ])('%s', (comment) => {
    expect(reportedLines(`${CALL} // ${comment}`, CALL)).toEqual([2]);
  });

  test('on the next line, or in a range', () => {
    expect(reportedLines('// NOLINTNEXTLINE(no-ignored-status)', CALL, CALL)).toEqual([3]);
    const range = ['// NOLINTBEGIN(no-ignored-status)', CALL, CALL, '// NOLINTEND(no-ignored-status)'];
    expect(reportedLines(CALL, ...range, CALL)).toEqual([1, 6]);
  });

  test('or sets its level', () => {
    expect(lint(program('// eslint no-ignored-status: error', CALL), 'a.c')).toMatchObject([{ severity: 2 }]);
  });
});

test.each(['NOLINT', 'NOLINT(cert-err33-c)', 'NOLINT(*)', 'noqa', 'noqa: E501', 'eslint wrapper: runs the linter'])(
  '"%s" is meant for someone else',
  (comment) => {
    expect(lint(program(`${CALL} // ${comment}`), 'a.c')).toMatchObject([{ ruleId: 'win-registry/no-ignored-status' }]);
  },
);

test.each([
  ['// NOLINT(no-leaked-key)', ' '],
  ['// NOLINT(no-leaked-key, no-closed-key)', ' '],
  ['// NOLINT(cert-err33-c, no-leaked-key)', '// NOLINT(cert-err33-c )'],
  ['/* Harmless. NOLINT(no-leaked-key) */', '/* Harmless.   */'],
  ['// noqa: no-leaked-key, E501', '// noqa:  E501'],
  ['// eslint-disable-line no-leaked-key -- why', ' '],
])('the fix for the unused %s takes out only what is ours', (comment, left) => {
  expect(fix(program(`f(0); ${comment}`), 'a.c')).toBe(program(`f(0); ${left}`));
});
