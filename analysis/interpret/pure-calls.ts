/**
 * A pure call that is made twice with the same values gives the same answer, although its code cannot be seen.
 * Otherwise `if (isShared(mode)) open(); ... if (isShared(mode)) close();` would have a path that leaks.
 */
import { guessFromName } from '../contracts/guesses.js';
import { BOOLEAN } from '../state/ranges.js';
import type { State } from '../state/state.js';
import { originOf, Unknown, type Value } from '../state/values.js';
import { substanceOf } from './buffers.js';
import type { Callee } from './calling.js';
import type { Cursor, Exit } from './cursor.js';

const SIGNED = [-(2 ** 31), 2 ** 31];

/** The unknown that stands for the answer. It can hang on two unknown values at most. */
function answerTo(cursor: Cursor, name: string, operands: readonly Value[]): Unknown | undefined {
  const unknowns: Unknown[] = [];
  const words = [name];
  for (const operand of operands) {
    const value = substanceOf(cursor, operand);
    const unknown = value.kind === 'text' ? value.identity : value;
    if (unknown.kind === 'unknown') unknowns.push(unknown);
    else if (value.kind === 'constant') words.push(String(value.value));
    else if (value.kind === 'external') words.push(value.path);
    else if (value.kind !== 'host' && value.kind !== 'class') return undefined;
  }
  if (unknowns.length > 2 || unknowns.some((unknown) => unknown.origin)) return undefined;
  const [subject = cursor.analysis.permanentFor('?'), partner] = unknowns;
  return subject.part(`?${words.join()}`, partner);
}

/** What ends a loop is asked again because the answer may change. */
export function lastingAnswerTo(cursor: Cursor, name: string, operands: readonly Value[]): Unknown | undefined {
  return cursor.block.leavesLoop ? undefined : answerTo(cursor, name, operands);
}

/** Whether the call made this value up, and knows nothing of it. */
function isGuess(state: State, value: Value, since: Unknown): boolean {
  if (value.kind !== 'unknown' || value.id < since.id || value.parent || originOf(value)) return false;
  return value.test ? isGuess(state, value.test.subject, since) : !state.constraints.has(value);
}

export function askOnce(cursor: Cursor, callee: Callee, args: readonly Value[], call: () => Exit[]): Exit[] {
  const { name = '', receiver } = callee;
  const { asks } = guessFromName(name);
  const seemsPure =
    asks !== undefined && ((asks !== 'property' && asks !== 'end') || (receiver !== undefined && args.length === 0));
  if (!(callee.contract?.pure ?? seemsPure)) return call();
  const answer = (asks === 'end' ? answerTo : lastingAnswerTo)(cursor, name, receiver ? [receiver, ...args] : args);
  if (!answer) return call();
  if (asks === 'yes or no') answer.range = BOOLEAN;
  if (asks === 'order') answer.range = SIGNED;
  const since = new Unknown();
  return call().map((exit) =>
    !exit.thrown && isGuess(exit.state, exit.value, since) ? { ...exit, value: answer } : exit,
  );
}
