/** The data types of ctypes, with their sizes on 64-bit Windows, and their instances. */
import type { DeclaredType, Machine } from '../../../analysis/machine.js';
import {
  constant,
  modelled,
  NULL,
  numberOf,
  ZEROED,
  type Host,
  type Pointer,
  type Value,
} from '../../../analysis/state/values.js';
import {
  byteLength,
  copyBytes,
  inMemory,
  isBuffer,
  isEncoded,
  spellingOf,
  type Width,
} from '../../shared/scripting/bytes.js';
import { isText, terminatedBuffer } from '../../shared/text.js';

/** A `pointer` is made by POINTER(); an `address` is `c_void_p` or a string pointer. */
type Shape =
  | { readonly kind: 'number' | 'address' | 'pointer'; readonly declared: DeclaredType }
  | { readonly kind: 'array'; readonly width?: number };

export interface CType extends Host {
  readonly data: Shape;
  readonly holds: readonly [size: Value];
}

/** An instance of a type that is not an array. It is passed by value, unlike the cell inside it. */
export interface Scalar extends Host {
  readonly data: Shape;
  readonly holds: readonly [cell: Pointer];
}

export function isCType(value: Value | undefined): value is CType {
  return value?.kind === 'host' && value.tag.startsWith('ctypes type');
}

export function isScalar(value: Value | undefined): value is Scalar {
  return value?.kind === 'host' && value.tag === 'ctypes scalar';
}

export function declaredAs(type: Value | undefined): DeclaredType {
  return isCType(type) && type.data.kind !== 'array' ? type.data.declared : {};
}

/** What C receives for a value that is passed as it is. */
export function plainValue(machine: Machine, value: Value): Value {
  if (isScalar(value)) return machine.read(value.holds[0]);
  return isEncoded(value) ? inMemory(machine, value) : value;
}

export function addressOf(value: Value): Value {
  return isScalar(value) ? value.holds[0] : value;
}

function scalar(shape: Shape, cell: Pointer): Scalar {
  const text = shape.kind === 'array' ? undefined : shape.declared.text;
  const member = (name: string, machine: Machine) => {
    if (name !== 'value') return undefined;
    const held = machine.read(cell);
    return text && held.kind === 'pointer' ? machine.decode(held, { width: text }) : held;
  };
  return { kind: 'host', tag: 'ctypes scalar', data: shape, holds: [cell], member };
}

/** What a pointer points to. */
export function contentsOf(pointer: Pointer): Value {
  return scalar({ kind: 'number', declared: { bytes: pointer.width } }, pointer);
}

function instantiate(machine: Machine, shape: Shape, bytes: Value, args: readonly Value[]): Value {
  if (shape.kind === 'array') {
    const array = machine.allocate({ bytes, width: shape.width, holding: ZEROED });
    for (const [index, item] of args.entries()) machine.write(array, plainValue(machine, item), constant(index));
    return array;
  }
  const [given] = args;
  if (shape.kind === 'pointer') return given ? addressOf(given) : NULL;
  const isWideText = shape.declared.text === 2 && given?.kind === 'unknown' && given.fromCaller;
  const holding = given ? (isWideText ? bufferHolding(machine, given, 2) : plainValue(machine, given)) : ZEROED;
  return scalar(shape, machine.allocate({ bytes, width: shape.declared.bytes, holding }));
}

/** `from_buffer` and its kin see existing memory as this type. */
function overlay(shape: Shape, bytes: Value): Value {
  return modelled('ctypes overlay', (machine, [memory, offset]) => {
    if (!memory || offset) return undefined;
    const width = shape.kind === 'array' ? shape.width : shape.declared.bytes;
    const view = machine.view(isScalar(memory) ? memory.holds[0] : plainValue(machine, memory), { bytes, width });
    return shape.kind !== 'array' && view.kind === 'pointer' ? scalar(shape, view) : view;
  });
}

function typeOf(shape: Shape, size: Value): CType {
  return {
    kind: 'host',
    tag: `ctypes type ${JSON.stringify(shape)}`,
    data: shape,
    holds: [size],
    call: (machine, args) => instantiate(machine, shape, size, args),
    member: (name) => (/^from_(buffer|buffer_copy|address)$/.test(name) ? overlay(shape, size) : undefined),
  };
}

