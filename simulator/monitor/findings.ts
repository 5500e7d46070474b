import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Frame, Trace } from '../trace.js';

export const MONITORED_RULES = [
  'no-stale-size',
  'no-wrong-size',
  'no-leaked-key',
  'no-closed-key',
  'no-unchecked-status',
  'require-access-rights',
  'valid-binding',
  'no-broken-enumeration',
] as const;

export type MonitoredRule = (typeof MONITORED_RULES)[number];

export interface Finding {
  /** The ESLint rule that covers this kind of fault. */
  readonly rule: MonitoredRule;
  readonly message: string;
  /** An absolute path. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The program's calls that led to the registry call, innermost first. */
  readonly stack: readonly Frame[];
}

export function createFinding<Rule extends MonitoredRule | 'throws'>(
  rule: Rule,
  message: string,
  trace: Trace,
  { file, line, column }: Frame = trace.caller,
): Omit<Finding, 'rule'> & { readonly rule: Rule } {
  return { rule, message, file, line, column, stack: trace.frames };
}

type Located = Pick<Finding, 'file' | 'line' | 'column'> & { readonly rule: string };

/** One cause gives one finding, however often it runs. */
export function identityOf({ rule, file, line, column }: Located): string {
  return `${rule} ${file}:${line}:${column}`;
}

/** How a message at `from` refers to another call. Two calls through one helper are told apart by its callers. */
export function lineOf(other: Trace, from: Trace): string {
  const describe = ({ file, line }: Frame): string =>
    file === from.caller.file ? `line ${line}` : `line ${line} of ${path.basename(file)}`;
  const depth = other.frames.findIndex((frame, index) => !isDeepStrictEqual(frame, from.frames[index]));
  const [then, now] = [other.frames[depth], from.frames[depth]];
  if (depth === 0 || !then || !now || now.file.includes('node_modules')) return describe(other.caller);
  return `${describe(other.caller)} (called then from ${describe(then)}, now from ${describe(now)})`;
}

/** `file:line:column  message  rule`, with the file relative to the working directory. */
export function formatFinding({ file, line, column, message, rule }: Located & Pick<Finding, 'message'>): string {
  const text = `${path.relative('.', file)}:${line}:${column}  ${message}  ${rule}`;
  // Names come from the registry, and must not steer the terminal.
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

const DIRECTIVE = /\/[/*]\s*(?:eslint|sim)-disable-(next-line|line)\b(.*?)(?:\s--|\*\/|$)/;

/** Whether a comment in the source switches the finding off. */
export function isDisabled({ rule, file, line }: Finding): boolean {
  const lines = sourceLines(file);
  const disables = (text = '', scope: string): boolean => {
    const [, found, rules = ''] = DIRECTIVE.exec(text) ?? [];
    return found === scope && (rules.trim() === '' || rules.split(/[\s,/]+/).includes(rule));
  };
  return disables(lines[line - 1], 'line') || disables(lines[line - 2], 'next-line');
}

function sourceLines(file: string): string[] {
  try {
    return fs.readFileSync(file, 'utf8').split(/\r\n?|\n/);
  } catch {
    // Code that was evaluated from a string has no file, and so no comments.
    return [];
  }
}
