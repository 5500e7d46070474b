/** The format for a terminal, laid out as rustc's is: the message, its place, and the source with the range marked. */
import { RULE_PREFIX } from '../../languages/plugin/rule-ids.js';
import { displayPath } from '../paths.js';
import { severityName, type FileResult, type Report, type Totals, type TraceStep } from '../result.js';
import { printable, type Paint } from '../terminal.js';
import { linesOf, messageOf, summaryOf, type Format } from './format.js';
import { clip, excerpt, wrap } from './layout.js';

/** Prose is hard to read in longer lines, and nothing can be laid out in much shorter ones. */
const PROSE_COLUMNS = 100;
const FEWEST_COLUMNS = 40;
const MOST_SOURCE_LINES = 3;

interface Page {
  readonly cwd: string;
  readonly columns: number;
  readonly paint: Paint;
}

function colourOf({ severity }: Report): 'red' | 'yellow' {
  return severity === 2 ? 'red' : 'yellow';
}

function describeFix({ range: [start, end], text }: NonNullable<Report['fix']>): string {
  const added = start === end && !text.trim().includes('\n');
  return added ? `--fix adds \`${text.trim()}\`` : '--fix repairs this';
}

/** One report. Its lines share a margin that is as wide as its longest line number. */
class Diagnostic {
  readonly #margin: number;
  readonly #proseColumns: number;

  constructor(
    private readonly page: Page,
    private readonly file: string,
    private readonly report: Report,
  ) {
    const numbers = [report.endLine ?? report.line, ...(report.trace ?? []).map((step) => step.line)];
    this.#margin = String(Math.max(...numbers)).length;
    this.#proseColumns = Math.min(page.columns, PROSE_COLUMNS);
  }

  render(source: readonly string[]): string[] {
    const { fix, suggestions = [], trace = [] } = this.report;
    return [
      ...this.#headline(),
      this.#place(this.file, this.report),
      ...this.#source(source),
      ...(fix
        ? this.#remark('fixable', describeFix(fix))
        : suggestions.flatMap(({ desc }) => this.#remark('help', desc))),
      ...this.#trace(trace),
    ];
  }

  #headline(): string[] {
    const { report } = this;
    const { paint } = this.page;
    const label =
      severityName(report) + (report.ruleId ? `[${printable(report.ruleId.replace(RULE_PREFIX, ''))}]` : '');
    const [first = '', ...rest] = wrap(`${label}: ${messageOf(report)}`, this.#proseColumns, '', '  ');
    const lines = [paint(colourOf(report), label) + first.slice(label.length), ...rest];
    return lines.map((line) => paint('bold', line));
  }

  #place(file: string, { line, column }: Report | TraceStep): string {
    const place = `${printable(displayPath(file, this.page.cwd))}:${String(line)}:${String(column)}`;
    return `${' '.repeat(this.#margin)}${this.page.paint('blue', '-->')} ${place}`;
  }

  #row(text = '', number: number | '' = ''): string {
    return `${this.page.paint('blue', `${String(number).padStart(this.#margin)} |`)} ${text}`.trimEnd();
  }

  get #rowColumns(): number {
    return this.page.columns - this.#margin - ' | '.length;
  }

  #source(source: readonly string[]): string[] {
    const { line, column, endLine = line, endColumn = column } = this.report;
    const isAboutWholeFile = line === 1 && column === 1 && endLine === 1 && endColumn === 1;
    const lines = source.slice(line - 1, Math.min(endLine, line - 1 + MOST_SOURCE_LINES));
    if (isAboutWholeFile || lines.length === 0) return [];
    const indent = Math.min(column - 1, ...lines.map((text) => text.search(/\S/)).filter((at) => at >= 0));
    const rows = lines.flatMap((text, index) => {
      const start = index === 0 ? column - 1 : Math.max(indent, text.search(/\S/));
      const end = line + index === endLine ? endColumn - 1 : text.length;
      const shown = excerpt(text.slice(indent), start - indent, Math.max(start, end) - indent, this.#rowColumns);
      const marks = ' '.repeat(shown.lead) + this.page.paint(colourOf(this.report), '^'.repeat(shown.length));
      return [this.#row(shown.text, line + index), ...(text.trim() ? [this.#row(marks)] : [])];
    });
    return [this.#row(), ...rows, ...(line + lines.length <= endLine ? [this.#row('…')] : [])];
  }

  #remark(kind: 'fixable' | 'help' | 'path', text: string): string[] {
    const margin = ' '.repeat(this.#margin + 1);
    const label = `${margin}= ${kind}:`;
    const [first = '', ...rest] = wrap(printable(text), this.#proseColumns, `${label} `, `${margin}  `);
    return [this.page.paint(kind === 'fixable' ? 'green' : 'blue', label) + first.slice(label.length), ...rest];
  }

  #trace(steps: readonly TraceStep[]): string[] {
    if (steps.length === 0) return [];
    const rows = steps.flatMap((step, index) => {
      const previous = steps[index - 1];
      const movesFile = step.filePath !== (previous?.filePath ?? this.file);
      const code = clip(printable(step.excerpt.replaceAll('\t', ' ')), this.#rowColumns);
      const event = wrap(`${String(index + 1)}. ${printable(step.message)}`, this.#rowColumns, '  ', '     ');
      return [
        ...(movesFile ? [this.#place(step.filePath, step)] : []),
        ...(movesFile || step.line !== previous?.line ? [this.#row(code, step.line)] : []),
        ...event.map((text) => this.#row(this.page.paint('cyan', text))),
      ];
    });
    return [...this.#remark('path', 'these steps lead to the fault'), ...rows];
  }
}

export function pretty(cwd: string, paint: Paint, terminalColumns?: number): Format {
  const page = { cwd, paint, columns: Math.max(FEWEST_COLUMNS, terminalColumns || PROSE_COLUMNS) };
  let someRule: string | undefined;

  function file({ path, reports, text }: FileResult): string {
    if (reports.length === 0) return '';
    someRule ??= reports.find(({ ruleId }) => ruleId)?.ruleId?.replace(RULE_PREFIX, '');
    const source = text === undefined ? [] : linesOf(text);
    return reports.map((report) => `${new Diagnostic(page, path, report).render(source).join('\n')}\n\n`).join('');
  }

  function tail(totals: Totals): string {
    const hint = someRule ? `For more about a rule, run with --explain ${printable(someRule)}\n` : '';
    return summaryOf(totals, paint) + hint;
  }

  return { head: '', writesLines: true, needs: { suggestions: true }, file, tail };
}