export function arrayType(machine: Machine, item: CType, count: Value): CType {
  const [size] = item.holds;
  return typeOf({ kind: 'array', width: numberOf(size) }, machine.compute('*', count, size));
}

const POINTER_SIZE = constant(8);
const number = (bytes: number) => typeOf({ kind: 'number', declared: { bytes } }, constant(bytes));
const address = (text?: Width) => typeOf({ kind: 'address', declared: { bytes: 8, text } }, POINTER_SIZE);

export function pointerType(target: Value | undefined): CType {
  return typeOf({ kind: 'pointer', declared: { bytes: 8, pointee: declaredAs(target).bytes } }, POINTER_SIZE);
}

const NAMED: readonly (readonly [RegExp, CType])[] = [
  [/^(c_(u?byte|char|bool|u?int8)|BYTE|CHAR|BOOLEAN)$/, number(1)],
  [/^(c_(u?short|wchar|u?int16)|WORD|WCHAR|U?SHORT)$/, number(2)],
  [/^(c_(u?int|u?long|u?int32)|DWORD|U?LONG|U?INT|BOOL|HRESULT)$/, number(4)],
  [/^(c_(u?longlong|u?int64|s?size_t)|U?LARGE_INTEGER|[WL]PARAM)$/, number(8)],
  [/^(c_void_?p|HANDLE|HKEY|LPC?VOID)$/, address()],
  [/^(c_char_p|LPC?STR)$/, address(1)],
  [/^(c_wchar_p|LPC?WSTR)$/, address(2)],
];

/** A type of `ctypes` or `ctypes.wintypes`. */
export function namedType(name: string): CType | undefined {
  const find = (wanted: string) => NAMED.find(([pattern]) => pattern.test(wanted))?.[1];
  const target = find(name.replace(/^L?P/, ''));
  return find(name) ?? (target && pointerType(target));
}

export function cast(machine: Machine, value: Value, type: Value | undefined): Value {
  const held = plainValue(machine, value);
  if (!isCType(type)) return held;
  const { text, pointee } = declaredAs(type);
  const view = held.kind === 'pointer' && (text ?? pointee) ? machine.view(held, { width: text ?? pointee }) : held;
  return type.data.kind === 'pointer' ? view : instantiate(machine, type.data, POINTER_SIZE, [view]);
}

function bufferHolding(machine: Machine, text: Value, width: Width): Value {
  return machine.view(terminatedBuffer(machine, text, width), { width });
}

/** An unknown value is taken for a text unless it came from a size. If it is a count, nothing is known to follow. */
export function isCount(value: Value): boolean {
  if (value.kind !== 'unknown') return value.kind === 'linear' || numberOf(value) !== undefined;
  return value.lengthOf !== undefined || /Size$|^longest/.test(value.origin?.part ?? '');
}

/** `create_string_buffer` and `create_unicode_buffer`: given a length, or a text and perhaps a length. */
export function createBuffer(machine: Machine, width: Width, initial: Value, length: Value | undefined): Value {
  const isEmpty = spellingOf(initial) === '' || /^\0+$/.test(spellingOf(initial) ?? '');
  const count = length ?? (isCount(initial) ? initial : undefined);
  if (count) {
    const holding = length && !isEmpty ? undefined : ZEROED;
    return machine.allocate({ bytes: machine.compute('*', count, constant(width)), width, holding });
  }
  if (isBuffer(initial))
    return copyBytes(machine, initial, machine.compute('+', initial.bytes, constant(width)), width);
  if (!isEncoded(initial))
    return isText(initial) || width === 2
      ? bufferHolding(machine, initial, width)
      : machine.allocate({ bytes: machine.derive(), width });
  const [text] = initial.holds;
  if (initial.data === 1) return bufferHolding(machine, text, 1);
  const bytes = machine.compute('+', byteLength(machine, initial), constant(1));
  return machine.allocate({ bytes, width, holding: { kind: 'contents', fill: 'text', text, width: 2 } });
}
