/** Strings, encodings and StringBuilder. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { constant, numberOf, same, stringOf, UNDEFINED, ZERO, ZEROED, type Value } from '../../../analysis/values.js';
import { countOf, instance, isNullValue } from './core.js';
import { bytesIn, slice, times } from './memory.js';

/** Set on a buffer of characters that the marshaller has filled from narrow text. */
const NARROW = '<narrow>';
const DEFAULT_CAPACITY = 16;
const ONE = constant(1);

export function encodedAs(width: 1 | 2): Model {
  return (machine, [text]) => text && (isNullValue(text) ? text : machine.encode(text, width));
}

export function terminatedAs(width: 1 | 2): Model {
  return (machine, [text]) =>
    text && (isNullValue(text) ? text : machine.encode(machine.compute('concat', text, constant('\0')), width));
}

/** An Encoding is its bytes per character. */
function widthOfEncoding(encoding: Value | undefined): 1 | 2 | undefined {
  const width = numberOf(encoding);
  return width === 1 || width === 2 ? width : undefined;
}

export const getBytes: Model = (machine, [encoding, text, ...more]) => {
  const width = widthOfEncoding(encoding);
  return width && text && text.kind !== 'pointer' && more.length === 0 ? machine.encode(text, width) : undefined;
};

export const getByteCount: Model = (machine, [encoding, text]) => {
  const width = widthOfEncoding(encoding);
  return width && text && text.kind !== 'pointer' ? times(machine, machine.lengthOf(text), width) : undefined;
};

/** `(bytes)`, `(pointer, count)` or `(bytes, start, count)`. */
export const getString: Model = (machine, [encoding, buffer = UNDEFINED, ...range]) => {
  const decode: Model = () =>
    machine.decode(buffer, { width: widthOfEncoding(encoding), bytes: range.at(-1) ?? bytesIn(machine, buffer) });
  return instance(decode)(machine, [buffer]);
};

function decodeCharacters(machine: Machine, buffer: Value, count: Value | undefined): Value {
  const width = numberOf(machine.get(buffer, NARROW)) === 1 ? 1 : 2;
  return machine.decode(buffer, {
    width,
    bytes: times(machine, count ?? countOf(machine, buffer) ?? machine.derive(), width),
  });
}

/** `new string(characters)` and `new string(characters, start, count)`. */
export const fromCharacters: Model = (machine, [buffer, , count]) => buffer && decodeCharacters(machine, buffer, count);

/** `(pointer)` scans for a terminator; `(pointer, count)` and `(pointer, start, count)` do not. */
export function fromPointer(width: 1 | 2): Model {
  return (machine, [pointer, ...range]) => {
    const count = range.at(-1);
    return pointer && machine.decode(pointer, { width, bytes: count && times(machine, count, width) });
  };
}

export const newBuilder =
  (capacityAt: number | undefined): Model =>
  (machine, args) => {
    const builder = machine.allocate({
      width: 2,
      holding: capacityAt === 0 ? ZEROED : args[0] && machine.derive(args[0]),
    });
    const asked = capacityAt === undefined ? machine.derive() : (args[capacityAt] ?? ZERO);
    machine.set(builder, 'Capacity', numberOf(asked) === 0 ? constant(DEFAULT_CAPACITY) : asked);
    return builder;
  };

export const ensureCapacity = instance((machine, [builder, wanted]) => {
  if (!builder || !wanted) return undefined;
  const old = machine.get(builder, 'Capacity');
  const capacity = (numberOf(old) ?? 0) > (numberOf(wanted) ?? Infinity) ? old : wanted;
  machine.set(builder, 'Capacity', capacity);
  return capacity;
});

export const clearBuilder = instance((machine, [builder]) => {
  if (builder) machine.fill(builder, ZEROED);
  return builder;
});

/** The marshaller ends the text within the buffer, so this is no scan. */
export const builderText = instance(
  (machine, [builder, , count]) => builder && decodeCharacters(machine, builder, count),
);

/**
 * Where the declaration is out of sight so is its CharSet, and the size is given the benefit of the doubt: one that
 * counts the characters of a data buffer means narrow text.
 */
function sent(
  machine: Machine,
  buffer: Value,
  count: Value,
  size: Value | undefined,
  declared: 1 | 2 | undefined,
  countsBytes: boolean,
): Value {
  const width = declared ?? (countsBytes && same(size, count) ? 1 : 2);
  machine.set(buffer, NARROW, constant(Number(width === 1)));
  return machine.view(buffer, { width, bytes: times(machine, count, width) });
}

/** The marshaller adds room for a terminator to the capacity, which a program may or may not count. */
export function marshalledBuilder(width: 1 | 2 | undefined, countsBytes: boolean): Model {
  return (machine, [builder, size]) => {
    if (!builder || builder.kind === 'constant') return builder;
    const capacity = machine.get(builder, 'Capacity');
    const roomy = machine.compute('+', capacity, ONE);
    const countsRoom = same(size, roomy) || same(size, times(machine, roomy, 2));
    return sent(machine, builder, countsRoom ? roomy : capacity, size, width, countsBytes);
  };
}

export function marshalledCharacters(width: 1 | 2 | undefined, countsBytes: boolean): Model {
  return (machine, [buffer, size]) => {
    const count = buffer && countOf(machine, buffer);
    return count ? sent(machine, buffer, count, size, width, countsBytes) : buffer;
  };
}

function isLastIndex(machine: Machine, text: Value, index: Value | undefined): boolean {
  return same(index, machine.compute('-', machine.lengthOf(text), ONE));
}

export const substring = instance((machine, [text = UNDEFINED, ...range]) => {
  const [start, count] = range;
  return numberOf(start) === 0 && isLastIndex(machine, text, count)
    ? machine.dropLast(text)
    : machine.derive(text, ...range);
});

export const remove = instance((machine, [text = UNDEFINED, ...range]) =>
  isLastIndex(machine, text, range[0]) ? machine.dropLast(text) : machine.derive(text, ...range),
);

export const characterAt = instance((machine, [text = UNDEFINED, index]) => {
  if (isLastIndex(machine, text, index)) machine.noteTerminatorTest(text);
  return machine.derive(text);
});

/** TrimEnd, IndexOf, Split and the like, which may be looking for the terminator. */
export const search = instance((machine, [data = UNDEFINED, ...sought]) => {
  if (sought.some((value) => value.kind === 'pointer' || numberOf(value) === 0 || stringOf(value) === '\0')) {
    machine.noteTerminatorTest(data);
  }
  return machine.derive(data, ...sought);
});

export const asSpan: Model = (machine, args) =>
  args[0]?.kind === 'pointer' ? slice(machine, args) : args.length === 1 ? args[0] : machine.derive(...args);

export const isNullOrEmpty: Model = (machine, [text = UNDEFINED]) =>
  isNullValue(text) ? constant(true) : machine.compute('==', machine.lengthOf(text), ZERO);

export const isNullOrBlank: Model = (machine, [text = UNDEFINED]) =>
  isNullValue(text) ? constant(true) : machine.derive(text);
