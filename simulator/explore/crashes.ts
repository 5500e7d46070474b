/** Tells an error that the program throws as its answer from one that it never meant to throw. */
import { sourceLines } from '../monitor/comments.js';
import { createFinding, type Finding } from '../monitor/findings.js';
import { isObject } from '../options.js';
import { isInPackage, Trace } from '../trace.js';

/** What JavaScript and Node throw at `null.length`, at a read past the end of a Buffer, and the like. */
const ERRORS_OF_THE_RUNTIME = ['TypeError', 'RangeError', 'ReferenceError'];

export function isCrash(error: unknown): boolean {
  if (!isObject(error)) return false;
  const name = String(Reflect.get(error, 'name'));
  if (name === 'AssertionError' || 'matcherResult' in error) return true;
  return ERRORS_OF_THE_RUNTIME.includes(name) && !isDeliberate(error, name);
}

/** Nothing in the error says who made it, but its stack begins at the line that did. */
function isDeliberate(error: object, name: string): boolean {
  const [frame] = new Trace(error).frames;
  if (!frame || isInPackage(frame) || String(Reflect.get(error, 'code')).startsWith('ERR_')) return false;
  const made = new RegExp(`^(throw )?(new )?(${name}|${error.constructor.name.replaceAll('$', '\\$')})\\(`);
  return made.test(sourceLines(frame.file)[frame.line - 1]?.slice(frame.column - 1) ?? '');
}

export function findingOf(error: unknown): Finding {
  return createFinding('throws', String(error).replace(/\s*\n\s*/g, ' '), new Trace(Object(error) as object));
}
