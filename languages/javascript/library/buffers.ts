/** Buffer, typed arrays, ArrayBuffer and DataView. All are pointers; views of one memory differ in width and size. */
import type { Machine, Model } from '../../../analysis/machine.js';
import {
  constant,
  numberOf,
  originOf,
  PRESET,
  stringOf,
  UNDEFINED,
  UNSET,
  ZERO,
  ZEROED,
  type Pointer,
  type Value,
} from '../../../analysis/state/values.js';
import { filledWith } from '../../shared/models.js';
import { isText, withTerminator } from '../../shared/text.js';
import { FALSE, given, isZero, named, times, TRUE, type Models } from './models.js';
import { carried } from './results.js';

const ELEMENT_BYTES = {
  ...named('Int8Array Uint8Array Uint8ClampedArray', 1),
  ...named('Int16Array Uint16Array', 2),
  ...named('Int32Array Uint32Array Float32Array', 4),
  ...named('BigInt64Array BigUint64Array Float64Array', 8),
};

export function isBuffer(value: Value | undefined): value is Pointer & { readonly bytes: Value } {
  return value?.kind === 'pointer' && value.bytes !== undefined;
}

/** Bytes per character in an encoding, which by default is UTF-8. Encodings such as hex hold no characters. */
export function widthOfEncoding(encoding: Value | undefined): 1 | 2 | undefined {
  const name = given(encoding) ? stringOf(encoding) : 'utf8';
  if (name === undefined || /^(hex|base64)/i.test(name)) return undefined;
  return /^(utf-?16|ucs-?2)/i.test(name) ? 2 : 1;
}

/** Whether bytes become text as UTF-8, now or by default later. */
export function isUtf8(encoding: Value | undefined): boolean {
  return !encoding || (encoding.kind === 'constant' && /^(?:utf-?8|buffer)$/i.test(stringOf(encoding) ?? 'utf8'));
}

/** A new Buffer that holds exactly this text. */
export function encodeText(machine: Machine, text: Value, width: 1 | 2): Pointer {
  return { ...machine.encode(text, width), width: 1 };
}

/** The scalar of `width` bytes at a byte offset. */
export function readScalar(machine: Machine, memory: Value, width: number, offset?: Value): Value {
  if (memory.kind === 'constant') machine.dereference(memory);
  return machine.read(scalarAt(machine, memory, width, offset));
}

export function scalarAt(machine: Machine, memory: Value, width: number, offset?: Value): Value {
  return machine.view(memory, given(offset) && !isZero(offset) ? { offset, width } : { width });
}

/** Elements `start` to `end` of a buffer. */
export function subarray(machine: Machine, buffer: Value, start?: Value, end?: Value): Value {
  const width = (buffer.kind === 'pointer' ? buffer.width : undefined) ?? 1;
  const toBytes = (position: Value): Value => {
    const bytes = times(machine, position, width);
    return (numberOf(position) ?? 0) < 0 && isBuffer(buffer) ? machine.compute('+', buffer.bytes, bytes) : bytes;
  };
  const offset = start && given(start) && !isZero(start) ? toBytes(start) : undefined;
  const limit = end && given(end) && toBytes(end);
  if (!limit) return offset ? machine.view(buffer, { offset }) : buffer;
  return machine.view(buffer, offset ? { offset, bytes: machine.compute('-', limit, offset) } : { bytes: limit });
}

function holdsOutput(machine: Machine, buffer: Value): boolean {
  return originOf(machine.read(buffer)) !== undefined;
}

/** A copy stays as it is when the registry writes to the original. Of other memory a second view does as well. */
function copyOf(machine: Machine, buffer: Pointer): Value {
  return holdsOutput(machine, buffer) ? machine.decode(buffer, { bytes: buffer.bytes }) : buffer;
}

function ofItems(machine: Machine, items: readonly Value[], width: number): Pointer {
  const [first = ZERO] = items;
  const bytes = constant(items.length * width);
  if (items.length === 1 && width > 2) return machine.allocate({ bytes, width, holding: first });
  machine.use(...items);
  return machine.allocate({ bytes, width, holding: items.every(isZero) ? PRESET : undefined });
}

function allocateUnknown(machine: Machine, from: Value, width: number): Pointer {
  return machine.allocate({ bytes: times(machine, machine.derive(from), width), width });
}

