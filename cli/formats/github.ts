/** Workflow commands, which GitHub Actions shows as annotations on the lines of a pull request. */
import { displayPath, withSlashes } from '../paths.js';
import { severityName, type Report, type Totals } from '../result.js';
import { printable } from '../terminal.js';
import { asPlainLine, type Format } from './format.js';
import { unixLine } from './lines.js';

/** GitHub shows this many errors of a step, and as many warnings. It drops the rest without a word. */
const MOST_ANNOTATIONS = 10;

function escapeData(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}

/** GitHub wants paths from the top of the repository, wherever the step runs. */
export function github(workspace: string): Format {
  const nameOf = (file: string) => withSlashes(displayPath(file, workspace));
  const listing: string[] = [];

  function annotation(file: string, report: Report): string {
    const { line, column, endLine = line, endColumn, ruleId, message, trace = [] } = report;
    // An annotation over several lines may not have columns.
    const range = endLine === line ? { col: column, endColumn } : { endLine };
    const properties = Object.entries({ file: nameOf(file), line, ...range, title: ruleId ?? undefined }).flatMap(
      ([name, value]) => (value === undefined ? [] : `${name}=${escapeProperty(String(value))}`),
    );
    const steps = trace.map((step) => printable(`${nameOf(step.filePath)}:${String(step.line)}: ${step.message}`));
    return `::${severityName(report)} ${properties.join(',')}::${escapeData([message, ...steps].join('\n'))}\n`;
  }

  /** The log shows an annotation without its file and line, so those that are dropped could not be found there. */
  function overflow({ errorCount, warningCount }: Totals): string {
    const shown = Math.min(errorCount, MOST_ANNOTATIONS) + Math.min(warningCount, MOST_ANNOTATIONS);
    if (shown === listing.length) return '';
    const total = String(listing.length);
    const notice = `GitHub shows only ${String(shown)} of ${total} problems. The log of this step lists them all.`;
    return [
      `::group::All ${total} problems`,
      ...listing,
      '::endgroup::',
      `::notice title=win-registry::${notice}\n`,
    ].join('\n');
  }

  return {
    head: '',
    writesLines: true,
    file({ path: file, reports }) {
      for (const report of reports) listing.push(asPlainLine(unixLine(nameOf(file), report)));
      return reports.map((report) => annotation(file, report)).join('');
    },
    tail: overflow,
  };
}
