/** Comments in the user's source that switch a finding off. */
import fs from 'node:fs';
import { isInPackage } from '../trace.js';
import type { Finding } from './findings.js';

const DIRECTIVE = /\/[/*]\s*(?:eslint|sim)-disable-(next-line|line)\b(.*?)(?:\s--|\*\/|$)/;

/** The comment stands at the reported line. One that names the rule may also stand at any other call on the way. */
export function isDisabled(finding: Finding): boolean {
  const { rule, stack } = finding;
  const own = rulesDisabledAt(finding);
  if (own?.length === 0 || own?.includes(rule)) return true;
  return stack.some((frame) => !isInPackage(frame) && rulesDisabledAt(frame)?.includes(rule));
}

/** An empty list stands for all rules. */
function rulesDisabledAt({ file, line }: Pick<Finding, 'file' | 'line'>): string[] | undefined {
  const lines = sourceLines(file);
  const lists = [rulesIn(lines[line - 1], 'line'), rulesIn(lines[line - 2], 'next-line')].filter(
    (list) => list !== undefined,
  );
  if (lists.length === 0) return undefined;
  return lists.some((list) => list.length === 0) ? [] : lists.flat();
}

function rulesIn(text: string | undefined, reach: string): string[] | undefined {
  const [, found, rules = ''] = DIRECTIVE.exec(text ?? '') ?? [];
  return found === reach ? rules.split(/[\s,/]+/).filter(Boolean) : undefined;
}

export function sourceLines(file: string): string[] {
  try {
    return fs.readFileSync(file, 'utf8').split(/\r\n?|\n/);
  } catch {
    // Code that was evaluated from a string has no file.
    return [];
  }
}
