/** What a write stores, whichever way its row takes the type and the data. */
import type { Role } from '../../win32/api.js';
import { ValueType } from '../../win32/constants.js';
import type { Request } from '../calls.js';
import { includes } from '../state/ranges.js';
import { isNullPointer, numberOf, type Pointer, type Value } from '../state/values.js';
import { substanceOf } from './buffers.js';
import type { Cursor } from './cursor.js';
import { contentsAt } from './memory.js';
import { isText } from './text.js';

const MOST_TYPES = 4;
const STRING_TYPES: readonly number[] = [ValueType.REG_SZ, ValueType.REG_EXPAND_SZ, ValueType.REG_MULTI_SZ];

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

/** A constant type, or the few that the branches of a `switch` have left. */
export function possibleTypes(cursor: Cursor, request: Request): number[] {
  const type = request.argument('type');
  const range = type?.kind === 'unknown' ? cursor.state.rangeOf(type) : undefined;
  if (!range) return [numberOf(type) ?? []].flat();
  const types = [...new Set(Object.values(ValueType))].filter((each) => includes(range, [each, each]));
  return includes([0, ValueType.REG_QWORD], range) && types.length <= MOST_TYPES ? types : [];
}

/** Whether a call is given memory that it may store as a string. */
export function writesString(cursor: Cursor, request: Request): boolean {
  const { operation, managesBuffers } = request.api;
  const isRaw = operation === 'write' && !managesBuffers && request.has('data');
  return isRaw && possibleTypes(cursor, request).some((type) => STRING_TYPES.includes(type));
}

export interface Encoded {
  readonly text: Value;
  readonly width: 1 | 2 | undefined;
  /** It is a buffer that the program filled, so no terminator is added on the way. */
  readonly buffer?: Pointer;
}

/** The text that an argument holds, where that is known. */
export function encodedIn(cursor: Cursor, request: Request, role: Role): Encoded | undefined {
  const value = request.argument(role);
  if (value?.kind === 'pointer') {
    const contents = contentsAt(cursor, value);
    return contents.kind === 'contents' && contents.fill === 'text' && !value.offset
      ? { ...contents, buffer: value }
      : undefined;
  }
  if (!value || !isText(value)) return undefined;
  const declared = request.declaredType(role);
  return { text: value, width: (value.kind === 'constant' ? value.width : undefined) ?? declared?.sendsTextAs };
}