/** `new Uint32Array(source, offset, length)`. An ArrayBuffer is a pointer without a width. */
function typedArray(width: number): Model {
  return (machine, [source = ZERO, offset, length]) => {
    const items = machine.itemsOf(source);
    if (items) return ofItems(machine, items, width);
    if (isBuffer(source) && source.width !== undefined) {
      return source.width === width
        ? copyOf(machine, source)
        : allocateUnknown(machine, machine.decode(source, { bytes: source.bytes }), width);
    }
    if (isBuffer(source) || offset || (source.kind === 'unknown' && source.path.endsWith('buffer'))) {
      const bytes = length && times(machine, length, width);
      return machine.view(source, {
        width,
        ...(given(offset) && !isZero(offset) && { offset }),
        ...(bytes && { bytes }),
      });
    }
    // An unknown may be a length or the contents.
    const isLength =
      source.kind !== 'unknown' ||
      source.lengthOf !== undefined ||
      /Size|longest|count/.test(originOf(source)?.part ?? '');
    if (source.kind === 'pointer') return allocateUnknown(machine, machine.callUnseen(source), width);
    return machine.allocate({ bytes: times(machine, source, width), width, holding: isLength ? ZEROED : undefined });
  };
}

function typedArrayFrom(width: number): Model {
  return (machine, [source = UNDEFINED, mapper]) => {
    if (mapper)
      return isText(source) && width <= 2 ? { ...machine.encode(source, width === 1 ? 1 : 2), width } : undefined;
    return source.kind === 'pointer' ? typedArray(width)(machine, [source]) : undefined;
  };
}

const bufferFrom: Model = (machine, args) => {
  const [source = UNDEFINED, encoding] = args;
  if (isText(source) || stringOf(encoding) !== undefined) {
    const width = widthOfEncoding(encoding);
    return width ? encodeText(machine, source, width) : allocateUnknown(machine, source, 1);
  }
  const isMemory = source.kind === 'pointer' || (source.kind === 'unknown' && source.path.endsWith('buffer'));
  return isMemory ? typedArray(1)(machine, args) : machine.derive(source);
};

/** A buffer may also be filled with a text or another buffer. */
function contentsFrom(filler: Value): Value | undefined {
  if (isZero(filler)) return ZEROED;
  return isText(filler) || filler.kind === 'pointer' ? undefined : filledWith(filler);
}

const bufferAlloc: Model = (machine, [bytes = ZERO, fill]) =>
  machine.allocate({ bytes, width: 1, holding: fill && given(fill) ? contentsFrom(fill) : ZEROED });

const bufferAllocUnsafe: Model = (machine, [bytes = ZERO]) => machine.allocate({ bytes, width: 1, holding: UNSET });

const newBuffer: Model = (machine, args) => {
  const [source = ZERO, encoding] = args;
  if (isText(source) || stringOf(encoding) !== undefined || source.kind === 'pointer') return bufferFrom(machine, args);
  return source.kind === 'unknown' && !source.origin ? machine.derive() : bufferAlloc(machine, [source]);
};

const byteLength: Model = (machine, [source = UNDEFINED, encoding]) => {
  if (isBuffer(source)) return source.bytes;
  const width = widthOfEncoding(encoding);
  return (width && machine.encode(source, width).bytes) ?? machine.derive(source);
};

const concat: Model = (machine, [list = UNDEFINED, total]) => {
  const parts = machine.itemsOf(list);
  if (!parts?.every(isBuffer)) return carried(machine, [list]);
  machine.use(...parts);
  const bytes = total ?? parts.reduce((sum: Value, part) => machine.compute('+', sum, part.bytes), ZERO);
  return machine.allocate({ bytes, width: 1 });
};

function putText(machine: Machine, buffer: Pointer & { readonly bytes: Value }, text: Value, width: 1 | 2): Value {
  const written = times(machine, machine.lengthOf(text), width);
  // Whatever follows the text may well be zero, unless the text is known to fill the buffer.
  const isFull = (numberOf(machine.compute('-', buffer.bytes, written)) ?? 1) <= 0;
  machine.fill(buffer, {
    kind: 'contents',
    fill: 'text',
    width,
    text: isFull ? text : withTerminator(machine, text),
  });
  return written;
}

const write: Model = (machine, [text = UNDEFINED, ...rest], buffer) => {
  const width = widthOfEncoding(rest.find(isText));
  const [offset] = rest;
  if (!isBuffer(buffer) || !width || (offset && !isText(offset) && !isZero(offset))) return undefined;
  return putText(machine, buffer, text, width);
};

/** Takes a buffer, a string, and the bytes per character if those are not the buffer's own. */
export const copyCharacters: Model = (machine, [buffer, text = UNDEFINED, bytes]) => {
  if (!isBuffer(buffer)) return undefined;
  const width = numberOf(bytes) ?? buffer.width;
  return width === 1 || width === 2 ? putText(machine, buffer, text, width) : undefined;
};

const fill: Model = (machine, [value, start], buffer) => {
  if (!isBuffer(buffer)) return undefined;
  if (start && !isZero(start) && isZero(value)) machine.write(buffer, ZERO, start);
  else if (buffer.width && buffer.width === numberOf(buffer.bytes) && value) machine.write(buffer, value);
  else
    machine.fill(
      buffer,
      (value && (isZero(value) || (!start && buffer.width === 1)) && contentsFrom(value)) || machine.derive(),
    );
  return buffer;
};

