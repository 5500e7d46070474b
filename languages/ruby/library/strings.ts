/** The methods of strings, which are also Ruby's buffers and cells, and of arrays. */
import type { Machine, Model } from '../../../analysis/machine.js';
import {
  constant,
  isNullPointer,
  numberOf,
  originOf,
  stringOf,
  ZERO,
  type Pointer,
  type Value,
} from '../../../analysis/state/values.js';
import {
  asText,
  byteLength,
  decodeBytes,
  encoded,
  inMemory,
  isBuffer,
  isEncoded,
  packedSizes,
  packNumber,
  repeat,
  searchText,
  sliceBytes,
  spellingOf,
  unpackNumber,
  widthOfEncoding,
} from '../../shared/scripting/bytes.js';
import { isText, joinedList } from '../../shared/text.js';
import { append, contains, itemAt } from '../../shared/scripting/collections.js';
import { foreignFunction } from './foreign-call.js';
import { boundsOf, shiftOrAppend } from './operators.js';

const widthOf = (encoding: Value | undefined) =>
  widthOfEncoding(encoding?.kind === 'external' ? encoding.path.replace(/.*\./, '') : stringOf(encoding));

/** A buffer as the text in it. Anything else is left as it is. */
function textIn(machine: Machine, value: Value): Value {
  return isBuffer(value) ? decodeBytes(machine, value, value.width === 2 ? 2 : undefined) : value;
}

const pack: Model = (machine, [format], list) => {
  const [sizes, items] = [packedSizes(format), list && machine.itemsOf(list)];
  if (!sizes || !items) return undefined;
  const bytes = sizes.reduce((sum, size) => sum + size, 0);
  return packNumber(machine, sizes.length === 1 ? items[0] : machine.derive(...items), bytes);
};

function unpackAll(machine: Machine, format: Value | undefined, packed: Value): Value[] {
  const sizes = packedSizes(format);
  if (sizes?.length === 1) return [unpackNumber(machine, packed, sizes[0])];
  if (!sizes) return [decodeBytes(machine, packed, /^Z/.test(stringOf(format) ?? '') ? 1 : undefined)];
  // The halves of a handle are put together again out of sight.
  const whole = unpackNumber(machine, packed, undefined);
  machine.keep(whole);
  return sizes.map(() => machine.derive());
}

const unpack: Model = (machine, [format], packed) => {
  const items = packed && unpackAll(machine, format, packed);
  return items && (packedSizes(format) || stringOf(format) === 'Z*' ? machine.list(items) : machine.derive(...items));
};

const encode: Model = (machine, [to, from], value) => {
  if (!value) return undefined;
  if (isBuffer(value))
    return from && widthOf(from) ? decodeBytes(machine, value, widthOf(from)) : textIn(machine, value);
  const [text, width] = [isEncoded(value) ? value.holds[0] : value, widthOf(to)];
  if (text.kind === 'unknown' && text.origin && width !== 2) return text;
  if (width === 1 && isText(text)) return text;
  return width ? encoded(text, width) : machine.derive(text);
};

/** A string whose characters are its bytes. */
const asBytes: Model = (machine, _args, value) => {
  const memory = isEncoded(value) && value.data === 2 ? inMemory(machine, value) : value;
  return memory && isBuffer(memory) ? machine.view(memory, { width: 1 }) : memory;
};

/** `''.ljust(size, "\\0")` is another way to make a buffer. */
const pad: Model = (machine, [size, filler = constant(' ')], value) =>
  size && spellingOf(value) === '' ? repeat(machine, filler, size, 0) : undefined;

const forceEncoding: Model = (machine, [encoding], value) => {
  const width = widthOf(encoding);
  if (isEncoded(value) && width !== value.data) return asBytes(machine, [], value);
  if (!value || !isBuffer(value)) return width === 2 && isText(value) ? machine.derive() : value;
  if (width) decodeBytes(machine, value, width);
  return machine.view(value, { width: width ?? 1 });
};

/** `[]`, `slice` and `byteslice` of a buffer. `unit` is the size of what the arguments count. */
function slice(machine: Machine, buffer: Pointer, args: readonly Value[], unit: number): Value {
  const range = boundsOf(machine, args[0]);
  const [from, count] = range ?? args;
  if (!count) return machine.read(buffer, from);
  if (!isNullPointer(from)) return machine.decode(buffer, { bytes: machine.derive() });
  const bytes = machine.compute('*', count, constant(unit));
  // Text from an A function needs no decoding, so it is text as soon as its last byte is cut off.
  const isNarrow = originOf(machine.read(buffer))?.call.request.native.width === 1;
  if (isNarrow && bytes.kind === 'linear' && bytes.offset === -1) return machine.decode(buffer, { width: 1, bytes });
  const isFromEnd = range && (numberOf(count) ?? 1) <= 0;
  return sliceBytes(
    machine,
    buffer,
    ZERO,
    isFromEnd ? machine.compute('+', byteLength(machine, buffer), bytes) : bytes,
    buffer.width === 2 ? 2 : 1,
  );
}

