// A program gets the same reports whatever its names, the order of its branches, and the file that holds its helpers.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { lint } from '../support/lint.js';
import { LANGUAGES } from './languages.js';
import { MISLEADING_NAMES, randomProgram, write } from './programs.js';

const SEEDS = Array.from({ length: Number(process.env.PROGRAMS ?? 40) }, (_, seed) => seed);
/** Which of the calls that one mask denies comes first is a matter of order, so all are reported. */
const OPTIONS = { rules: { 'win-registry/require-access-rights': ['error', { repeated: true }] } };
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'rewrites-'));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

/**
 * Which rule reports which statement. A missing terminator is reported at the read: in a helper of the same file, or
 * else at the call of the helper. So with `mayMove` only its presence is compared.
 */
function reportsOf(seed, language, { mayMove, ...style }) {
  const { main, files, idAt } = write(randomProgram(seed), language, style);
  const folder = fs.mkdtempSync(path.join(scratch, 'project-'));
  fs.mkdirSync(path.join(folder, '.git'));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  const messages = lint(files[main], path.join(folder, main), OPTIONS);
  expect(messages.filter(({ fatal, messageId }) => fatal ?? messageId === 'unanalyzed')).toEqual([]);
  const reports = messages.flatMap(({ line, ruleId }) => {
    if (ruleId.endsWith('require-terminator') && mayMove) return `seed ${seed}: ${ruleId}`;
    return idAt(line) > 0 ? `seed ${seed}: ${idAt(line)} ${ruleId}` : [];
  });
  return [...new Set(reports)].sort();
}

describe.each(LANGUAGES)('$extension', (language) => {
  const reportsIn = (style) => SEEDS.flatMap((seed) => reportsOf(seed, language, style));
  let plain;
  const plainReports = () => (plain ??= reportsIn({}));

  it('has programs with faults', () => expect(plainReports().length).toBeGreaterThan(SEEDS.length / 4));
  it('with other names', () => expect(reportsIn({ names: MISLEADING_NAMES })).toEqual(plainReports()));
  it('with the arms of each `if` swapped', () => expect(reportsIn({ swapsArms: true })).toEqual(plainReports()));
  it('with its helpers in another file', () =>
    expect(reportsIn({ mayMove: true, movesHelpers: true })).toEqual(reportsIn({ mayMove: true })));
});
