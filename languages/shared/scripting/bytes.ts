/** Byte strings: text in some encoding on its way to a call, and buffers on their way back. */
import type { Machine, Model } from '../../../analysis/machine.js';
import {
  constant,
  numberOf,
  stringOf,
  ZERO,
  ZEROED,
  type Host,
  type Pointer,
  type Value,
} from '../../../analysis/state/values.js';
import { isText, pieceOfText, terminatedBuffer } from '../text.js';

export type Width = 1 | 2;

export interface Encoded extends Host {
  readonly holds: readonly [text: Value];
  readonly data: Width;
}

/** Text that has been encoded. It is given memory only when it is passed to a call. */
export function encoded(text: Value, width: Width): Encoded {
  return { kind: 'host', tag: `encoded ${width} ${stringOf(text) ?? ''}`, data: width, holds: [text] };
}

export function isEncoded(value: Value | undefined): value is Encoded {
  return value?.kind === 'host' && value.tag.startsWith('encoded ');
}

export function isBuffer(value: Value): value is Pointer & { readonly bytes: Value } {
  return value.kind === 'pointer' && value.bytes !== undefined;
}

export const asText: Model = (machine, [value]) => (value ? pieceOfText(machine, value) : constant(''));

/** A number stays what it is, and nil becomes 0. */
export const toInteger: Model = (machine, [value]) => {
  if (!value || (value.kind === 'constant' && value.value === null)) return ZERO;
  return isText(value) || value.kind === 'pointer' || value.kind === 'host' ? machine.derive(value) : value;
};

/** The text of a string or byte string, if all of it is known. */
export function spellingOf(value: Value | undefined): string | undefined {
  return stringOf(isEncoded(value) ? value.holds[0] : value);
}

export function mentionsNul(value: Value | undefined): boolean {
  return spellingOf(value)?.includes('\0') ?? false;
}

/** The bytes per character of an encoding that the registry could mean. */
export function widthOfEncoding(name: string | undefined): Width | undefined {
  if (name === undefined) return undefined;
  if (/^(utf|ucs)[-_]?(16|2)/i.test(name)) return 2;
  return /^(utf[-_]?8|(us[-_])?ascii|mbcs|ansi|oem|latin|iso|cp\d|windows|locale$)/i.test(name) ? 1 : undefined;
}

export function byteLength(machine: Machine, value: Value): Value {
  if (isEncoded(value)) return machine.compute('*', machine.lengthOf(value.holds[0]), constant(value.data));
  if (value.kind === 'pointer') return value.bytes ?? machine.derive();
  return machine.lengthOf(value);
}

/** Both runtimes keep one zero byte behind a string, which ends narrow text but not wide. */
export function inMemory(machine: Machine, { holds: [text], data: width }: Encoded): Value {
  if (width === 2) return machine.encode(text, width);
  // Bytes with zeros between them are wide text or numbers, spelled out by hand.
  if (/^[^\0]\0[^\0]\0|\0\0\0/.test(stringOf(text) ?? '')) return machine.allocate({ bytes: machine.lengthOf(text) });
  return terminatedBuffer(machine, text, width);
}

/** `left + right` where either is encoded. Zero bytes that follow wide text are its terminator. */
export function joinBytes(machine: Machine, left: Value, right: Value): Value {
  const narrow = (value: Value) => (isText(value) ? encoded(value, 1) : value);
  const [head, tail] = [narrow(left), narrow(right)];
  if (!isEncoded(tail)) return machine.derive(left, right);
  if (isEncoded(head) && head.data === tail.data) {
    return encoded(machine.compute('concat', head.holds[0], tail.holds[0]), head.data);
  }
  const zeros = spellingOf(tail) ?? '';
  if (!isEncoded(head) || head.data !== 2 || !/^\0+$/.test(zeros)) return machine.derive(left, right);
  if (zeros.length % 2 === 1)
    return machine.allocate({
      bytes: machine.compute('+', byteLength(machine, head), constant(zeros.length)),
      width: 1,
    });
  return encoded(machine.compute('concat', head.holds[0], constant(zeros.slice(zeros.length / 2))), 2);
}

