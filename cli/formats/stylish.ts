/** The format for logs and pipes, laid out as ESLint's is. */
import { displayPath } from '../paths.js';
import { severityName, type Report, type TraceStep } from '../result.js';
import { printable, type Paint } from '../terminal.js';
import { asPlainLine, messageOf, summaryOf, type Format } from './format.js';

function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, text.length), 0);
}

function position({ line, column }: Report): string {
  return `${String(line)}:${String(column)}`;
}

export function stylish(cwd: string, paint: Paint): Format {
  const nameOf = (file: string) => asPlainLine(displayPath(file, cwd));

  function traceLines(steps: readonly TraceStep[], file: string): string[] {
    const width = widest(steps.map((step) => String(step.line)));
    const margin = (label: string) => `    ${paint('dim', `${label.padStart(width)} │`)} `;
    const lines = steps.flatMap((step, index) => {
      const previous = steps[index - 1];
      const movesFile = step.filePath !== (previous?.filePath ?? file);
      const movesLine = movesFile || step.line !== previous?.line || step.excerpt !== previous.excerpt;
      return [
        ...(movesFile ? [`    ${paint('underline', nameOf(step.filePath))}`] : []),
        ...(movesLine ? [margin(String(step.line)) + printable(step.excerpt.replaceAll('\t', ' '))] : []),
        `${margin('')}  ${paint('cyan', `${String(index + 1)}. ${printable(step.message)}`)}`,
      ];
    });
    return ['', ...lines, ''];
  }

  return {
    head: '',
    writesLines: true,
    file({ path: file, reports }) {
      if (reports.length === 0) return '';
      const [positionWidth, severityWidth] = [widest(reports.map(position)), widest(reports.map(severityName))];
      const lines = reports.flatMap((report) => {
        const cells = [
          paint('dim', position(report).padStart(positionWidth)),
          paint(report.severity === 2 ? 'red' : 'yellow', severityName(report).padEnd(severityWidth)),
          messageOf(report),
          ...(report.ruleId ? [paint('dim', printable(report.ruleId))] : []),
        ];
        return [`  ${cells.join('  ')}`, ...(report.trace?.length ? traceLines(report.trace, file) : [])];
      });
      return `\n${paint('underline', nameOf(file))}\n${lines.join('\n').trimEnd()}\n`;
    },
    tail: (totals) => summaryOf(totals, paint).replace(/^(?=.)/, '\n'),
  };
}
