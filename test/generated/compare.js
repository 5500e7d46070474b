/** Holds the rules and the simulator to each other on one program. */
import { lint } from '../support/lint.js';
import { runAllOutcomes } from './outcomes.js';

const COMPARED = /^no-(stale-size|leaked-key|closed-key):/;

/** A few programs have far more paths than all the others together. */
const MAX_PATHS = 1500;
const MAX_PATHS_FOR_PROOF = 10_000;

export function reportsOn(source, pedantic) {
  const messages = lint(source, 'generated.cjs', { rules: { 'win-registry/no-stale-size': ['error', { pedantic }] } });
  return messages.map(({ ruleId, line, message }) => `${ruleId?.split('/')[1] ?? message}:${line}`);
}

/** The rules judge a function that nothing calls by itself, as they do an exported one. No run can bear that out. */
function isInUncalledFunction(report, source, { uncalled, complete }) {
  const lines = source.split('\n');
  const line = Number(report.split(':')[1]);
  const endOf = (first) => lines.indexOf(lines[first - 1].replace(/\S.*/, '});'), first);
  // Its fault may be shown in a helper that it calls.
  const helper = /^function (\w+\()/.exec(lines.slice(0, line).findLast((text) => text.startsWith('function')))[1];
  const holdsIt = (first) =>
    (line > first && line <= endOf(first)) || lines.slice(first, endOf(first)).some((text) => text.includes(helper));
  return complete && [...uncalled].some(holdsIt);
}

/** `disagreements` lists what happened without being reported, and what was reported but cannot happen. */
export function compare(source, pedantic) {
  const reports = reportsOn(source, pedantic);
  const reported = [...new Set(reports.filter((report) => COMPARED.test(report)))];
  const run = runAllOutcomes(source, { pedantic, maxPaths: MAX_PATHS });
  const missed = run.faults.filter(
    (places) => COMPARED.test(places[0]) && !places.some((place) => reported.includes(place)),
  );

  let unseen = reported.filter(
    (report) => !run.faults.flat().includes(report) && !isInUncalledFunction(report, source, run),
  );
  // A report may need a path beyond the limit, or a third turn of a loop.
  for (const turns of run.complete ? [3] : [2, 3]) {
    const { faults } = runAllOutcomes(source, { pedantic, turns, maxPaths: MAX_PATHS_FOR_PROOF, until: unseen });
    unseen = unseen.filter((report) => !faults.flat().includes(report));
  }
  const disagreements = [
    ...reports.filter((report) => report.startsWith('no-unanalyzed-code')),
    ...missed.map((places) => `missed ${places.at(-1)}`),
    ...unseen.map((report) => `impossible ${report}`),
  ];
  return { ...run, disagreements, reported };
}
