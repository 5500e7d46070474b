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
  pointerTo,
  PRESET,
  UNDEFINED,
  Unknown,
  ZERO,
  type Pointer,
  type Value,
} from '../state/values.js';
import type { Cursor } from './cursor.js';
import { handOn, storeOutOfSight } from './escape.js';
import { fromTerms, sum, termsOf } from './numbers.js';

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
  if (!object || !isInherited(whole) || !/^[A-Za-z_]\w*$/.test(pointer.field) || object.fields.size >= MOST_FIELDS)
    return undefined;
  return hasMemberSet(object, pointer) ? undefined : whole;
}

/** What a pointer's own field holds, as it lies there. */
export function contentsAt(cursor: Cursor, pointer: Pointer): Value {
  const object = objectAt(cursor, pointer.object);
  const own = object?.fields.get(pointer.field);
  // Setting the members of a structure one by one gives it a default.
  if (object && isInherited(own) && object.fields.size > 1 && pointer.field === '0' && hasMemberSet(object, pointer))
    return PRESET;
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

export function forgetLength(object: HeapObject): void {
  object.complete = false;
  if (object.kind === 'list') object.fields.delete('length');
}
