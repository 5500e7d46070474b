import { REG_OPERATIONS } from '../../../win32/commands/reg.js';
import { sourceLines } from '../../monitor/comments.js';
import type { StackFrame, Trace } from '../../trace.js';

const OPERATION = new RegExp(`\\breg(?:\\.exe)?"? +"?(${Object.keys(REG_OPERATIONS).join('|')})\\b`, 'i');

/** By place, so that `explore` does not read a file for each run. */
const statements = new Map<string, string>();

/**
 * Many programs start reg.exe in one helper. A finding then belongs to the call that spells out the command, which is
 * taken to be the innermost one whose line has the operation in a string. Failing that, it is the innermost of all.
 */
export function traceOfAuthor(trace: Trace, commandLine: string): Trace {
  const operation = OPERATION.exec(commandLine)?.[1];
  if (operation === undefined) return trace;
  const author = trace.userFrames.find((frame) => spells(frame, operation));
  return author && author !== trace.caller ? trace.from(author) : trace;
}

function spells({ file, line }: StackFrame, operation: string): boolean {
  const place = `${file}:${line}`;
  if (!statements.has(place)) {
    const [first = '', second = ''] = sourceLines(file).slice(line - 1, line + 1);
    statements.set(place, /[([]$/.test(first) ? first + second : first);
  }
  return new RegExp(`(?:['"\`]|\\breg(?:\\.exe)?"? +)${operation}['"\` ]`, 'i').test(statements.get(place) ?? '');
}
