/** StringBuilder and char[], which the marshaller turns into buffers of wide or narrow text. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { constant, numberOf, same, UNDEFINED, ZERO, ZEROED, type Value } from '../../../analysis/state/values.js';
import { countOf, instance } from './core.js';
import { times } from './memory.js';
import { decodeCharacters } from './text.js';

/** A StringBuilder is a record of its `Capacity`, its buffer as element 0, and the width in which that was last sent. */
const WIDTH = '<width>';
const DEFAULT_CAPACITY = constant(16);

/** `capacityAt` is the position of the capacity among the arguments, where text comes first. */
export function newBuilder(capacityAt: 0 | 1): Model {
  return (machine, args) => {
    const asked = args[capacityAt] ?? (capacityAt === 0 ? ZERO : machine.derive());
    const buffer = machine.allocate({
      width: 2,
      holding: capacityAt === 0 ? ZEROED : machine.derive(),
    });
    const builder = machine.record({ Capacity: numberOf(asked) === 0 ? DEFAULT_CAPACITY : asked });
    machine.write(builder, buffer);
    return builder;
  };
}

export const ensureCapacity = instance((machine, [builder = UNDEFINED, wanted = ZERO]) => {
  const old = machine.get(builder, 'Capacity');
  const capacity = (numberOf(old) ?? 0) > (numberOf(wanted) ?? Infinity) ? old : wanted;
  machine.set(builder, 'Capacity', capacity);
  return capacity;
});

export const clearBuilder = instance((machine, [builder = UNDEFINED]) => {
  machine.fill(machine.read(builder), ZEROED);
  return builder;
});

/** The marshaller ends the text within the buffer, so this is no scan. */
export const builderText = instance((machine, [builder = UNDEFINED, , count]) =>
  decodeCharacters(machine, machine.read(builder), count, numberOf(machine.get(builder, WIDTH)) === 1 ? 1 : 2),
);

export interface Marshalling {
  /** Absent where the declaration is out of sight. */
  readonly width?: 1 | 2;
  readonly countsBytes: boolean;
}

/** An unknown CharSet gets the benefit of the doubt: a size in bytes that equals the characters means narrow text. */
function widthFor({ width, countsBytes }: Marshalling, count: Value, size: Value | undefined): 1 | 2 {
  return width ?? (countsBytes && same(size, count) ? 1 : 2);
}

function sent(machine: Machine, buffer: Value, count: Value, width: 1 | 2): Value {
  return machine.view(buffer, { width, bytes: times(machine, count, width) });
}

/**
 * The marshaller adds room for a terminator to the capacity, which a program may or may not count. One that
 * `isMadeFromSize` was meant to hold that many bytes, and any more room in it is spare.
 */
export function marshalledBuilder(marshalling: Marshalling, isMadeFromSize: boolean): Model {
  return (machine, [builder, size]) => {
    if (!builder || builder.kind === 'constant') return builder;
    const capacity = machine.get(builder, 'Capacity');
    const roomy = machine.compute('+', capacity, constant(1));
    const count = same(size, roomy) || same(size, times(machine, roomy, 2)) ? roomy : capacity;
    const width = widthFor(marshalling, count, size);
    machine.set(builder, WIDTH, constant(width));
    const buffer = machine.read(builder);
    const isGenerous = isMadeFromSize && marshalling.countsBytes && same(size, count);
    return isGenerous ? machine.view(buffer, { width, bytes: count }) : sent(machine, buffer, count, width);
  };
}

export function marshalledCharacters(marshalling: Marshalling): Model {
  return (machine, [buffer, size]) => {
    const count = buffer && countOf(machine, buffer);
    return count ? sent(machine, buffer, count, widthFor(marshalling, count, size)) : buffer;
  };
}
