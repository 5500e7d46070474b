/** Comments in the user's source that switch a finding off. */
import fs from 'node:fs';
import { isInPackage, isSamePlace } from '../trace.js';
import type { Finding } from './findings.js';

const DIRECTIVE = /\/[/*]\s*(?:eslint|sim)-disable-(next-line|line)\b(.*?)(?:\s--|\*\/|$)/;

/** The comment may stand at the reported line, or in a helper between that and the registry call. */
export function isDisabled(finding: Finding): boolean {
  const { rule, stack } = finding;
  const depth = stack.findIndex((frame) => isSamePlace(frame, finding));
  const helpers = stack.slice(0, Math.max(depth, 0)).filter((frame) => !isInPackage(frame));
  return [finding, ...helpers].some(({ file, line }) => {
    const lines = sourceLines(file);
    return disables(lines[line - 1], 'line', rule) || disables(lines[line - 2], 'next-line', rule);
  });
}

function disables(text: string | undefined, reach: string, rule: string): boolean {
  const [, found, rules = ''] = DIRECTIVE.exec(text ?? '') ?? [];
  return found === reach && (rules.trim() === '' || rules.split(/[\s,/]+/).includes(rule));
}

export function sourceLines(file: string): string[] {
  try {
    return fs.readFileSync(file, 'utf8').split(/\r\n?|\n/);
  } catch {
    // Code that was evaluated from a string has no file.
    return [];
  }
}
