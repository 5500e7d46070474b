/**
 * Analyses a file whose functions can be taken apart. They go through in batches, so that memory stays flat however
 * many there are, and after an edit only those that it can affect go through again.
 */
import type { Excusable, Listeners } from '../analysis/analyze.js';
import { FAULTS, type Fault, type Finding } from '../analysis/findings.js';
import type { Site } from '../analysis/form/program.js';
import { positionOf } from '../analysis/form/sites.js';
import type { DividedFile, LoweredFile } from '../languages/language.js';
import type { Range } from '../languages/shared/parsing.js';
import { changeBetween, shifted, type Change } from '../project/edits.js';
import { areFilesFrozen } from '../project/freshness.js';
import type { Report } from './analysis.js';

const BATCH = 2000;
/** Any function of the file may excuse these. The others are excused only by callers, or within their function. */
const EXCUSED_BY_ANY: ReadonlySet<Fault> = new Set(['neverCreated', 'nodeSpelledOut', 'typeAssumed']);
/** How many files, of up to how many characters, are remembered for their next edit. */
const MOST_FILES = 8;
const LARGEST_FILE = 2_000_000;
/** "line 12" outside quotes. With "of" after it, the line is in another file. */
const LINE = /"[^"]*"|`[^`]*`|\bline (\d+)\b(?! of )/g;

export interface Analyzer {
  reportsOf(file: LoweredFile, excusable?: Listeners['excusable']): readonly Report[];
  wantsFixes(finding: Finding): boolean;
}

interface Version {
  readonly file: DividedFile;
  readonly reports: readonly Report[];
  readonly withFixes: readonly boolean[];
  readonly excusable: readonly Excusable[];
}

const versions = new Map<string, Version>();

const keyOf = ({ site, fault, data }: Report): string => [site.start, site.end, fault, data.count].join();
const holds = ({ start, end }: Range, site: Site): boolean => start <= site.start && site.start < end;

/** A report without the states of its analysis. Its path is worked out again if anyone asks. */
function detach(report: Report, again: () => readonly Report[]): Report {
  const [{ fault, site, data, option, fixes }, key] = [report, keyOf(report)];
  return { fault, site, data, option, fixes, evidence: {}, path: pathIn(again, key) };
}

function pathIn(again: () => readonly Report[], key: string): Report['path'] {
  return () =>
    again()
      .find((report) => keyOf(report) === key)
      ?.path() ?? [];
}

/** A helper's fault is found again from each batch that calls it. */
function inOrder(reports: readonly Report[]): Report[] {
  const distinct = new Map<string, Report>();
  for (const report of reports) {
    const earlier = distinct.get(keyOf(report));
    if (!earlier || (earlier.option && !report.option)) distinct.set(keyOf(report), report);
  }
  return [...distinct.values()].sort((a, b) => a.site.start - b.site.start);
}

function analyzeAll(file: DividedFile, analyzer: Analyzer, excusable?: Listeners['excusable']): readonly Report[] {
  const { parts } = file;
  if (parts.length <= BATCH) return analyzer.reportsOf(file.lower(parts, true), excusable);
  let last: { readonly first: number; readonly reports: readonly Report[] } | undefined;
  const batchAt = (first: number) => (): readonly Report[] => {
    if (last?.first !== first)
      last = {
        first,
        reports: analyzer.reportsOf(file.lower(parts.slice(first, first + BATCH), first === 0), excusable),
      };
    return last.reports;
  };
  const batches = Array.from({ length: Math.ceil(parts.length / BATCH) }, (_, index) => batchAt(index * BATCH));
  return inOrder(batches.flatMap((batch) => batch().map((report) => detach(report, batch))));
}

