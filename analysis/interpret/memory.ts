/**
 * Objects, cells and buffers. A pointer names one field of one object, which holds the cell's number or stands for
 * all that the buffer holds. What lies further on is kept under its byte offset, and members under their names.
 */
import type { Variable } from '../form/program.js';
import type { HeapObject } from '../state/state.js';
import {
  CLEARED,
  constant,
  numberOf,
  originOf,
  pointerTo,
  PRESET,
  stringOf,
  UNDEFINED,
  Unknown,
  ZERO,
  type Pointer,
  type Value,
} from '../state/values.js';
import type { Cursor } from './cursor.js';
import { handOn, storeOutOfSight } from './escape.js';
import { fromTerms, sum, termsOf, times } from './numbers.js';

/** An object that grows past this takes no more plain values, so that a path's cost stays flat. */
const MOST_FIELDS = 24;

/** Says that a zero lies somewhere behind the start of a buffer. */
export const ZERO_BEHIND = '$zero';

type Traits = Partial<Pick<HeapObject, 'complete' | 'shared' | 'sites' | 'variable'>>;

export function objectAt(cursor: Cursor, identity: Unknown): HeapObject | undefined {
  return cursor.state.heap.get(identity) ?? cursor.analysis.statics.get(identity);
}

export function changeObjectAt(cursor: Cursor, identity: Unknown): HeapObject {
  const object = objectAt(cursor, identity);
  if (object) return cursor.state.changeObject(identity, object);
  return cursor.state.addObject(identity, { kind: 'foreign', fields: new Map(), complete: false, shared: true });
}

/** A size that the program stores is its own choice, and no longer just what a call left there. */
function asStored(value: Value): Value {
  const isSize = value.kind === 'unknown' && value.origin?.direct && value.origin.part.endsWith('Size');
  return isSize ? { kind: 'linear', of: value, scale: 1, offset: 0 } : value;
}

/** `names` and `values` run in step. */
export function createObject(
  cursor: Cursor,
  kind: HeapObject['kind'],
  names: readonly string[],
  values: readonly Value[],
  { complete = false, shared = false, sites, variable }: Traits = {},
): Pointer {
  const identity = new Unknown();
  const fields = new Map<string, Value>();
  names.forEach((name, index) => fields.set(name, asStored(values[index] ?? UNDEFINED)));
  cursor.state.addObject(identity, { kind, fields, complete, shared, sites, variable, writer: undefined });
  return pointerTo(identity);
}

export function createList(cursor: Cursor, items: readonly Value[]): Pointer {
  const names = [...items.map((_, index) => String(index)), 'length'];
  return createObject(cursor, 'list', names, [...items, constant(items.length)], { complete: true });
}

/** An object with a single field, which is unknown if no `value` is given. */
export function createCell(cursor: Cursor, kind: HeapObject['kind'], value?: Value, variable?: Variable): Pointer {
  const cell = createObject(cursor, kind, value ? ['0'] : [], value ? [value] : [], { variable });
  cell.object.label = variable?.name;
  return cell;
}

export function itemsOf(cursor: Cursor, list: Value): Value[] | undefined {
  const object = list.kind === 'pointer' ? objectAt(cursor, list.object) : undefined;
  const length = object?.kind === 'list' && object.complete ? numberOf(object.fields.get('length')) : undefined;
  if (length === undefined || length > 0xffff) return undefined;
  const items: Value[] = [];
  for (let index = 0; index < length; index++) items.push(asLoaded(object?.fields.get(String(index)) ?? UNDEFINED));
  return items;
}

/** The memory that a value refers to, if it can refer to any. */
export function placeOf(cursor: Cursor, value: Value | undefined): Pointer | undefined {
  if (value?.kind === 'pointer') return value;
  if (value?.kind === 'external') return pointerTo(cursor.analysis.permanentFor(value.path));
  return value?.kind === 'unknown' ? pointerTo(value) : undefined;
}

export function fieldWithin(pointer: Pointer, name: string): string {
  return pointer.field === '0' ? name : `${pointer.field}.${name}`;
}

/** What holds of each member of a structure, if it holds of the whole. */
function isInherited(contents: Value | undefined): contents is Value {
  return contents === CLEARED || (contents?.kind === 'contents' && contents.fill === 'unset');
}

function isMember(field: string): boolean {
  return /^[A-Za-z_]/.test(field);
}

function hasMemberSet({ fields }: HeapObject, pointer: Pointer): boolean {
  const isRelated = (name: string): boolean => liesBehind(name, pointer) || pointer.field.startsWith(`${name}.`);
  return [...fields.keys()].some((name) => isMember(name) && isRelated(name));
}

/** A member that is a structure itself may have a constructor, so only the outermost members count. */
function inheritedBy(object: HeapObject | undefined, pointer: Pointer): Value | undefined {
  const whole = object?.fields.get('0');
  // An object that is full may have lost a store to the member.
  if (!object || !isInherited(whole) || !/^[A-Za-z_]\w*$/.test(pointer.field) || object.fields.size >= MOST_FIELDS) return undefined;
  return hasMemberSet(object, pointer) ? undefined : whole;
}

