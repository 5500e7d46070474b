/** FFI::MemoryPointer and Fiddle::Pointer. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { constant, modelled, numberOf, ZERO, ZEROED, type Host, type Value } from '../../../analysis/state/values.js';
import { encoded, inMemory, isEncoded, mentionsNul, sliceBytes, unpackNumber } from '../../shared/scripting/bytes.js';
import { isText } from '../../shared/text.js';
import type { ForeignFunctions } from './foreign.js';

const TAG = 'native pointer';

export function memoryOf(value: Value): Value {
  return (value.kind === 'host' && value.tag === TAG ? value.holds?.[0] : undefined) ?? value;
}

function bytesAt(machine: Machine, memory: Value, offset: Value | undefined, length: Value | undefined): Value {
  return length ? sliceBytes(machine, memory, offset ?? ZERO, length) : machine.decode(memory, { width: 1 });
}

/** Wide text, as an encoded string or as the bytes of one. */
function textIn(machine: Machine, data: Value): Value | undefined {
  const memory = isEncoded(data) && data.data === 2 ? inMemory(machine, data) : data;
  return machine.encodedTextIn(memory);
}

/** Copies a string to an offset. */
function copyInto(machine: Machine, memory: Value, offset: Value | undefined, data: Value | undefined): Value {
  if (!data) return memory;
  if (numberOf(offset) !== 0) machine.write(memory, mentionsNul(data) ? ZERO : machine.derive(data), offset);
  else if (data.kind === 'pointer' && [4, 8].includes(numberOf(data.bytes) ?? 0))
    machine.write(memory, machine.read(data));
  else machine.fill(memory, textIn(machine, data) ?? machine.derive(data));
  return data;
}

function numberAccess(memory: Value, name: string, types: ForeignFunctions): Model | undefined {
  const [, verb, type] = /^(read|get|write|put)_([a-z\d_]+)$/.exec(name) ?? [];
  const bytes = types.sizeOf(constant(type)) ?? (type === 'handle' || type === 'qword' ? 8 : undefined);
  if (!verb || !bytes) return undefined;
  return (machine, args) => {
    const [offset = ZERO, value] = verb === 'get' || verb === 'put' ? args : [ZERO, ...args];
    const isFirst = numberOf(offset) === 0;
    if (!value)
      return isFirst ? unpackNumber(machine, memory, bytes) : machine.read(machine.view(memory, { width: 1 }), offset);
    machine.write(isFirst ? memory : machine.view(memory, { width: 1 }), memoryOf(value), offset);
    return wrapPointer(memory, types);
  };
}

function pointerMethod(memory: Value, name: string, types: ForeignFunctions): Model | undefined {
  const size = (machine: Machine) => (memory.kind === 'pointer' ? memory.bytes : undefined) ?? machine.derive();
  switch (name) {
    case 'size':
    case 'total':
      return size;
    case 'to_i':
    case 'address':
      return () => memory;
    case 'ptr':
      return (machine) => machine.read(memory);
    case 'null?':
    case 'free':
      return () => constant(false);
    case 'clear':
      return (machine) => (machine.fill(memory, ZEROED), wrapPointer(memory, types));
    case 'read_string':
    case 'read_string_to_null':
      // FFI stops at the end of its own memory if it meets no terminator.
      return (machine, [length]) =>
        length ? bytesAt(machine, memory, ZERO, length) : machine.decode(memory, { width: 1, bytes: size(machine) });
    case 'to_s':
    case 'read_string_length':
    case 'read_bytes':
      return (machine, [length]) => bytesAt(machine, memory, ZERO, length);
    case 'to_str':
      return (machine, [length]) => bytesAt(machine, memory, ZERO, length ?? size(machine));
    case 'get_string':
    case 'get_bytes':
      return (machine, [offset, length]) => bytesAt(machine, memory, offset, length ?? size(machine));
    case '[]':
      return (machine, [offset, length]) =>
        length ? bytesAt(machine, memory, offset, length) : machine.read(memory, offset);
    case 'write_bytes':
    case 'write_array_of_uchar':
    case 'write_array_of_uint8':
      return (machine, [data]) => (copyInto(machine, memory, ZERO, data), wrapPointer(memory, types));
    case 'put_array_of_uchar':
    case 'put_array_of_uint8':
    case '[]=':
    case 'put_bytes':
      return (machine, args) => copyInto(machine, memory, args[0], name === '[]=' ? args.at(-1) : args[1]);
    default:
      return /string/.test(name) ? undefined : numberAccess(memory, name, types);
  }
}

function wrapPointer(memory: Value, types: ForeignFunctions): Host {
  const member = (name: string) => {
    const unseen: Model = (machine, args) => machine.callUnseen(memory, ...args);
    return modelled(`${TAG} ${name}`, pointerMethod(memory, name, types) ?? unseen, [memory]);
  };
  return { kind: 'host', tag: TAG, holds: [memory], member };
}

/** `MemoryPointer.new(typeOrSize, count)`. */
export function memoryPointer(types: ForeignFunctions): Model {
  return (machine, [type, count]) => {
    if (!type) return undefined;
    const width = types.sizeOf(type);
    const isSize = type.kind !== 'external' && type.kind !== 'class' && !isText(type);
    const unit = width === undefined ? (isSize ? type : machine.derive()) : constant(width);
    const bytes = count ? machine.compute('*', count, unit) : unit;
    return wrapPointer(machine.allocate({ bytes, width: width ?? 1, holding: ZEROED }), types);
  };
}

/** `Fiddle::Pointer.malloc(size)`. */
export function malloc(types: ForeignFunctions): Model {
  return (machine, [bytes]) => wrapPointer(machine.allocate({ bytes, width: 1, holding: ZEROED }), types);
}

/** `Fiddle::Pointer[string]`, and `Pointer.new(address)`, which passes as the address itself. */
export function pointerTo(types: ForeignFunctions): Model {
  return (machine, [value]) => {
    if (value?.kind === 'pointer') return wrapPointer(value, types);
    if (!value || (!isText(value) && !isEncoded(value))) return value;
    return wrapPointer(inMemory(machine, isEncoded(value) ? value : encoded(value, 1)), types);
  };
}
