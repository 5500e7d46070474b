/** What the formats have in common. */
import path from 'node:path';
import type { FileResult, Needs, Report, Totals } from '../result.js';
import { count, printable, unicodeEscape, UNPRINTABLE, type Paint } from '../terminal.js';

/** A format is written as the run goes: `head`, then `file` for each file, then `tail`. */
export interface Format {
  readonly head: string;
  /** What `file` returns is whole lines, which can go to a terminal between lines of progress. */
  readonly writesLines: boolean;
  /** What it shows without being asked. */
  readonly needs?: Partial<Needs>;
  file(result: FileResult): string;
  tail(totals: Totals): string;
}

/** Some formats need a rule for every report. These are for the reports that have none. */
export const STAND_INS = {
  'unreadable-file': 'A file could not be read, parsed or saved',
  'unused-directive': 'A comment silences a rule that reports nothing there',
};

export function ruleIdOrStandIn({ ruleId, fatal }: Report): string {
  return ruleId ?? ((fatal ? 'unreadable-file' : 'unused-directive') satisfies keyof typeof STAND_INS);
}

export function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** A report's message on one line. */
export function messageOf({ message }: Report): string {
  return printable(message.replace(/\s*\n\s*/g, ' ').trim());
}

/** The closing lines for people, or none after a clean run. */
export function summaryOf(
  { errorCount, warningCount, fixableErrorCount, fixableWarningCount }: Totals,
  paint: Paint,
): string {
  if (errorCount + warningCount === 0) return '';
  const fixable = fixableErrorCount + fixableWarningCount;
  const lines = [
    `✖ ${count(errorCount + warningCount, 'problem')} (${count(errorCount, 'error')}, ${count(warningCount, 'warning')})`,
    ...(fixable > 0 ? [`  ${count(fixable, 'problem')} can be fixed with --fix.`] : []),
  ];
  return `${paint('bold', paint(errorCount > 0 ? 'red' : 'yellow', lines.join('\n')))}\n`;
}

/** A CI runner takes a line that begins with `::` for a command. */
export function asPlainLine(line: string): string {
  return printable(line).replace(/^(?=\s*::)/, `.${path.sep}`);
}

/** JSON leaves some characters as they are that a terminal would act on. */
export function toJson(value: unknown): string {
  return JSON.stringify(value).replace(UNPRINTABLE, unicodeEscape);
}

/** Puts a comma before every item but the first. */
export function listWriter(): (item: string) => string {
  let isFirst = true;
  return (item) => {
    const separator = isFirst ? '' : ',';
    isFirst = false;
    return separator + item;
  };
}
