/**
 * Models of strings and buffers. A string variable holds text until `SetLength` makes a buffer of it, and text again
 * once it is cut to the size that a registry call returned.
 */
import type { Machine, Model } from '../../../analysis/machine.js';
import {
  constant,
  isNullPointer,
  numberOf,
  originOf,
  same,
  stringOf,
  UNDEFINED,
  UNSET,
  ZERO,
  ZEROED,
  type Pointer,
  type Unknown,
  type Value,
} from '../../../analysis/state/values.js';
import { terminatedBuffer, withTerminator } from '../../shared/text.js';

const ONE = constant(1);

/** The buffers of strings. They have one more character than their length, and that is a terminator. */
const stringBuffers = new WeakSet<Unknown>();

const isStringBuffer = (value: Value): value is Pointer => value.kind === 'pointer' && stringBuffers.has(value.object);

const widthOf = (pointer: Pointer): 1 | 2 => (pointer.width === 1 ? 1 : 2);

const times = (machine: Machine, count: Value, width: number): Value => machine.compute('*', count, constant(width));

/** Reads a string's buffer, which is never read past its end. */
function settled(machine: Machine, text: Value): Value {
  return text.kind === 'pointer' ? machine.decode(text, { width: widthOf(text), bytes: machine.derive() }) : text;
}

export const settleText: Model = (machine, [text = UNDEFINED]) => settled(machine, text);

export const scanText =
  (width: 1 | 2): Model =>
  (machine, [text = UNDEFINED]) => {
    if (text.kind === 'pointer' && !isStringBuffer(text)) return machine.decode(text, { width });
    if (stringOf(text) !== undefined || (!originOf(text) && text.kind !== 'pointer')) return text;
    machine.noteTerminatorTest(text);
    const whole = settled(machine, text);
    return machine.derive(whole);
  };

/** The first `count` characters of a text or buffer. */
function prefixOf(machine: Machine, text: Value, count: Value, width: 1 | 2): Value {
  if (text.kind === 'pointer') return machine.decode(text, { width, bytes: times(machine, count, width) });
  const dropsLast = same(count, machine.compute('-', machine.lengthOf(text), ONE));
  return dropsLast ? machine.dropLast(text) : machine.derive(text, count);
}

export const takeCharacters =
  (width: 1 | 2): Model =>
  (machine, [text = UNDEFINED, count = ZERO]) =>
    isNullPointer(text) ? newString(machine, count, width) : prefixOf(machine, text, count, width);

function newString(machine: Machine, length: Value, width: 1 | 2): Value {
  const bytes = times(machine, machine.compute('+', length, ONE), width);
  const buffer = machine.allocate({ bytes, width, holding: ZEROED });
  stringBuffers.add(buffer.object);
  return buffer;
}

export const resizeString =
  (width: 1 | 2, isRaw = false): Model =>
  (machine, [text = UNDEFINED, length = ZERO]) => {
    if (numberOf(length) === 0) return constant('');
    if (text.kind !== 'pointer') {
      const isCut = originOf(text) && originOf(text)?.call === originOf(length)?.call;
      const dropsLast = same(length, machine.compute('-', machine.lengthOf(text), ONE));
      return isCut || dropsLast ? prefixOf(machine, text, length, width) : newString(machine, length, width);
    }
    const filledBy = originOf(machine.read(text))?.call;
    if (!isRaw && filledBy?.outcome === 'success' && filledBy === originOf(length)?.call) {
      return prefixOf(machine, text, length, width);
    }
    return machine.view(text, { bytes: times(machine, machine.compute('+', length, ONE), width) });
  };

/** For a dynamic array or a block of memory. */
export const resizeBuffer =
  (width: number | undefined, holding: typeof UNSET): Model =>
  (machine, [buffer = UNDEFINED, bytes]) =>
    buffer.kind === 'pointer' ? machine.view(buffer, { bytes }) : machine.allocate({ bytes, width, holding });

export const lengthOf: Model = (machine, [value = UNDEFINED]) => {
  if (value.kind !== 'pointer') return isNullPointer(value) ? ZERO : machine.lengthOf(value);
  if (!value.bytes || !value.width) return machine.derive();
  const count = machine.compute('/', value.bytes, constant(value.width));
  return isStringBuffer(value) ? machine.compute('-', count, ONE) : count;
};

/** A pointer with another element size, and perhaps a known capacity. Text and numbers stay as they are. */
export const viewAs =
  (width: number | undefined): Model =>
  (machine, [pointer = UNDEFINED, bytes]) =>
    pointer.kind === 'pointer'
      ? machine.view(pointer, { width: width ?? pointer.width, bytes: pointer.bytes ?? bytes })
      : pointer;

/** Text as it lies in memory, with its terminator. */
export const inMemory =
  (width: 1 | 2): Model =>
  (machine, [text = UNDEFINED]) =>
    text.kind === 'pointer' || isNullPointer(text) ? text : terminatedBuffer(machine, text, width);

export const noteTerminatorTest: Model = (machine, [text = UNDEFINED]) => {
  machine.noteTerminatorTest(text);
  return text;
};

/** FillChar. */
export const fillMemory: Model = (machine, [target = UNDEFINED, value]) => {
  machine.fill(target, numberOf(value) === 0 ? ZEROED : machine.derive());
  return UNDEFINED;
};

export const moveMemory: Model = (machine, [source = UNDEFINED, target = UNDEFINED, bytes]) => {
  const copy = source.kind === 'pointer' ? machine.decode(source, { bytes }) : source;
  machine.use(copy);
  machine.fill(target, machine.derive());
  return UNDEFINED;
};

/** StrCopy and its kin. */
export const storeText: Model = (machine, [target = UNDEFINED, text = UNDEFINED]) => {
  machine.use(text);
  if (target.kind === 'pointer') {
    const terminated = withTerminator(machine, text);
    machine.fill(target, { kind: 'contents', fill: 'text', text: terminated, width: widthOf(target) });
  }
  return target;
};

/** The argument of an unseen routine may be a `var` one. A status is taken to be only read. */
export const maybeByReference: Model = (_machine, [value = UNDEFINED, address = UNDEFINED]) =>
  originOf(value)?.part === 'status' ? value : address;

/** Assigns a whole record or array. Keys in it are handed on. */
export const copyAggregate: Model = (machine, [target = UNDEFINED, source = UNDEFINED]) => {
  if (source.kind === 'pointer') machine.use(machine.read(source));
  machine.keep(source);
  machine.callUnseen(target);
  return UNDEFINED;
};

/** `Delete(S, From, Count)`. */
export const deleteFrom: Model = (machine, [text = UNDEFINED, from]) =>
  same(from, machine.lengthOf(text)) ? machine.dropLast(text) : machine.derive(text);

export const decodeBytes =
  (width: 1 | 2): Model =>
  (machine, [buffer = UNDEFINED, bytes]) =>
    machine.decode(buffer, { width, bytes: bytes ?? machine.derive() });

export const encodeBytes =
  (width: 1 | 2): Model =>
  (machine, [text = UNDEFINED]) =>
    machine.view(machine.encode(text, width), { width: 1 });
