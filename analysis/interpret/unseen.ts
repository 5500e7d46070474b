/** A call into code that cannot be seen. */
import { noteEntriesMayChange } from '../checks/enumeration.js';
import { noteStatusGivenAway } from '../checks/status-tests.js';
import { useOutputs } from '../checks/unchecked-status.js';
import { guessFromName } from '../contracts/guesses.js';
import { textOf } from '../form/sites.js';
import { indirect, originOf, Unknown, weightier, type Origin, type Value } from '../state/values.js';
import type { Cursor, Exit } from './cursor.js';
import { forgetSharedKeys, giveToUnseenCode, walk } from './escape.js';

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
  const { releases, deletes, overwrites } = guessFromName(name ?? '');
  const result = new Unknown(originOfResult(cursor, values));
  // The whole callee counts here, as in `logger.error`.
  const { onlyLogs } = guessFromName(/^[^(]{0,60}/.exec(textOf(instruction.site))?.[0] ?? '');
  if (!onlyLogs || !instruction.unread) noteStatusGivenAway(cursor, values);
  if (!releases) useOutputs(cursor, overwrites ? values.slice(1) : values, 'given');
  if (deletes) noteEntriesMayChange(state);
  giveToUnseenCode(cursor, values);
  if (!onlyLogs) forgetSharedKeys(cursor);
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
  const endsPath = cursor.instruction.unread && guessFromName(name ?? '').neverReturns;
  return endsPath ? exits : [{ state: cursor.state, value }, ...exits];
}
