/** Which key a value is, and who is to close it. */
import { predefinedKeyOf } from '../../win32/constants.js';
import type { RegistryCall, Request } from '../calls.js';
import type { Site } from '../form/program.js';
import type { KeyState, Loan } from '../state/state.js';
import { sweep } from '../state/sweep.js';
import { numberOf, originOf, type Origin, type Unknown, type Value } from '../state/values.js';
import type { Cursor, Exit, Frame } from './cursor.js';
import { handOn, releaseKey } from './escape.js';
import { objectAt } from './memory.js';
import { useMissingResult } from './uses.js';

export const KEY_ROLES = ['key', 'otherKey'] as const;

/** A cast may have made a pointer of a handle. */
export function handleIn(cursor: Cursor, value: Value): Value {
  const isCast =
    value.kind === 'pointer' &&
    value.field === '0' &&
    (objectAt(cursor, value.object)?.kind ?? 'foreign') === 'foreign';
  return isCast ? value.object : value;
}

/** The identity under which the state keeps what it knows of a key. */
export function keyOf(cursor: Cursor, value: Value | undefined): Unknown | undefined {
  const handle = value && handleIn(cursor, value);
  if (handle?.kind === 'external') return cursor.analysis.permanentFor(handle.path);
  if (handle?.kind === 'unknown') return handle;
  const predefined = predefinedKeyOf(numberOf(handle) ?? 0);
  return predefined === undefined ? undefined : cursor.analysis.permanentFor(String(predefined));
}

/** The failed open whose key cell or null this is. */
export function failedOpenOf(handle: Value): Origin | undefined {
  const origin = originOf(handle);
  return origin?.direct && origin.invalid && (origin.part === 'newKey' || origin.part === 'result')
    ? origin
    : undefined;
}

/** Takes the keys that a call is given. The path ends if it works with one that never opened. */
export function useKeys(cursor: Cursor, request: Request): void {
  for (const role of KEY_ROLES) {
    const given = request.argument(role);
    if (!given) continue;
    const handle = handleIn(cursor, given);
    const failed = failedOpenOf(handle);
    if (failed && request.api.operation !== 'close') return useMissingResult(cursor, failed);
    // What stands in for a key in some other form is beyond following.
    if (handle.kind === 'pointer' || originOf(handle)?.direct === false) handOn(cursor, handle);
  }
}

export function closeKey(cursor: Cursor, call: RegistryCall): void {
  const given = call.request.argument('key');
  const key = given && handleIn(cursor, given);
  if (key?.kind !== 'unknown' || key.origin?.invalid) return;
  const known = cursor.state.keys.get(key);
  cursor.state.changeKeys().set(key, { openedBy: known?.openedBy, closedBy: known?.closedBy ?? call });
}

/** Notes that a key may have found a new owner, while the path goes on watching whether it closes the key itself. */
export function lendKey({ state }: Cursor, key: Unknown, { owner, loan }: KeyState, site: Site, to: Loan['to']): void {
  state.updateKey(key, { owner, loan: { site, to, previous: loan } });
}

/** This path is not to be blamed for any key that is open now. */
export function releaseAllKeys(cursor: Cursor): void {
  const { state } = cursor;
  for (const [key, known] of state.keys) if (known.owner) releaseKey(cursor, key, known);
  state.lost = [];
}

/** A helper that returns an open key makes its caller the owner. */
export function passKeysToCaller(
  { state, value }: Exit,
  helper: Frame,
  site: Site,
  roots: readonly (Value | undefined)[],
): void {
  const isHelpers = ({ owner }: KeyState): boolean => owner !== undefined && owner.depth >= helper.depth;
  if (![...state.keys.values()].some(isHelpers)) return;
  sweep(state, [value, ...roots]);
  for (const [key, known] of state.keys)
    if (isHelpers(known))
      state.updateKey(key, { owner: { site: openingWithin(site, known) ?? site, depth: helper.depth - 1 } });
}

/** The call that opened a key, if that stands in a callback among the arguments of the call at `outer`. */
function openingWithin(outer: Site, { openedBy }: KeyState): Site | undefined {
  const sites = openedBy ? [openedBy.request.site] : [];
  for (let each = openedBy?.request.frame.caller; each; each = each.frame.caller) sites.push(each.site);
  return sites.findLast(({ source, start, end }) => source === outer.source && outer.start < start && end < outer.end);
}
