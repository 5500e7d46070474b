/** A call into code that cannot be seen. Its name is the only hint at what it does, and is used only to stay quiet. */
import { noteEntriesMayChange } from '../checks/enumeration.js';
import { noteStatusGivenAway } from '../checks/status-tests.js';
import { useOutputs } from '../checks/unchecked-status.js';
import { textOf } from '../sites.js';
import { indirect, originOf, Unknown, weightier, type Origin, type Value } from '../values.js';
import type { Cursor, Exit } from './cursor.js';
import { forgetSharedKeys, giveToUnseenCode, walk } from './escape.js';

const NEVER_RETURNS = /\b(?:fatal|fatalx|abort|die|panic|throw|raise|exit|bail|terminate|fail|unreachable|reject)\b/;
const SOMETIMES = /\b(?:if|unless|on|when|for)\b/;
const ONLY_LOGS = /\b(?:log\w*|\w*printf?|\w*log|warn\w*|trace\w*|debug\w*|dbg\w*)\b/;
const RELEASES = /\b(?:\w*free|release|destroy|delete|dispose|cleanup|clear)\b/;
const DELETES = /\b(?:del\w*|remove|purge|erase|clean\w*|clear|destroy|wipe|nuke|uninstall|unregister|rename|move)\b/;

const MOST_NAMES = 256;
const spelledOut = new Map<string, string>();

/** `logFatal_error` as "log fatal error". */
export function wordsOf(name: string): string {
  let words = spelledOut.get(name);
  if (words === undefined) {
    if (spelledOut.size >= MOST_NAMES) spelledOut.clear();
    words = name.replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])|_/g, '$1$3 $2$4').toLowerCase();
    spelledOut.set(name, words);
  }
  return words;
}

/** An exception that unseen code may or may not throw is no reason to report a key. */
function throwQuietly(cursor: Cursor): Exit {
  const state = cursor.state.fork();
  for (const key of state.keys.keys()) state.changeKeys().delete(key);
  state.lost = [];
  state.decidedBy = undefined;
  return { state, value: new Unknown(), thrown: true };
}

/** What unseen code makes of garbage is garbage, and is a fault once it is used. */
function originOfResult(cursor: Cursor, values: readonly Value[]): Origin | undefined {
  let origin: Origin | undefined;
  walk(cursor, values, (value) => {
    const each = originOf(value);
    if (each?.part === 'buffer' || each?.part === 'nameBuffer') origin = weightier(origin, each);
  });
  return origin?.invalid ? undefined : indirect(origin);
}

export function runUnseen(cursor: Cursor, name: string | undefined, values: readonly Value[]): Value {
  const { state, instruction } = cursor;
  const words = wordsOf(name ?? '');
  const result = new Unknown(originOfResult(cursor, values));
  const callee = wordsOf(/^[^(]{0,60}/.exec(textOf(instruction.site))?.[0] ?? '');
  if (!ONLY_LOGS.test(callee) || !instruction.unread) noteStatusGivenAway(cursor, values);
  if (!RELEASES.test(words)) useOutputs(cursor, values, 'given');
  if (DELETES.test(words)) noteEntriesMayChange(state);
  giveToUnseenCode(cursor, values);
  if (!ONLY_LOGS.test(callee)) forgetSharedKeys(cursor);
  state.lastCall = state.lastError = undefined;
  return result;
}

export function callUnseen(
  cursor: Cursor,
  name: string | undefined,
  args: readonly Value[],
  receiver: Value | undefined,
): Exit[] {
  const value = runUnseen(cursor, name, receiver ? [...args, receiver] : args);
  const exits: Exit[] = cursor.block.handler?.catches ? [throwQuietly(cursor)] : [];
  const words = wordsOf(name ?? '');
  const endsPath = cursor.instruction.unread && NEVER_RETURNS.test(words) && !SOMETIMES.test(words);
  return endsPath ? exits : [{ state: cursor.state, value }, ...exits];
}
