/** Reading a buffer as a whole. */
import type { RegistryCall } from '../calls.js';
import type { Decoding } from '../machine.js';
import {
  constant,
  indirect,
  originOf,
  stringOf,
  Unknown,
  weightier,
  type Origin,
  type Value,
} from '../state/values.js';
import type { Cursor } from './cursor.js';
import { contentsAt, objectAt, placeOf } from './memory.js';
import { difference, times } from './numbers.js';
import { suffixOf, textLength } from './text.js';
import { useOutputs } from './uses.js';

/** The part of the data that is text ending just where the data ends. */
export const ENDS_WITH_DATA = 'text';

/** A probe's answer, if the call was given just that much room. */
export function probedSizeOf(call: RegistryCall): Unknown | undefined {
  const size = call.request.sized('buffer')?.size;
  return size?.kind === 'unknown' && size.origin?.part === 'bufferSize' && size.origin.direct ? size : undefined;
}

/** How much less than the data `bytes` is. After an exact probe, the size that went in is the data's too. */
export function bytesShortOfData(call: RegistryCall, bytes: Value | undefined): number | undefined {
  const unit = call.request.sized('buffer')?.unit ?? 1;
  const probed = probedSizeOf(call);
  return difference(times(call.outputs.get('bufferSize'), unit), bytes) ?? difference(times(probed, unit), bytes);
}

/** What a value stands for: itself, or what its buffer holds. */
export function substanceOf(cursor: Cursor, value: Value): Value {
  const isBuffer = value.kind === 'pointer' || (value.kind === 'unknown' && objectAt(cursor, value)?.fields.has('0'));
  const place = isBuffer ? placeOf(cursor, value) : undefined;
  if (!place) return value;
  const object = objectAt(cursor, place.object);
  // A pointer that is only a cast of an unknown stands for that unknown.
  if (place.field === '0' && !object?.fields.has('0')) return place.object;
  const contents = contentsAt(cursor, place);
  return contents.kind === 'contents' && contents.fill === 'text' ? contents.text : contents;
}

export function derive(cursor: Cursor, from: readonly Value[]): Value {
  const inputs = from.map((value) => substanceOf(cursor, value));
  let origin: Origin | undefined;
  for (const input of inputs) {
    const each = originOf(input);
    if (each?.part === 'status' || each?.part === 'typeOut') useOutputs(cursor, [input], 'stored');
    if (each?.part === 'status') cursor.events.statusComputed(cursor, each.call, 'function');
    if (each?.part !== 'status' && !(each?.part === 'result' && each.invalid)) origin = weightier(origin, each);
  }
  const result = new Unknown(indirect(origin));
  const [first] = inputs;
  const source = first?.kind === 'text' ? first.identity : first;
  if (source?.kind === 'unknown' && source.fromCaller) {
    result.fromCaller = !inputs.some((input) => suffixOf(input).includes('\0'));
    result.madeOf = source;
  }
  return result;
}

export function lengthOf(cursor: Cursor, text: Value): Value {
  const substance = substanceOf(cursor, text);
  const isString = substance.kind !== 'constant' || stringOf(substance) !== undefined;
  return textLength(isString && !(text.kind === 'pointer' && text.offset) ? substance : new Unknown());
}

/** The string in a buffer, without that counting as a read. What is merely cleared gives the same unknown each time. */
export function decodedText(cursor: Cursor, pointer: Value): Value {
  const substance = substanceOf(cursor, pointer);
  if (substance.kind === 'contents' && pointer.kind === 'pointer')
    return pointer.object.part(`text in ${pointer.field}`);
  const string = stringOf(substance);
  if (string !== undefined) return constant(string.split('\0')[0]);
  return substance.kind === 'unknown' || substance.kind === 'text' ? substance : new Unknown();
}

export function decode(cursor: Cursor, pointer: Value, decoding: Decoding): Value {
  const substance = substanceOf(cursor, pointer);
  const origin = originOf(substance);
  const { bytes } = decoding;
  const isWhole = pointer.kind !== 'pointer' || !pointer.offset;
  cursor.events.decoded(cursor, substance, pointer, decoding);
  if (!origin?.direct || substance.kind !== 'unknown') {
    if (bytes || !isWhole) return derive(cursor, bytes ? [substance, bytes] : [substance]);
    if (origin) useOutputs(cursor, [substance], 'consumed');
    // A scan stops at the terminator that the data ends in.
    const endsWithData = substance.kind === 'unknown' && substance.path === ENDS_WITH_DATA;
    return endsWithData ? substance.part('scanned') : decodedText(cursor, pointer);
  }
  if (!bytes) useOutputs(cursor, [substance], 'consumed');
  const endsWithData = isWhole && bytesShortOfData(origin.call, bytes) === 0;
  return endsWithData ? substance.part(ENDS_WITH_DATA) : derive(cursor, bytes ? [substance, bytes] : [substance]);
}
