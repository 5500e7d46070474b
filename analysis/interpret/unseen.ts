/** A call into code that is not followed, which is known by its contract. */
import type { Contract, ParameterContract } from '../contracts/contract.js';
import { resolveContract, resolveReceiver, type Sources } from '../contracts/resolve.js';
import { indirect, originOf, Unknown, weightier, type Origin, type Value } from '../state/values.js';
import { decode } from './buffers.js';
import type { Cursor, Exit } from './cursor.js';
import { forgetSharedKeys, giveToUnseenCode, walk } from './escape.js';
import { lendKey } from './keys.js';
import { objectAt } from './memory.js';
import { useOutputs } from './uses.js';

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

/** What a callee's contract says that it does to one argument. */
function pass(cursor: Cursor, value: Value, parameter: ParameterContract = {}): void {
  if (parameter.memory === 'scans' && value.kind !== 'constant') decode(cursor, value, {});
  const known = value.kind === 'unknown' && parameter.key === undefined ? cursor.state.keys.get(value) : undefined;
  if (value.kind === 'unknown' && known?.owner && !objectAt(cursor, value)) {
    cursor.events.escaped(cursor, [value]);
    lendKey(cursor, value, known, cursor.instruction.site, 'callee');
  } else {
    giveToUnseenCode(cursor, [value], parameter);
  }
}

const NOTHING_KNOWN: Sources = { name: '', body: undefined, declared: undefined };

function apply(cursor: Cursor, values: readonly Value[], contract: Contract): Value {
  const { state } = cursor;
  const { parameters = [], touchesRegistry } = contract;
  const result = new Unknown(originOfResult(cursor, values));
  cursor.events.calledUnseen(cursor, values, contract);
  const read = values.filter((_, position) => !parameters[position]?.discards);
  useOutputs(cursor, read, 'given');
  if (touchesRegistry === 'deletes') cursor.events.registryMayChange(cursor);
  values.forEach((value, position) => pass(cursor, value, parameters[position]));
  if (touchesRegistry !== 'no') forgetSharedKeys(cursor);
  state.lastCall = state.lastError = undefined;
  return result;
}

/** A call that neither throws nor ends the path. */
export function runUnseen(cursor: Cursor, values: readonly Value[]): Value {
  return apply(cursor, values, resolveContract(NOTHING_KNOWN, values.length));
}

/** `others` are what the callee can reach beside its arguments: its receiver, and what it captures. */
export function callUnseen(
  cursor: Cursor,
  args: readonly Value[],
  sources = NOTHING_KNOWN,
  others: readonly Value[] = [],
): Exit[] {
  const contract = resolveContract(sources, args.length);
  const parameters = [...(contract.parameters ?? []), ...others.map(() => resolveReceiver(sources.name))];
  const value = apply(cursor, [...args, ...others], { ...contract, parameters });
  const exits: Exit[] = cursor.block.handler?.catches ? [throwQuietly(cursor)] : [];
  // A call whose result is used was meant to return, whatever its name.
  const isCertain = sources.body?.returns === false || sources.declared?.returns === false;
  const endsPath = contract.returns === false && (isCertain || cursor.instruction.unread);
  return endsPath ? exits : [{ state: cursor.state, value }, ...exits];
}
