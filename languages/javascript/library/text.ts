/** Strings, and the ways in which bytes become one. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { readingOf } from '../../../analysis/state/readings.js';
import {
  constant,
  numberOf,
  originOf,
  same,
  stringOf,
  UNDEFINED,
  Unknown,
  type Value,
} from '../../../analysis/state/values.js';
import { isMissing } from '../../shared/models.js';
import { isText, sprintf } from '../../shared/text.js';
import { encodeText, isBuffer, isUtf8, subarray, widthOfEncoding } from './buffers.js';
import { FALSE, hostWith, isZero, named, type Models } from './models.js';

/** Decodes a whole buffer. JavaScript stops at its end, so this is never a scan for a terminator. */
function decodeText(machine: Machine, buffer: Value, width: 1 | 2 | undefined, asUtf8 = false): Value {
  return machine.decode(buffer, { width, isUtf8: asUtf8, bytes: isBuffer(buffer) ? buffer.bytes : machine.derive() });
}

/** `String.fromCharCode(...units)`. */
export const textOfUnits: Model = (machine, [units = UNDEFINED]) => {
  if (!isBuffer(units)) return machine.derive(units);
  return decodeText(machine, units, units.width === 2 ? 2 : 1);
};

/** Like a caller's argument, it holds no terminator that the program has not put there. */
function plainUnknown(): Unknown {
  return Object.assign(new Unknown(), { fromCaller: true });
}

/** The result of a function that adds no terminator to what it is given. */
export const plainText = (machine: Machine, from: readonly Value[]): Value => {
  const identity = machine.derive(plainUnknown(), ...from);
  if (identity.kind !== 'unknown' || identity.origin) return identity;
  return { kind: 'text', prefix: '', suffix: '', identity, length: machine.lengthOf(identity) };
};

/** `pattern.test(text)`. */
const matchAgainst: Model = (machine, [text = UNDEFINED], pattern = UNDEFINED) => {
  const source = pattern.kind === 'pointer' ? stringOf(machine.get(pattern, 'source')) : undefined;
  if (source === undefined) return undefined;
  if (mentionsTerminator(machine, pattern)) machine.noteTerminatorTest(text);
  return isMissing(text) ? FALSE : machine.ask(source, text);
};

const toString: Model = (machine, [encoding, start, end], receiver = UNDEFINED) => {
  if (isText(receiver)) return receiver;
  if (!isBuffer(receiver) && stringOf(encoding) === undefined) return method(machine, [], receiver);
  return decodeText(machine, subarray(machine, receiver, start, end), widthOfEncoding(encoding), isUtf8(encoding));
};

/** A method without effects, on anything but an object that the program built. */
const method: Model = (machine, args, receiver = UNDEFINED) => {
  if (receiver.kind === 'pointer' || args.some(({ kind }) => kind === 'function')) return undefined;
  if (receiver.kind === 'constant') machine.dereference(receiver);
  return machine.derive(receiver, ...args);
};

/** Gives the same text each time, so that two tests of it agree. */
function conversion(name: string): Model {
  return (machine, args, receiver) =>
    receiver?.kind === 'unknown' && args.length === 0 ? machine.ask(name, receiver) : method(machine, args, receiver);
}

function mentionsTerminator(machine: Machine, pattern: Value): boolean {
  const source =
    pattern.kind === 'pointer' && !isBuffer(pattern) ? stringOf(machine.get(pattern, 'source')) : stringOf(pattern);
  return source === undefined || source.includes('\0') || /\\(0|x00|u0000|u\{0+\})/.test(source);
}

/** Searches and replacements, which may be dealing with the terminator. */
const search: Model = (machine, args, receiver = UNDEFINED) => {
  const [pattern = UNDEFINED] = args;
  if (isBuffer(receiver)) {
    machine.noteTerminatorTest(receiver);
    return machine.derive(machine.read(receiver));
  }
  if (receiver.kind !== 'pointer' && mentionsTerminator(machine, pattern)) machine.noteTerminatorTest(receiver);
  return method(
    machine,
    args.filter(({ kind }) => kind !== 'pointer'),
    receiver,
  );
};

const slice: Model = (machine, args, receiver = UNDEFINED) => {
  const [start, end] = args;
  if (receiver.kind !== 'unknown' || !receiver.origin || !isZero(start) || !end) return method(machine, args, receiver);
  const isAllButLast = numberOf(end) === -1 || same(end, machine.compute('-', machine.lengthOf(receiver), constant(1)));
  return isAllButLast ? machine.dropLast(receiver) : method(machine, args, receiver);
};

const characterAt: Model = (machine, args, receiver = UNDEFINED) => {
  if (receiver.kind === 'unknown' && !isZero(args[0])) machine.noteTerminatorTest(receiver);
  return method(machine, args, receiver);
};

const textDecoder: Model = (_machine, [label]) => {
  const width = widthOfEncoding(label);
  const assumesUtf8 = isUtf8(label);
  return hostWith(`TextDecoder ${String(width)} ${String(assumesUtf8)}`, {
    decode: (machine, [buffer = UNDEFINED]) =>
      readingOf(buffer) && !assumesUtf8 ? machine.derive() : decodeText(machine, buffer, width, assumesUtf8),
  });
};

const textEncoder = hostWith('TextEncoder', {
  encode: (machine, [text = constant('')]) => encodeText(machine, text, 1),
});

export const TEXT: Models = {
  externals: {
    String: (machine, [value = UNDEFINED]) =>
      isText(value) || originOf(value)?.part === 'status'
        ? machine.compute('concat', constant(''), value)
        : value.kind === 'constant' && value.origin
          ? machine.derive()
          : machine.derive(value),
    'String.fromCharCode': (machine, codes) =>
      codes.length === 1 && isZero(codes[0]) && !originOf(codes[0]) ? constant('\0') : machine.derive(...codes),
    ...named('TextDecoder util.TextDecoder', textDecoder),
    ...named<Model>('TextEncoder util.TextEncoder', () => textEncoder),
    'JSON.stringify': plainText,
    'util.format': sprintf,
  },
  methods: {
    toString,
    test: matchAgainst,
    ...named('slice substring substr', slice),
    ...named('replace replaceAll split indexOf lastIndexOf includes endsWith match search', search),
    ...named('charAt charCodeAt codePointAt at', characterAt),
    ...Object.fromEntries(['trim', 'toLowerCase', 'toUpperCase'].map((name) => [name, conversion(name)])),
    ...named('trimStart trimEnd normalize startsWith padStart padEnd localeCompare', method),
    concat: (machine, parts, receiver = UNDEFINED) =>
      isText(receiver) ? parts.reduce((text, part) => machine.compute('concat', text, part), receiver) : undefined,
    repeat(machine, [count], receiver) {
      const [text, copies] = [stringOf(receiver), numberOf(count)];
      const isSmall = text !== undefined && copies !== undefined && copies >= 0 && text.length * copies <= 0x10000;
      return isSmall ? constant(text.repeat(copies)) : method(machine, [], receiver);
    },
  },
  property(machine, object, name) {
    return name === 'length' && (isText(object) || object.kind === 'unknown') ? machine.lengthOf(object) : undefined;
  },
};
