/** reg.exe prints its labels and errors in the language of Windows, so a search for the English words fails elsewhere. */
import { TRANSLATED_ERROR, TRANSLATED_LABEL } from '../../win32/commands/translated.js';
import { notesPerCall, type CallSummary, type RegistryCall } from '../calls.js';
import type { ComparisonOperator, Site } from '../form/program.js';
import type { Cursor, Run } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { holdBack, reportAtUse } from '../reporting/drafts.js';
import { includes, pointOf, type Range } from '../state/ranges.js';
import { readingOf } from '../state/readings.js';
import { spell } from '../state/spelling.js';
import { callOfStatus, originOf, stringOf, type Unknown, type Value } from '../state/values.js';

/** A search or comparison. It has succeeded on the paths where `subject` lies in the range `holds`. */
interface Test {
  readonly statement: object;
  readonly site: Site;
  readonly isEnglish: boolean;
  readonly subject?: Unknown;
  readonly holds: Range;
}

const FOUND: Range = [1, 1];
/** Enough for the alternatives of one condition, on several paths. */
const MOST_TESTS = 64;

const notesOf = notesPerCall(() => ({ tests: [] as Test[], withAlternative: new Set<Site>() }));

function englishIn(text: string, { outcome, request }: RegistryCall): string | undefined {
  const phrase = (outcome === 'failure' ? TRANSLATED_ERROR : TRANSLATED_LABEL).exec(text)?.[0].trim();
  const name = request.subject.get('valueName');
  const isOwnName = phrase !== undefined && name !== undefined && spell(name).includes(phrase);
  return isOwnName ? undefined : phrase;
}

/** Of two tests in one statement, the second is an alternative if it is reached where the first has failed. */
function noteTest(cursor: Cursor, call: RegistryCall, phrase: string | undefined, subject: Value, holds: Range): void {
  const { statement, site } = cursor.instruction;
  const { tests, withAlternative } = notesOf(call.summary);
  const test = { statement, site, isEnglish: phrase !== undefined, holds };
  const failed = tests.filter(
    (each) => each.statement === statement && each.subject && !includes(cursor.state.rangeOf(each.subject), each.holds),
  );
  for (const earlier of failed) {
    if (test.isEnglish) withAlternative.add(site);
    else if (earlier.isEnglish) withAlternative.add(earlier.site);
  }
  if (tests.push({ ...test, subject: subject.kind === 'unknown' ? subject : undefined }) > MOST_TESTS) tests.shift();
  if (phrase !== undefined)
    reportAtUse(cursor, call.request, call.outcome === 'failure' ? 'englishError' : 'englishLabel', { phrase });
}

function translatedCallOf(text: Value): RegistryCall | undefined {
  return readingOf(text)?.translated && originOf(text)?.call;
}

function checkSearch(cursor: Cursor, text: Value, alternatives: readonly string[], result: Value): void {
  const call = translatedCallOf(text);
  if (!call) return;
  const phrases = alternatives.map((each) => englishIn(each, call));
  noteTest(cursor, call, phrases.includes(undefined) ? undefined : phrases[0], result, FOUND);
}

function checkComparison(cursor: Cursor, subject: Value, operator: ComparisonOperator, other: Value): void {
  const [call, text] = [translatedCallOf(subject), stringOf(other)];
  const ofStatus = callOfStatus(subject);
  if (ofStatus?.request.api.reading?.translated) return noteTest(cursor, ofStatus, undefined, subject, FOUND);
  if (!call || text === undefined || (operator !== '==' && operator !== '!=')) return;
  noteTest(cursor, call, englishIn(text, call), subject, [pointOf(text), pointOf(text)]);
}

function conclude(summary: CallSummary, run: Run): void {
  if (!summary.first?.api.reading?.translated) return;
  for (const site of notesOf(summary).withAlternative) {
    const fault = summary.drafts.get(site)?.fault;
    if (fault !== 'englishError' && fault !== 'englishLabel') continue;
    summary.drafts.delete(site);
    holdBack(run, site, fault, 'another test in the statement may succeed in its place');
  }
}

export const localizedMatchCheck: Subscriber = {
  searched: checkSearch,
  compared: checkComparison,
  concluded: conclude,
};