/** Gives reports of the earlier text the offsets and line numbers of the later one. */
function mover(before: DividedFile, after: DividedFile, change: Change): (report: Report) => Report {
  const lineAt = ({ source }: DividedFile, start: number): number => positionOf({ source, start, end: start }).line;
  const [first, added] = [lineAt(before, change.start), lineAt(after, change.newEnd) - lineAt(before, change.oldEnd)];
  const move = <Place extends Range>(place: Place): Place => ({
    ...place,
    start: shifted(place.start, change),
    end: shifted(place.end, change),
  });
  const renumber = (text: string): string =>
    text.replace(LINE, (whole, line?: string) =>
      Number(line) > first ? `line ${String(Number(line) + added)}` : whole,
    );
  return (report) => ({
    ...report,
    site: { ...move(report.site), source: after.source },
    data:
      added === 0
        ? report.data
        : Object.fromEntries(Object.entries(report.data).map(([name, text]) => [name, renumber(text)])),
    fixes: report.fixes.map((fix) => ({ ...fix, edits: fix.edits.map(move) })),
  });
}

/** Of the reports that one change of a mask would settle, all but the first count as repeated. */
function sharesRemedy(some: readonly Report[], others: readonly Report[]): boolean {
  const lacksRight = ({ fault }: Report): boolean => FAULTS['require-access-rights'].some((each) => each === fault);
  const opens = new Set(some.filter(lacksRight).map(({ data }) => data.line));
  return others.some((report) => lacksRight(report) && opens.has(report.data.line));
}

type Outcome = Pick<Version, 'reports' | 'excusable'>;

/** Nothing if the whole file must be analysed. */
function analyzeChange(file: DividedFile, earlier: Version, analyzer: Analyzer): Outcome | undefined {
  const change = changeBetween(earlier.file.source.text, file.source.text);
  const wantsOtherFixes = earlier.reports.some((report, at) => analyzer.wantsFixes(report) !== earlier.withFixes[at]);
  if (!change || wantsOtherFixes || earlier.excusable.some(({ fault }) => EXCUSED_BY_ANY.has(fault))) return undefined;
  const moved = earlier.reports.map(mover(earlier.file, file, change));
  const excusable = earlier.excusable
    .filter(({ site }) => site.source.path === file.source.path)
    .map(({ fault, site }) => ({ fault, site: { ...site, source: file.source, start: shifted(site.start, change) } }));
  const faults = [...moved, ...excusable];
  const affected = file.affectedBy(change, earlier.file, (part) => faults.some(({ site }) => holds(part, site)));
  if (!affected || affected.length > BATCH) return undefined;

  const isStale = ({ site }: Excusable): boolean => affected.some((part) => holds(part, site));
  const undecided: Excusable[] = [];
  const fresh = analyzer.reportsOf(file.lower(affected, false), (fault) => undecided.push(fault));
  const kept = moved.filter((report) => !isStale(report));
  if (undecided.length > 0 || sharesRemedy([...fresh, ...moved.filter(isStale)], kept)) return undefined;
  return {
    reports: inOrder([...kept, ...fresh]).map((report) => detach(report, whole(file, analyzer))),
    excusable: excusable.filter((fault) => !isStale(fault)),
  };
}

function whole(file: DividedFile, analyzer: Analyzer): () => readonly Report[] {
  return () => analyzeAll(file, analyzer);
}

function analyzeAfresh(file: DividedFile, analyzer: Analyzer): Outcome {
  const excusable: Excusable[] = [];
  return { reports: analyzeAll(file, analyzer, (fault) => excusable.push(fault)), excusable };
}

export function analyzeParts(file: DividedFile, analyzer: Analyzer): readonly Report[] {
  const { path, text } = file.source;
  const earlier = versions.get(path);
  const { reports, excusable } = (earlier && analyzeChange(file, earlier, analyzer)) ?? analyzeAfresh(file, analyzer);
  versions.delete(path);
  if (areFilesFrozen() || text.length > LARGEST_FILE) return reports;
  const kept = reports.map((report) => detach(report, () => []));
  versions.set(path, {
    file,
    reports: kept,
    excusable,
    withFixes: reports.map((report) => analyzer.wantsFixes(report)),
  });
  for (const oldest of [...versions.keys()].slice(0, -MOST_FILES)) versions.delete(oldest);
  return reports;
}
