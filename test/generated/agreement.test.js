/**
 * PROGRAMS sets how many programs are tried, and FIRST the seed of the first; or SEEDS lists them. Every fourth
 * is held to `pedantic`. A failure shows the program cut down to the statements that matter.
 *
 * Two of the first 10,000 seeds disagree by design. In 5151 a typed array is reset to the number that it holds, which
 * the monitor cannot see. In 7218 a loop loses a key on every turn and the process then exits, which the rule reports.
 */
import { afterAll, expect, test } from 'vitest';
import { fix, lint } from '../support/lint.js';
import { compare, reportsOn } from './compare.js';
import { generate } from './generate.js';
import { runAllOutcomes } from './outcomes.js';
import { minimize, print } from './program.js';

const COUNT = Number(process.env.PROGRAMS ?? 60);
const FIRST = Number(process.env.FIRST ?? 1);
const seeds = process.env.SEEDS?.split(',').map(Number) ?? Array.from({ length: COUNT }, (_, index) => FIRST + index);
/** Cutting a program down is slow, so only the first few failures get it. */
const MINIMIZED = 12;
const tally = {};

// The programs have no source maps, and looking for one in every stack would take most of the time.
Error.prepareStackTrace = undefined;
const count = (what, amount = 1) => (tally[what] = (tally[what] ?? 0) + amount);
const withoutLine = (text) => text.replace(/:\d+$/, '');
const isStale = (text) => text.startsWith('no-stale-size:');

/** Cutting out a declaration, or the test of a status, would make another kind of program. */
function isSound(source) {
  const messages = lint(source, 'generated.cjs', { rules: { 'no-undef': 'error' } });
  return !messages.some(
    ({ ruleId, message }) => ruleId?.endsWith('no-unchecked-status') || /\d' is not defined/.test(message),
  );
}

function explain(program, problemsIn) {
  const [kind] = problemsIn(print(program)).map(withoutLine);
  const stillFails = (candidate) => {
    try {
      const source = print(candidate);
      return isSound(source) && problemsIn(source).map(withoutLine).includes(kind);
    } catch {
      // It has lost a label.
      return false;
    }
  };
  const source = print(count('disagreements') <= MINIMIZED ? minimize(program, stillFails) : program);
  const numbered = source.split('\n').map((text, index) => `${index + 1}  ${text}`);
  return `${problemsIn(source).join(', ')}\n${numbered.slice(numbered.findIndex((text) => text.includes('function'))).join('\n')}`;
}

/** What is wrong with the program once `--fix` has been over it. A size whose capacity is uncertain gets no fix. */
function problemsAfterFix(source, before = runAllOutcomes(source)) {
  const fixed = fix(source, 'generated.cjs');
  if (fixed === source) return [];
  const remaining = reportsOn(fixed, false).filter(isStale);
  count(remaining.length === 0 ? 'fixed wholly' : 'fixed in part');
  const rulesBefore = before.faults.flat().map(withoutLine);
  const isNew = (place) => before.complete && !rulesBefore.includes(withoutLine(place));
  return runAllOutcomes(fixed, { maxPaths: before.paths * 2 })
    .faults.filter((places) => places.every((place) => (isStale(place) ? !remaining.includes(place) : isNew(place))))
    .map(([place]) => place);
}

test.each(seeds)('program %i', (seed) => {
  const program = generate(seed);
  const pedantic = seed % 4 === 0;
  const result = compare(print(program), pedantic);
  const { disagreements, reported, paths, complete } = result;
  count('paths', paths);
  count(complete ? 'run on every path' : 'run on the first paths');
  for (const report of reported.length > 0 ? reported : ['clean']) count(withoutLine(report));

  if (disagreements.length > 0) expect.fail(explain(program, (source) => compare(source, pedantic).disagreements));
  if (!pedantic && reported.some(isStale) && problemsAfterFix(print(program), result).length > 0) {
    expect.fail(`after --fix: ${explain(program, problemsAfterFix)}`);
  }
});

test.runIf(seeds.length >= 60)('the programs hold every kind of fault, fixes, and correct code', () => {
  for (const what of ['no-stale-size', 'no-leaked-key', 'no-closed-key', 'fixed wholly', 'clean']) {
    expect(tally[what], what).toBeGreaterThan(0);
  }
});

afterAll(() => {
  if (process.env.PROGRAMS) console.log(tally);
});
