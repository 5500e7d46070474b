/** Finds the outputs of registry calls in the values that a program uses. */
import type { Role } from '../../win32/api.js';
import { LARGEST_SCALAR } from '../../win32/constants.js';
import type { Request } from '../calls.js';
import { numberOf, originOf, unwrapped, type Origin, type Value } from '../state/values.js';
import type { Cursor } from './cursor.js';
import { objectAt, placeOf } from './memory.js';

/** `given` is to unseen code, which may not read it. `consumed` is for certain. */
export type Use = 'tested' | 'consumed' | 'given' | 'stored' | 'returned';

export interface Output {
  readonly origin: Origin;
  /** It is still in its buffer. */
  readonly raw: boolean;
}

const INPUT_ROLES: ReadonlySet<Role> = new Set(['subKey', 'valueName', 'data', 'type', 'dataSize']);

function gather(cursor: Cursor, given: Value, use: Use, depth: number, found: Output[]): void {
  const value = unwrapped(given);
  const origin = originOf(value);
  if (origin) return void found.push({ origin, raw: false });
  const place = value.kind === 'external' || depth > 2 ? undefined : placeOf(cursor, value);
  const object = place && objectAt(cursor, place.object);
  if (!place || !object) return;
  if (object.kind === 'record' || object.kind === 'list') {
    if (!place.object.instanceOf)
      for (const held of object.fields.values()) gather(cursor, held, use, depth + 1, found);
    return;
  }
  const held = object.fields.get(place.field);
  const contents = originOf(held?.kind === 'contents' && held.fill === 'text' ? held.text : held);
  // Unseen code that is given the address of a scalar is as likely to write it.
  const mayBeOutput =
    use === 'given' && (depth > 0 || (object.kind !== 'memory' && (numberOf(place.bytes) ?? 0) <= LARGEST_SCALAR));
  if (contents && !(mayBeOutput && contents.invalid)) found.push({ origin: contents, raw: true });
}

export function useOutputs(cursor: Cursor, values: readonly Value[], use: Use, site = cursor.instruction.site): void {
  const found: Output[] = [];
  for (const value of values) gather(cursor, value, use, 0, found);
  if (found.length > 0) cursor.events.used(cursor, found, use, site);
}

/** Names and data that go into another registry call. */
export function useInputs(cursor: Cursor, request: Request): void {
  const inputs = request.args.filter((value, index): value is Value => {
    const role = request.api.parameters[index]?.role;
    return value !== undefined && value.kind !== 'constant' && role !== undefined && INPUT_ROLES.has(role);
  });
  if (inputs.length > 0) useOutputs(cursor, inputs, 'consumed');
}

/** The key of a failed open is passed to the registry, or the null of a failed call is used. The path ends. */
export function useMissingResult(cursor: Cursor, origin: Origin): void {
  cursor.events.usedMissing(cursor, origin);
  cursor.state.ended = true;
}

export function dereference(cursor: Cursor, value: Value): void {
  if ((value.kind === 'unknown' || value.kind === 'constant') && value.origin?.direct === false)
    cursor.events.dereferenced(cursor, value);
  if (value.kind !== 'constant' || (value.value !== null && value.value !== undefined)) return;
  if (value.origin?.part === 'result' && value.origin.direct) useMissingResult(cursor, value.origin);
  cursor.state.ended = true;
}