function overwrite(machine: Machine, target: Value | undefined, source: Value | undefined): Value | undefined {
  if (!isBuffer(target) || !source) return undefined;
  const [only, other] = machine.itemsOf(source) ?? [];
  if (only && !other && target.width === numberOf(target.bytes)) machine.write(target, only);
  else machine.fill(target, machine.derive(isBuffer(source) ? machine.read(source) : source));
  return machine.derive();
}

/** `readUInt32LE`, `writeBigInt64LE`, `getUint16` and their kin. */
function scalarMethods(): Record<string, Model> {
  const methods: Record<string, Model> = {};
  for (const width of [1, 2, 4, 8]) {
    for (const sign of ['Int', 'UInt', 'Uint']) {
      const type = `${width === 8 ? 'Big' : ''}${sign}${String(width * 8)}`;
      const read: Model = (machine, [offset], memory = UNDEFINED) => readScalar(machine, memory, width, offset);
      const put: Model = (machine, [value = ZERO, offset], memory = UNDEFINED) => {
        machine.write(scalarAt(machine, memory, width, offset), value);
        return machine.derive();
      };
      const suffix = width === 1 ? '' : 'LE';
      methods[`read${type}${suffix}`] = methods[`get${type}`] = read;
      methods[`write${type}${suffix}`] = put;
      methods[`set${type}`] = (machine, [offset = ZERO, value = ZERO], memory) => put(machine, [value, offset], memory);
      if (width > 1)
        methods[`read${type}BE`] = (machine, [offset], memory = UNDEFINED) =>
          machine.derive(readScalar(machine, memory, width, offset));
    }
  }
  for (const type of ['Int', 'UInt', 'Uint']) {
    methods[`read${type}LE`] = (machine, [offset, bytes], memory = UNDEFINED) =>
      readScalar(machine, memory, numberOf(bytes) ?? 1, offset);
    methods[`write${type}LE`] = (machine, [value = ZERO, offset, bytes], memory = UNDEFINED) => {
      machine.write(scalarAt(machine, memory, numberOf(bytes) ?? 1, offset), value);
      return machine.derive();
    };
  }
  return methods;
}

const slice: Model = (machine, [start, end], buffer) =>
  isBuffer(buffer) ? subarray(machine, buffer, start, end) : undefined;

export const BUFFERS: Models = {
  externals: {
    Buffer: newBuffer,
    'Buffer.from': bufferFrom,
    'Buffer.alloc': bufferAlloc,
    ...named('Buffer.allocUnsafe Buffer.allocUnsafeSlow', bufferAllocUnsafe),
    'Buffer.byteLength': byteLength,
    'Buffer.concat': concat,
    'Buffer.isBuffer': (machine, [value]) =>
      isBuffer(value) ? TRUE : value?.kind === 'constant' || isText(value) ? FALSE : machine.derive(),
    ...named<Model>('ArrayBuffer SharedArrayBuffer', (machine, [bytes = ZERO]) =>
      machine.allocate({ bytes, holding: ZEROED }),
    ),
    DataView: (machine, [source = UNDEFINED, offset = ZERO, ...rest]) =>
      typedArray(1)(machine, [source, offset, ...rest]),
  },
  external(path) {
    const [type = '', name] = path.split('.');
    const width = Object.hasOwn(ELEMENT_BYTES, type) ? ELEMENT_BYTES[type] : undefined;
    if (width === undefined) return undefined;
    if (name === 'of') return (machine, items) => ofItems(machine, items, width);
    if (name === 'BYTES_PER_ELEMENT') return constant(width);
    return name === 'from' ? typedArrayFrom(width) : name === undefined ? typedArray(width) : undefined;
  },
  methods: {
    ...scalarMethods(),
    slice,
    subarray: (machine, [start, end], buffer = UNDEFINED) => subarray(machine, buffer, start, end),
    write,
    fill,
    set: (machine, [source], target) => overwrite(machine, target, source),
    copy: (machine, [target], source) => overwrite(machine, target, source),
  },
  property(machine, object, name) {
    if (!isBuffer(object)) return undefined;
    const { bytes, width = 1 } = object;
    switch (name) {
      case 'length':
        return width === 1 ? bytes : machine.compute('/', bytes, constant(width));
      case 'byteLength':
        return bytes;
      case 'BYTES_PER_ELEMENT':
        return constant(width);
      // A view's `buffer` is taken to start where the view does.
      case 'buffer':
        return { ...object, width: undefined };
      case 'byteOffset':
        return ZERO;
      default:
        return undefined;
    }
  },
};
