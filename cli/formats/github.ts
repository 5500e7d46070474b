/** Workflow commands, which GitHub Actions shows as annotations on the lines of a pull request. */
import path from 'node:path';
import { severityName, type Report } from '../result.js';
import { printable } from '../terminal.js';
import { displayPath, type Format } from './format.js';

function escapeData(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}

/** GitHub wants paths from the top of the repository, wherever the step runs. */
export function github(workspace: string): Format {
  const nameOf = (file: string) => displayPath(file, workspace).replaceAll(path.sep, '/');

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

  return {
    head: '',
    writesLines: true,
    file: ({ path: file, reports }) => reports.map((report) => annotation(file, report)).join(''),
    tail: () => '',
  };
}