/** What a pointer's own field holds, as it lies there. */
export function contentsAt(cursor: Cursor, pointer: Pointer): Value {
  const object = objectAt(cursor, pointer.object);
  const own = object?.fields.get(pointer.field);
  // Setting the members of a structure one by one gives it a default.
  if (object && isInherited(own) && object.fields.size > 1 && pointer.field === '0' && hasMemberSet(object, pointer)) return PRESET;
  // A member of a type that cannot be seen may be an array, which unseen code fills without being given its address.
  const held = own ?? (pointer.bytes && inheritedBy(object, pointer));
  return held ?? (object?.complete ? UNDEFINED : pointer.object.part(pointer.field));
}

/** Something that is not followed may have been stored in a member. */
export function forgetInherited(cursor: Cursor, pointer: Pointer): void {
  if (inheritedBy(objectAt(cursor, pointer.object), pointer)) put(cursor, pointer, new Unknown());
}

function asLoaded(value: Value): Value {
  if (value.kind === 'linear' && value.scale === 1 && value.offset === 0 && !value.width) return value.of;
  if (value.kind !== 'contents' || value.fill === 'unset') return value;
  return value.fill === 'zero' ? ZERO : new Unknown();
}

export function load(cursor: Cursor, pointer: Pointer): Value {
  return asLoaded(contentsAt(cursor, pointer));
}

/** Changes one field, as the registry does: without regard to what the program stores. */
export function put(cursor: Cursor, pointer: Pointer, value: Value): void {
  const object = changeObjectAt(cursor, pointer.object);
  if (object.shared) handOn(cursor, value);
  const isPlain =
    value.kind === 'constant' || value.kind === 'text' || value.kind === 'linear' || value.kind === 'unknown';
  if (object.fields.size >= MOST_FIELDS && isPlain && !object.fields.has(pointer.field)) {
    handOn(cursor, value);
    object.complete = false;
  } else {
    object.fields.set(pointer.field, value);
  }
}

export function store(cursor: Cursor, pointer: Pointer, value: Value): void {
  if (objectAt(cursor, pointer.object)?.shared ?? true) storeOutOfSight(cursor, value);
  put(cursor, pointer, asStored(value));
}

/** Whether a field lies in the memory that a pointer refers to. */
export function liesBehind(name: string, { field }: Pointer): boolean {
  return field === '0' || name === field || name.startsWith(`${field}.`);
}

export function fieldsBehind(object: HeapObject | undefined, pointer: Pointer): [string, Value][] {
  const fields: [string, Value][] = [];
  object?.fields.forEach((value, name) => {
    if (liesBehind(name, pointer)) fields.push([name, value]);
  });
  return fields;
}

/** Replaces a buffer's contents, and with them whatever was known of its elements and members. */
export function fill(cursor: Cursor, pointer: Pointer, contents: Value): void {
  const object = changeObjectAt(cursor, pointer.object);
  if (object.kind !== 'list' && object.fields.size > (object.fields.has(pointer.field) ? 1 : 0)) {
    for (const [name] of fieldsBehind(object, pointer)) object.fields.delete(name);
  }
  put(cursor, pointer, contents);
}

export function viewOf(cursor: Cursor, base: Value, change: { offset?: Value; bytes?: Value; width?: number }): Value {
  const pointer = placeOf(cursor, base);
  if (!pointer) return base;
  const { object, field } = pointer;
  const width = change.width ?? pointer.width;
  if (!change.offset || numberOf(change.offset) === 0)
    return pointerTo(object, field, change.bytes ?? pointer.bytes, width, pointer.offset);
  cursor.events.indexed(cursor, pointer, change.offset);
  const offset = sum(termsOf(pointer.offset ?? ZERO), termsOf(change.offset));
  const left = sum(termsOf(pointer.bytes), termsOf(change.offset), -1);
  const steps = 1 + ((pointer.offset && 'steps' in pointer.offset ? pointer.offset.steps : 0) ?? 0);
  const bytes = change.bytes ?? (left && fromTerms(left));
  return pointerTo(object, field, bytes, width, offset ? fromTerms(offset, steps) : new Unknown());
}

/** Where an element lies, in bytes from the start of its buffer. */
function offsetOf(cursor: Cursor, pointer: Pointer, index: Value): Value {
  if (!pointer.offset && numberOf(index) === 0) return ZERO;
  const within = times(index, pointer.width ?? 1);
  if (within) cursor.events.indexed(cursor, pointer, within);
  const terms = sum(termsOf(pointer.offset ?? ZERO), termsOf(within));
  if (terms) return fromTerms(terms);
  return index.kind === 'text' ? index.identity : new Unknown();
}

export function memberPlace(pointer: Pointer, name: string): Pointer {
  return pointerTo(pointer.object, fieldWithin(pointer, name));
}

/** A member or element that was never stored by itself is a part of whatever the whole holds. */
export function loadPart(cursor: Cursor, pointer: Pointer, name: string, partner?: Unknown): Value {
  const object = objectAt(cursor, pointer.object);
  const field = fieldWithin(pointer, name);
  const own = partner ? undefined : object?.fields.get(field);
  if (own) return asLoaded(own);
  const whole = object?.fields.get(pointer.field);
  if (whole?.kind === 'unknown' && object?.kind !== 'list' && object?.kind !== 'record')
    return whole.part(name, partner);
  return object?.complete && !partner ? UNDEFINED : pointer.object.part(field, partner);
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

export function forgetLength(object: HeapObject): void {
  object.complete = false;
  if (object.kind === 'list') object.fields.delete('length');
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
