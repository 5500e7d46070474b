/** What a write stores, whichever way its row takes the type and the data. */
import type { Request } from '../calls.js';
import { isNullPointer, numberOf, type Value } from '../state/values.js';
import { substanceOf } from './buffers.js';
import type { Cursor } from './cursor.js';

export function typeWritten(request: Request): number | undefined {
  const type = request.argument('type') ?? request.argument('valueType');
  const isLeftOut = type === undefined || (isNullPointer(type) && numberOf(type) === undefined);
  return isLeftOut ? request.api.writes : numberOf(type);
}

/** The string itself, where the data is a buffer that holds one. */
export function dataWritten(cursor: Cursor, request: Request): Value | undefined {
  const data = request.argument('data') ?? request.argument('value') ?? request.argument('text');
  const isPart = data?.kind === 'pointer' && data.offset !== undefined;
  return data && !isPart ? substanceOf(cursor, data) : undefined;
}