const index: Model = (machine, args, object) => {
  const [first] = args;
  if (!object || !first) return undefined;
  if (isBuffer(object)) return slice(machine, object, args, object.width === 2 ? 2 : 1);
  const [position, range] = [numberOf(first), boundsOf(machine, first)];
  if (range)
    return numberOf(range[0]) === 0 && numberOf(range[1]) === -1 ? machine.dropLast(object) : machine.derive(object);
  if (position !== undefined && args.length === 1 && !isText(object)) return itemAt(machine, object, position);
  return foreignFunction(stringOf(first) ?? '');
};

const setIndex: Model = (machine, args, object) => {
  const value = args.at(-1);
  if (!object || !value || object.kind === 'function') return undefined;
  // An unknown object that is given packed bytes may be a cell.
  if (object.kind === 'unknown' && isBuffer(value)) return machine.callUnseen(object, value);
  if (!isBuffer(object)) return append(machine, args, object);
  const from = boundsOf(machine, args[0])?.[0] ?? args[0];
  if (numberOf(from) === 0 && isBuffer(value)) machine.write(object, machine.read(value));
  else machine.write(object, /^\0+$/.test(spellingOf(value) ?? '') ? ZERO : machine.derive(value), from);
  return value;
};

const length: Model = (machine, _args, value) => {
  if (!value) return undefined;
  if (isEncoded(value)) return machine.lengthOf(value.holds[0]);
  if (isBuffer(value)) return machine.compute('/', byteLength(machine, value), constant(value.width === 2 ? 2 : 1));
  const items = machine.itemsOf(value);
  return items ? constant(items.length) : machine.lengthOf(value);
};

const search: Model = (machine, args, value) => value && searchText(machine, args, textIn(machine, value));

/** `strip` and `rstrip` take trailing NULs off too. */
const strip: Model = (machine, _args, value) => search(machine, [constant('\0')], value);

const itself: Model = (_machine, _args, value) => value;

/** The copy of a cell is another cell. */
const duplicate: Model = (machine, _args, value) => {
  if (!value || !isBuffer(value) || (numberOf(value.bytes) ?? Infinity) > 8) return value;
  return machine.allocate({ bytes: value.bytes, width: value.width, holding: machine.read(value) });
};

/** Each key lists the names that share a model. */
export const STRING_METHODS = new Map<string, Model>([
  ['pack', pack],
  ['unpack', unpack],
  ['unpack1', (machine, [format], packed) => packed && unpackAll(machine, format, packed)[0]],
  ['encode encode!', encode],
  ['force_encoding', forceEncoding],
  ['freeze itself to_str to_sym', itself],
  ['b bytes', asBytes],
  ['join', (machine, [separator], list) => list && joinedList(machine, list, separator)],
  ['ljust rjust', pad],
  ['dup clone', duplicate],
  [
    'to_s',
    (machine, _args, value) => value && (isBuffer(value) || isEncoded(value) ? value : asText(machine, [value])),
  ],
  ['[] slice', index],
  [
    'byteslice',
    (machine, args, value) => (value && isBuffer(value) ? slice(machine, value, args, 1) : index(machine, args, value)),
  ],
  ['[]=', setIndex],
  ['first', (machine, args, list) => (list && args.length === 0 ? itemAt(machine, list, 0) : undefined)],
  ['last', (machine, args, list) => (list && args.length === 0 ? itemAt(machine, list, -1) : undefined)],
  ['size length', length],
  [
    'bytesize',
    (machine, _args, value) => value && (value.kind === 'unknown' ? machine.derive(value) : byteLength(machine, value)),
  ],
  [
    'replace',
    (machine, [value], cell) =>
      cell && value && isBuffer(cell) && isBuffer(value) ? (machine.write(cell, machine.read(value)), cell) : undefined,
  ],
  ['concat', (machine, [tail], value) => value && tail && shiftOrAppend(machine, [value, tail])],
  ['push append unshift', append],
  ['chop', (machine, _args, value) => value && machine.dropLast(textIn(machine, value))],
  ['strip rstrip strip! rstrip!', strip],
  [
    'chomp split partition sub gsub tr delete delete_suffix index end_with? start_with? match? downcase upcase',
    (machine, args, value) =>
      value?.kind === 'pointer' && !isBuffer(value) ? undefined : search(machine, args, value),
  ],
  [
    'include? member?',
    (machine, [item], list) =>
      list &&
      item &&
      (machine.itemsOf(list) ? contains(machine, list, item) : (machine.keep(item), search(machine, [item], list))),
  ],
  ['chr', (machine, _args, code) => (numberOf(code) === 0 ? constant('\0') : machine.derive())],
]);
