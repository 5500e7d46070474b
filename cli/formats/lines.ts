/** ESLint's `unix` and `visualstudio` formats: one line for each report, which editors and build tools can follow. */
import { severityName, type Report } from '../result.js';
import { count, printable } from '../terminal.js';
import { messageOf, type Format } from './format.js';

function lineFormat(describe: (file: string, report: Report) => string, whenClean: string): Format {
  return {
    head: '',
    writesLines: true,
    file: ({ path, reports }) => reports.map((report) => `${printable(describe(path, report))}\n`).join(''),
    tail({ errorCount, warningCount }) {
      const problems = errorCount + warningCount;
      return problems > 0 ? `\n${count(problems, 'problem')}\n` : whenClean;
    },
  };
}

export function unixLine(file: string, report: Report): string {
  const { line, column, severity, ruleId } = report;
  const kind = (severity === 2 ? 'Error' : 'Warning') + (ruleId ? `/${ruleId}` : '');
  return `${file}:${String(line)}:${String(column)}: ${messageOf(report)} [${kind}]`;
}

function visualStudioLine(file: string, report: Report): string {
  const { line, column, ruleId } = report;
  const kind = severityName(report) + (ruleId ? ` ${ruleId}` : '');
  return `${file}(${String(line)},${String(column)}): ${kind} : ${messageOf(report)}`;
}

export const unix = (): Format => lineFormat(unixLine, '');
export const visualStudio = (): Format => lineFormat(visualStudioLine, 'no problems\n');
