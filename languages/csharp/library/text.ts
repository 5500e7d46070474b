/** Strings and encodings. */
import type { Machine, Model } from '../../../analysis/machine.js';
import {
  constant,
  numberOf,
  originOf,
  same,
  stringOf,
  UNDEFINED,
  ZERO,
  type Value,
} from '../../../analysis/state/values.js';
import { terminatedBuffer } from '../../shared/text.js';
import { countOf, instance, isNullValue } from './core.js';
import { bytesIn, slice, times } from './memory.js';

const ONE = constant(1);

export function encodedAs(width: 1 | 2): Model {
  return (machine, [text]) => text && (isNullValue(text) ? text : machine.encode(text, width));
}

export function terminatedAs(width: 1 | 2): Model {
  return (machine, [text]) => text && (isNullValue(text) ? text : terminatedBuffer(machine, text, width));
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

export function decodeCharacters(machine: Machine, buffer: Value, count: Value | undefined, width: 1 | 2): Value {
  return machine.decode(buffer, { width, bytes: count ? times(machine, count, width) : machine.derive() });
}

/** `new string(characters)` and `new string(characters, start, count)`. */
export const fromCharacters: Model = (machine, [buffer, , count]) =>
  buffer && decodeCharacters(machine, buffer, count ?? countOf(machine, buffer), 2);

/** The same where the marshaller may have widened narrow text, so that neither width nor count says anything. */
export const fromWidened: Model = (machine, [buffer]) => buffer && machine.decode(buffer, { bytes: machine.derive() });

/** `(pointer)` scans for a terminator; `(pointer, count)` and `(pointer, start, count)` do not. */
export function fromPointer(width: 1 | 2): Model {
  return (machine, [pointer, ...range]) => {
    const count = range.at(-1);
    return pointer && machine.decode(pointer, { width, bytes: count && times(machine, count, width) });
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

/** A search that gives a truth value, and the same one each time. */
export function question(name: string): Model {
  return (machine, args) => {
    const found = search(machine, args);
    return typeof found === 'object' && !originOf(found) ? machine.ask(name, ...args) : found;
  };
}

export const asSpan: Model = (machine, args) =>
  args[0]?.kind === 'pointer' ? slice(machine, args) : args.length === 1 ? args[0] : machine.derive(...args);

export const isNullOrEmpty: Model = (machine, [text = UNDEFINED]) =>
  isNullValue(text) ? constant(true) : machine.compute('==', machine.lengthOf(text), ZERO);

export const isNullOrBlank: Model = (machine, [text = UNDEFINED]) =>
  isNullValue(text) ? constant(true) : machine.ask('blank', text);