/** `unit * count`. More than `longestText` copies of a string are a new buffer. */
export function repeat(machine: Machine, unit: Value, count: Value, longestText: number): Value | undefined {
  const [spelling, times] = [spellingOf(unit), numberOf(count)];
  if (spelling === undefined) return unit.kind === 'pointer' ? undefined : machine.compute('*', unit, count);
  if (times !== undefined && times >= 0 && times <= longestText) {
    const text = constant(spelling.repeat(times));
    return isEncoded(unit) ? encoded(text, unit.data) : text;
  }
  return machine.allocate({
    bytes: machine.compute('*', count, byteLength(machine, unit)),
    width: isEncoded(unit) ? unit.data : 1,
    holding: /^\0+$/.test(spelling) ? ZEROED : undefined,
  });
}

/** A copy of a buffer's first bytes, which the next call to fill the buffer leaves as it is. */
export function copyBytes(machine: Machine, buffer: Value, bytes: Value | undefined, width = 1): Value {
  return machine.allocate({ bytes: bytes ?? machine.derive(), width, holding: machine.read(buffer) });
}

/** A part of a buffer. Taking it already reads the buffer; how it is decoded comes later. */
export function sliceBytes(machine: Machine, buffer: Value, offset: Value, bytes: Value, width = 1): Value {
  if (numberOf(offset) !== 0) return machine.decode(machine.view(buffer, { offset }), { bytes });
  machine.decode(buffer, { bytes });
  return copyBytes(machine, buffer, bytes, width);
}

export function decodeBytes(machine: Machine, value: Value, width: Width | undefined): Value {
  if (isEncoded(value) && value.data === width) return value.holds[0];
  if (value.kind !== 'pointer') return machine.derive(value);
  return machine.decode(value, { width, bytes: value.bytes ?? machine.derive() });
}

const PACKED_BYTES: Readonly<Record<string, number>> = { C: 1, S: 2, v: 2, n: 2, L: 4, I: 4, V: 4, N: 4, Q: 8, J: 8 };

/** The size of each number in a format of Perl's or Ruby's `pack`, or `undefined` if it holds anything else. */
export function packedSizes(format: Value | undefined): number[] | undefined {
  const sizes = stringOf(format)
    ?.replace(/[<>!_ ]|(?<=\D)1(?!\d)/g, '')
    .split('')
    .map((code) => PACKED_BYTES[code] ?? PACKED_BYTES[code.toUpperCase()] ?? 0);
  return sizes?.every(Boolean) ? sizes : undefined;
}

export function packNumber(machine: Machine, value: Value | undefined, bytes: number): Value {
  return machine.allocate({ bytes: constant(bytes), width: bytes, holding: value });
}

export function unpackNumber(machine: Machine, packed: Value, bytes: number | undefined): Value {
  if (packed.kind !== 'pointer') return machine.derive(packed);
  return machine.read(bytes === undefined ? packed : machine.view(packed, { width: bytes }), ZERO);
}

/** Searches, splits or strips text. With a NUL among its arguments, that deals with the terminator. */
export const searchText: Model = (machine, args, text) => {
  if (!text) return undefined;
  if (args.some(mentionsNul)) machine.noteTerminatorTest(text);
  return machine.derive(text, ...args);
};

/** `==` and `!=`. Comparing data with a NUL is a test for the terminator. */
export function equality(operator: '==' | '!='): Model {
  return (machine, [left, right]) => {
    if (!left || !right) return undefined;
    if (mentionsNul(right)) machine.noteTerminatorTest(left);
    if (mentionsNul(left)) machine.noteTerminatorTest(right);
    const byContent = [left, right].some((side) => isEncoded(side) || side.kind === 'pointer');
    return byContent ? machine.derive(left, right) : machine.compute(operator, left, right);
  };
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', a: '\x07', b: '\b', f: '\f', v: '\v' };

/** Reads the backslash escapes that both languages have. `other` gives the meaning of the rest. */
export function unescape(text: string, other: (character: string) => string): string {
  const escape = /\\(?:([0-7]{1,3})|x([\da-f]{1,2})|u([\da-f]{4})|(\r?\n)|(.))/gi;
  return text.replace(
    escape,
    (_all, octal?: string, hex?: string, unit?: string, lineEnd?: string, single?: string) => {
      if (lineEnd) return '';
      if (single) return ESCAPES[single] ?? other(single);
      return String.fromCharCode(octal ? parseInt(octal, 8) : parseInt(hex ?? unit ?? '', 16));
    },
  );
}
