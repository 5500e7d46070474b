/** Arrays, spans and unmanaged memory. */
import type { Machine, Model } from '../../../analysis/machine.js';
import {
  constant,
  isNullPointer,
  numberOf,
  PRESET,
  UNDEFINED,
  UNSET,
  ZEROED,
  type Value,
} from '../../../analysis/state/values.js';
import { countOf, instance } from './core.js';

/** A longer initializer is data, not a set of cells. */
const MOST_CELLS = 4;

function widthOf(buffer: Value): number {
  return (buffer.kind === 'pointer' && buffer.width) || 1;
}

export function times(machine: Machine, count: Value, width: number): Value {
  return width === 1 ? count : machine.compute('*', count, constant(width));
}

export function zeroedArray(width: number): Model {
  return (machine, [length]) =>
    machine.allocate({ bytes: length && times(machine, length, width), width, holding: ZEROED });
}

export function arrayHolding(width: number): Model {
  return (machine, items) => {
    const holding = items.length === 1 && width > 2 ? items[0] : PRESET;
    const array = machine.allocate({ bytes: constant(items.length * width), width, holding });
    if (width > 2 && items.length <= MOST_CELLS)
      items.forEach((item, index) => machine.write(array, item, constant(index)));
    else machine.keep(...items);
    return array;
  };
}

export function presetBytes(bytes: number | undefined): Model {
  return (machine, args) => {
    machine.keep(...args);
    return machine.allocate({ bytes: bytes ? constant(bytes) : undefined, width: 1, holding: PRESET });
  };
}

export const allocateUnmanaged: Model = (machine, [bytes, ...more]) =>
  machine.allocate({ bytes: more.length === 0 ? bytes : undefined, width: 1, holding: UNSET });

export function viewedAs(width: number | undefined): Model {
  return (machine, [buffer]) =>
    buffer && (buffer.kind === 'constant' || !width ? buffer : machine.view(buffer, { width }));
}

/** `(buffer, start?, count?)`, in elements. */
export const slice: Model = (machine, [buffer, start, count]) => {
  if (!buffer || !start || buffer.kind === 'constant') return buffer;
  if (buffer.kind !== 'pointer') return machine.derive(buffer, start);
  const width = widthOf(buffer);
  const offset = numberOf(start) === 0 ? undefined : times(machine, start, width);
  return machine.view(buffer, { offset, bytes: count && times(machine, count, width) });
};

/** `new Span<T>(pointer, count)`. */
export function spanOver(width: number | undefined): Model {
  return (machine, [pointer, count]) =>
    width && pointer && count ? machine.view(pointer, { width, bytes: times(machine, count, width) }) : undefined;
}

/** All that is known to be in a managed buffer, which no read can leave. */
export function bytesIn(machine: Machine, buffer: Value): Value {
  return (buffer.kind === 'pointer' && buffer.bytes) || machine.derive();
}

/** An array from code out of sight, such as a pool, still holds as many bytes as its Length says. */
export const measuredBytes: Model = (machine, [array]) =>
  array?.kind === 'unknown' && !array.fromCaller
    ? machine.view(array, { width: 1, bytes: machine.get(array, 'Length') })
    : array;

export const copyOfBuffer = instance((machine, [buffer]) => {
  if (buffer?.kind !== 'pointer' || !buffer.bytes) return undefined;
  const holding = machine.decode(buffer, { bytes: buffer.bytes });
  return machine.allocate({ bytes: buffer.bytes, width: buffer.width, holding });
});

/** BitConverter.ToInt32 and the like. */
export function readNumber(bytes: number): Model {
  return instance((machine, [buffer]) => buffer && machine.decode(buffer, { bytes: constant(bytes) }));
}

function cellAt(machine: Machine, pointer: Value, offset: Value | undefined, width: number): [Value, Value] {
  return [machine.view(pointer, { width }), machine.compute('/', offset ?? constant(0), constant(width))];
}

export function readCell(width: number): Model {
  return (machine, [pointer, offset]) => pointer && machine.read(...cellAt(machine, pointer, offset, width));
}

export function writeCell(width: number): Model {
  return (machine, [pointer, ...rest]) => {
    const value = rest.pop();
    if (!pointer || !value) return undefined;
    const [cells, index] = cellAt(machine, pointer, rest[0], width);
    machine.write(cells, value, index);
    return UNDEFINED;
  };
}

/** Gives the positions of a copy's source, target and count. A count of elements goes by the target's. */
export function copy(positions: (count: number) => readonly [number, number, number], unit?: 1): Model {
  return (machine, args) => {
    const [source, target, count] = positions(args.length).map((position) => args[position]);
    if (!source || !target) return undefined;
    const width = unit ?? Math.max(widthOf(source), widthOf(target));
    const bytes = count ? times(machine, count, width) : bytesIn(machine, source);
    machine.fill(target, machine.derive(machine.decode(source, { bytes })));
    return UNDEFINED;
  };
}

/** Clearing a part leaves contents that are not known. */
export const clear: Model = (machine, [buffer, start, count]) => {
  if (buffer?.kind !== 'pointer' || !buffer.bytes) return undefined;
  const isWhole =
    isNullPointer(start) &&
    (!count || numberOf(machine.compute('==', count, countOf(machine, buffer) ?? UNDEFINED)) === 1);
  machine.fill(buffer, isWhole ? ZEROED : machine.derive());
  return UNDEFINED;
};

export const resize: Model = (machine, [cell, length]) => {
  const old = cell && machine.read(cell);
  if (!cell || !length || old?.kind !== 'pointer' || !old.width) return undefined;
  machine.write(cell, machine.allocate({ bytes: times(machine, length, old.width), width: old.width }));
  return UNDEFINED;
};
