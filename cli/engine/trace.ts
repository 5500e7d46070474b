/** Turns the path to a fault into plain data, which holds on to no source. */
import type { Site } from '../../analysis/form/program.js';
import { positionOf } from '../../analysis/form/sites.js';
import { pathOf } from '../../rules/analysis.js';
import type { Report, TraceStep } from '../result.js';

const EXCERPT_WIDTH = 120;
const LEAD_WIDTH = 40;

function excerptAt({ source, start }: Site, column: number): string {
  const lineStart = start - column;
  const restOfLine = (from: number) => /^.*/.exec(source.text.slice(from, from + 2 * EXCERPT_WIDTH))?.[0] ?? '';
  const lead = source.text.slice(lineStart, start).trimStart();
  const shownLead = lead.length > EXCERPT_WIDTH - LEAD_WIDTH ? `…${lead.slice(-LEAD_WIDTH)}` : lead;
  const line = (shownLead + restOfLine(start)).trimEnd();
  return line.length > EXCERPT_WIDTH ? `${line.slice(0, EXCERPT_WIDTH - 1)}…` : line;
}

export function traceOf(
  sourceCode: Parameters<typeof pathOf>[0],
  { messageId, line, column }: Report,
): TraceStep[] | undefined {
  if (messageId === undefined) return undefined;
  return pathOf(sourceCode, { messageId, line, column }).map(({ site, text }) => {
    const start = positionOf(site);
    const end = positionOf({ ...site, start: site.end });
    return {
      filePath: site.source.path,
      line: start.line,
      column: start.column + 1,
      endLine: end.line,
      endColumn: end.column + 1,
      message: text,
      excerpt: excerptAt(site, start.column),
    };
  });
}
