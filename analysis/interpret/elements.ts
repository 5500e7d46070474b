/** Reading and writing the elements of buffers and lists, whose index may not be known. */
import {
  CLEARED,
  numberOf,
  originOf,
  pointerTo,
  stringOf,
  Unknown,
  ZERO,
  type Pointer,
  type Value,
} from '../state/values.js';
import type { Cursor } from './cursor.js';
import { handOn, storeOutOfSight } from './escape.js';
import {
  changeObjectAt,
  contentsAt,
  fieldsBehind,
  fieldWithin,
  fill,
  forgetInherited,
  forgetLength,
  load,
  loadPart,
  memberPlace,
  objectAt,
  put,
  store,
  viewOf,
  ZERO_BEHIND,
} from './memory.js';
import { fromTerms, sum, termsOf, times } from './numbers.js';

/** Where an element lies, in bytes from the start of its buffer. */
function offsetOf(cursor: Cursor, pointer: Pointer, index: Value): Value {
  if (!pointer.offset && numberOf(index) === 0) return ZERO;
  const within = times(index, pointer.width ?? 1);
  if (within) cursor.events.indexed(cursor, pointer, within);
  const terms = sum(termsOf(pointer.offset ?? ZERO), termsOf(within));
  if (terms) return fromTerms(terms);
  return index.kind === 'text' ? index.identity : new Unknown();
}

/** With an index that is not known, any element may be the one that is closed or replaced. */
function loseTrackOfElements(cursor: Cursor, pointer: Pointer): void {
  for (const [, value] of fieldsBehind(objectAt(cursor, pointer.object), pointer)) handOn(cursor, value);
}

export function readElement(cursor: Cursor, pointer: Pointer, index: Value): Value {
  const name = stringOf(index);
  if (name !== undefined) return loadPart(cursor, pointer, name);
  // A counter is soon forgotten, and its loop may then seem to end early.
  if (index.kind === 'constant' && index.steps) loseTrackOfElements(cursor, pointer);
  const offset = termsOf(offsetOf(cursor, pointer, index));
  const isFirstCharacter = offset?.offset === 0 && !offset.of && (pointer.width ?? 4) <= 2;
  if (isFirstCharacter && contentsAt(cursor, pointer) === CLEARED) return ZERO;
  if (!offset?.of) return offset?.offset ? loadPart(cursor, pointer, String(offset.offset)) : load(cursor, pointer);
  loseTrackOfElements(cursor, pointer);
  return loadPart(cursor, pointer, `[${String(offset.scale)},${String(offset.offset)}]`, offset.of);
}

/** The first character stands for all of a string, but a copy of it is no copy of the string as the call wrote it. */
function isCharacterOfData({ width }: Pointer, value: Value): value is Unknown {
  const part = value.kind === 'unknown' && value.origin?.direct ? value.origin.part : undefined;
  return (part === 'buffer' || part === 'nameBuffer') && (width === 1 || width === 2);
}

export function writeElement(cursor: Cursor, pointer: Pointer, index: Value, value: Value): void {
  const offset = stringOf(index) ?? numberOf(offsetOf(cursor, pointer, index));
  // A number that is put together byte by byte is not followed.
  const cellBytes = pointer.offset ? undefined : numberOf(pointer.bytes);
  const isPiece = (cellBytes === 4 || cellBytes === 8) && pointer.width === 1 && !originOf(contentsAt(cursor, pointer));
  if (isPiece) return fill(cursor, pointer, new Unknown());
  if (offset === 0) return store(cursor, pointer, isCharacterOfData(pointer, value) ? value.part('0') : value);
  const isZero = value.kind === 'constant' && (value.value === 0 || value.value === '\0');
  const before = objectAt(cursor, pointer.object);
  if (isZero && typeof offset !== 'string' && before?.kind !== 'list' && before?.kind !== 'record') {
    const origin = originOf(contentsAt(cursor, pointer));
    if (origin?.part === 'buffer' && origin.direct) cursor.events.zeroStored(cursor, origin.call, pointer);
    else put(cursor, memberPlace(pointer, ZERO_BEHIND), ZERO);
    if (offset === undefined) return;
  }
  if (offset !== undefined) {
    if (before?.kind === 'list' && !before.fields.has(String(offset)))
      forgetLength(changeObjectAt(cursor, pointer.object));
    return store(cursor, memberPlace(pointer, String(offset)), value);
  }
  storeOutOfSight(cursor, value);
  handOn(cursor, value);
  loseTrackOfElements(cursor, pointer);
  if (!before) return;
  const object = changeObjectAt(cursor, pointer.object);
  for (const [name, held] of fieldsBehind(object, pointer)) {
    const isData = held.kind === 'unknown' && held.origin?.part === 'buffer' && !held.origin.invalid;
    if (!isData && held.kind !== 'pointer') object.fields.delete(name);
  }
  forgetInherited(cursor, pointer);
  forgetLength(object);
}

/** A pointer to an element, as for `&data[i]`. */
export function elementPlace(cursor: Cursor, pointer: Pointer, index: Value): Value {
  const name = stringOf(index);
  if (name !== undefined) return memberPlace(pointer, name);
  return viewOf(cursor, pointer, { offset: times(index, pointer.width ?? 1) ?? new Unknown() });
}

/** The one field that a pointer into the middle of an array refers to, if that is known. */
export function exactPlace(pointer: Pointer): Pointer | undefined {
  if (!pointer.offset) return pointer;
  const offset = numberOf(pointer.offset);
  return offset === undefined
    ? undefined
    : pointerTo(pointer.object, fieldWithin(pointer, String(offset)), pointer.bytes, pointer.width);
}
