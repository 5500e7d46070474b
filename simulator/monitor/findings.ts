import path from 'node:path';
import type { StackFrame, Trace } from '../trace.js';

export const MONITORED_RULES = [
  'no-stale-size',
  'no-wrong-size',
  'no-leaked-key',
  'no-closed-key',
  'no-unchecked-status',
  'require-access-rights',
  'valid-binding',
  'no-broken-enumeration',
  'handle-more-data',
  'no-value-mismatch',
  'require-terminator',
  'no-invalid-argument',
  'no-unquoted-argument',
  'no-localized-match',
  'no-lossy-decoding',
  'no-path-damage',
  'no-wrong-view',
  'require-quoted-command',
  'no-unanalyzed-code',
] as const;

export type MonitoredRule = (typeof MONITORED_RULES)[number];

/** An error that `explore` caught, and an injected fault that met no call. No ESLint rule has these names. */
export const RUN_TIME_RULES = ['throws', 'unfired-fault'] as const;

export interface Finding {
  /** The ESLint rule that covers this kind of fault, if there is one. */
  readonly rule: MonitoredRule | (typeof RUN_TIME_RULES)[number];
  readonly message: string;
  /** An absolute path. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The program's calls that led to the registry call, innermost first. */
  readonly stack: readonly StackFrame[];
}

export function createFinding(
  rule: Finding['rule'],
  message: string,
  trace: Trace,
  { file, line, column }: StackFrame = trace.caller,
): Finding {
  return { rule, message, file, line, column, stack: trace.frames };
}

/** One cause gives one finding, however often it runs. */
export function identityOf({ rule, file, line, column, message }: Finding): string {
  // One call may inject several faults.
  return `${rule} ${file}:${line}:${column}${rule === 'unfired-fault' ? message : ''}`;
}

/** How a message about the call `from` refers to another: by its line in the function that made both. */
export function lineOf(other: Trace, from: Trace): string {
  return describeLine(other.frameSharedWith(from), from.frameSharedWith(other));
}

export function describeLine({ file, line }: StackFrame, from: StackFrame): string {
  return file === from.file ? `line ${line}` : `line ${line} of ${path.basename(file)}`;
}

/** `file:line:column  message  rule`, with the file relative to the working directory. */
export function formatFinding({ file, line, column, message, rule }: Omit<Finding, 'stack'>): string {
  const place = line > 0 ? `${path.relative('.', file)}:${line}:${column}  ` : '';
  const text = `${place}${message}  ${rule}`;
  // Names come from the registry, and must not steer the terminal.
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
