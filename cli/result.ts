/** What the command has to say about one file, whatever the format. */
import type { Linter } from 'eslint';
import { reasonOf } from './files/read.js';

/** One stop on the path to a fault. Lines and columns count from 1. */
export interface TraceStep {
  readonly filePath: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  /** What happens here. */
  readonly message: string;
  /** The source line, less its indentation, and clipped around the column if it is long. */
  readonly excerpt: string;
}

export interface Report extends Linter.LintMessage {
  readonly trace?: readonly TraceStep[];
}

/** The parts of a report that take time to work out, and whether the output shows them. */
export interface Needs {
  readonly trace: boolean;
  readonly suggestions: boolean;
}

export interface FileResult {
  readonly path: string;
  readonly reports: readonly Report[];
  /** Those that a comment disables. */
  readonly suppressed?: readonly Linter.LintMessage[];
  /** What the reports refer to. */
  readonly text?: string;
  /** `text` is the outcome of fixes. */
  readonly fixed?: boolean;
  /** The file met a fault in this program, rather than in itself. */
  readonly broke?: boolean;
}

export class Totals {
  errorCount = 0;
  fatalErrorCount = 0;
  warningCount = 0;
  fixableErrorCount = 0;
  fixableWarningCount = 0;

  add(reports: readonly Report[]): this {
    for (const { severity, fatal, fix } of reports) {
      this[severity === 2 ? 'errorCount' : 'warningCount']++;
      if (fix) this[severity === 2 ? 'fixableErrorCount' : 'fixableWarningCount']++;
      if (fatal) this.fatalErrorCount++;
    }
    return this;
  }
}

export const ExitStatus = { clean: 0, problems: 1, couldNotRun: 2 } as const;

/** A failure that concerns the file as a whole. */
export function fatalReport(message: string): Report {
  return { ruleId: null, fatal: true, severity: 2, message, line: 1, column: 1 };
}

export function unreadable(path: string, error: unknown): FileResult {
  return { path, reports: [fatalReport(`Cannot be read: ${reasonOf(error)}.`)] };
}

export function isParsingError({ fatal, message }: Report): boolean {
  return fatal === true && message.startsWith('Parsing error');
}

export function severityName({ severity }: Report): 'error' | 'warning' {
  return severity === 2 ? 'error' : 'warning';
}
