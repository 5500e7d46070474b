/** What happens to values that go where the analysis cannot follow. The benefit of the doubt is given here. */
import type { ParameterContract } from '../contracts/contract.js';
import type { KeyState, Loan } from '../state/state.js';
import { FALSY, includes } from '../state/ranges.js';
import { originOf, Unknown, type Pointer, type Value } from '../state/values.js';
import type { Cursor } from './cursor.js';
import {
  changeObjectAt,
  fieldsBehind,
  forgetInherited,
  forgetLength,
  liesBehind,
  objectAt,
  placeOf,
  ZERO_BEHIND,
} from './memory.js';
import { useOutputs } from './uses.js';

/** Calls `visit` for a value and all that can be reached from it. */
export function walk(cursor: Cursor, values: readonly Value[], visit: (value: Value) => void): void {
  const pending = values.slice();
  let seen: Map<Unknown, string> | undefined;
  for (let value = pending.pop(); value; value = pending.pop()) {
    if (value.kind === 'function')
      pending.push(...(value.captured?.values() ?? []), ...(value.self ? [value.self] : []));
    if (value.kind === 'host' && value.holds) pending.push(...value.holds);
    const place = value.kind === 'pointer' || value.kind === 'unknown' ? placeOf(cursor, value) : undefined;
    if (place) {
      seen ??= new Map<Unknown, string>();
      const before = seen.get(place.object);
      if (before === '0' || before === place.field) continue;
      seen.set(place.object, place.field);
      objectAt(cursor, place.object)?.fields.forEach((held, name) => {
        if (liesBehind(name, place)) pending.push(held);
      });
    }
    visit(value);
  }
}

/** Someone else is now to close the key. */
export function releaseKey(cursor: Cursor, key: Unknown, known: KeyState): void {
  cursor.events.keyHandedOn(cursor, known);
  cursor.state.updateKey(key, { owner: undefined, loan: undefined });
}

function release(cursor: Cursor, value: Value, borrows = false): void {
  const origin = originOf(value);
  if (origin?.part === 'status') origin.call.summary.observed.add('status seen');
  if (origin?.part === 'typeOut') origin.call.summary.observed.add('type seen');
  if (value.kind === 'function') cursor.analysis.closures.set(value.definition, 'escaped');
  const standsForKey = value.kind !== 'constant' && (origin?.part === 'newKey' || origin?.part === 'result');
  const identity = value.kind === 'pointer' ? value.object : ((standsForKey ? origin.call.key : undefined) ?? value);
  if (identity.kind !== 'unknown') return;
  if (identity.fromCaller && !borrows) cursor.events.argumentKept(cursor, identity);
  const known = borrows ? undefined : cursor.state.keys.get(identity);
  if (known?.owner) releaseKey(cursor, identity, known);
  else if (known) cursor.events.keyHandedOn(cursor, known);
  if (!borrows && objectAt(cursor, identity)?.shared === false) changeObjectAt(cursor, identity).shared = true;
}

/** Someone else now holds these values, and closes the keys among them. */
export function handOn(cursor: Cursor, value: Value): void {
  if (value.kind === 'constant' || value.kind === 'contents') release(cursor, value);
  else walk(cursor, [value], (each) => release(cursor, each));
}

export function storeOutOfSight(cursor: Cursor, value: Value): void {
  if (value.kind !== 'pointer' && originOf(value)) useOutputs(cursor, [value], 'stored');
}

function isOutput(value: Value): boolean {
  const origin = originOf(value);
  return origin?.direct === true && origin.part !== 'status' && origin.part !== 'result' && origin.part !== 'newKey';
}

function overwrite(cursor: Cursor, place: Pointer): void {
  const before = objectAt(cursor, place.object);
  if (!before) return;
  // A variable that has only ever had its first value is taken to keep it.
  if (before.variable?.initializer && !fieldsBehind(before, place).some(([, held]) => isOutput(held))) return;
  const object = changeObjectAt(cursor, place.object);
  forgetInherited(cursor, place);
  for (const [name, held] of fieldsBehind(object, place)) {
    const origin = originOf(held);
    // What was merely unknown is no less known now, and two tests of it should still agree.
    const isClosed = held.kind === 'unknown' && cursor.state.keys.get(held)?.closedBy !== undefined;
    // A variable that was found to be null is passed to be filled in.
    const isEmpty = held.kind === 'unknown' && includes(FALSY, cursor.state.rangeOf(held));
    const isSafe = origin
      ? origin.part === 'status'
      : !['constant', 'external', 'contents'].includes(held.kind) && !isClosed && !isEmpty;
    if (name.endsWith(ZERO_BEHIND)) object.fields.delete(name);
    else if (!isSafe) object.fields.set(name, new Unknown());
  }
  forgetLength(object);
}

/** Unseen code may keep, close and overwrite whatever it can reach, unless its contract says that it does not. */
export function giveToUnseenCode(
  cursor: Cursor,
  values: readonly Value[],
  { key, memory }: ParameterContract = {},
): void {
  const reached: Value[] = [];
  walk(cursor, values, (value) => reached.push(value));
  const mayWrite = memory !== 'reads' && memory !== 'scans';
  if (mayWrite) cursor.events.escaped(cursor, reached);
  for (const value of reached) {
    // What it only reads, it keeps no pointer to.
    release(cursor, value, key === 'borrows' || (!mayWrite && value.kind === 'pointer'));
    const place = mayWrite && (value.kind === 'pointer' || value.kind === 'unknown') && placeOf(cursor, value);
    if (place) overwrite(cursor, place);
  }
}

/** Unseen code may also close or reopen a key that lives in a global or in the caller's memory. */
export function forgetSharedKeys(cursor: Cursor): void {
  const { state } = cursor;
  const isGone = (value: Value): boolean =>
    value.kind === 'unknown' &&
    (state.keys.get(value)?.closedBy !== undefined ||
      (value.origin?.part === 'newKey' && value.origin.invalid === true));
  for (const [identity, object] of state.heap) {
    if (object.kind !== 'foreign' && !identity.permanent) continue;
    for (const [name, held] of object.fields) {
      if (isGone(held)) changeObjectAt(cursor, identity).fields.set(name, new Unknown());
    }
  }
  for (const [key, known] of state.keys) {
    if (known.closedBy && (key.parent !== undefined || key.permanent)) state.changeKeys().delete(key);
    else if (known.owner && isInGlobal(known.loan)) releaseKey(cursor, key, known);
  }
}

function isInGlobal(loan: Loan | undefined): boolean {
  return loan !== undefined && (loan.to === 'global' || isInGlobal(loan.previous));
}
