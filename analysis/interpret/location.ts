/** Where in the registry a call works, as far as the opens on the path show. */
import { GetValueFlag, predefinedKeyOf, Right } from '../../win32/constants.js';
import type { Request } from '../calls.js';
import { bitsOf, constant, isNullPointer, numberOf, originOf, stringOf, ZERO, type Value } from '../state/values.js';
import { concatenate } from './text.js';

/** The open that gave this key. */
export function openOf(key: Value | undefined): Request | undefined {
  const origin = originOf(key?.kind === 'pointer' && key.field === '0' ? key.object : key);
  return origin?.direct && origin.call.request.api.operation === 'open' ? origin.call.request : undefined;
}

/** The predefined key that a key lies under. */
export function rootOf(key: Value | undefined): number | undefined {
  const open = openOf(key);
  return open ? rootOf(open.argument('key')) : predefinedKeyOf(numberOf(key) ?? 0);
}

/** The path of the key that a call opens or works on, from the root or from the first key that came from elsewhere. */
export function keyPathOf(request: Request): Value {
  const open = openOf(request.argument('key'));
  const parent = open ? keyPathOf(open) : constant('');
  const given = request.subject.get('subKey');
  if (!given || isNullPointer(given)) return parent;
  const name = stringOf(given)?.replace(/\0+$/, '');
  const subKey = name === undefined ? given : constant(name);
  if (name === '') return parent;
  return stringOf(parent) === '' ? subKey : concatenate(concatenate(parent, constant('\\')), subKey);
}

/** The WOW64 view that a call's own arguments ask for. */
export function viewAskedBy(request: Request): 32 | 64 | 'default' | 'unknown' {
  const mask = request.argument('view') ?? request.argument('access');
  const bits = bitsOf(mask);
  const flags = bitsOf(request.argument('restriction'));
  if (bits & Right.KEY_WOW64_64KEY || flags & GetValueFlag.RRF_SUBKEY_WOW6464KEY) return 64;
  if (bits & Right.KEY_WOW64_32KEY || flags & GetValueFlag.RRF_SUBKEY_WOW6432KEY) return 32;
  return (mask ?? request.argument('restriction') ?? ZERO).kind === 'constant' ? 'default' : 'unknown';
}

/** A method of a package's key, whose path was given to its constructor and is judged there. */
export function hasTakenPathBefore(request: Request): boolean {
  return request.api.spelling !== undefined && !request.has('hive') && !request.has('keyPath');
}
