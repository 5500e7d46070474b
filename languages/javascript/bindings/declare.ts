/** What all FFI libraries share: C types, and the function that a declaration gives. */
import type { Binding, DeclaredType, Machine, Model } from '../../../analysis/machine.js';
import type { Site } from '../../../analysis/form/program.js';
import { modelled, type Host, type Value } from '../../../analysis/state/values.js';
import { findFunction } from '../../../win32/functions.js';
import { KERNEL32 } from '../../shared/kernel32.js';
import { named } from '../library/models.js';

export const POINTER_BYTES = 8;

export interface CType extends DeclaredType {
  /** For a character type, its bytes. A pointer to it is a string. */
  readonly character?: 1 | 2;
  readonly isPointer?: boolean;
}

export const POINTER: CType = { bytes: POINTER_BYTES, isPointer: true };
export const NARROW_STRING: CType = { ...POINTER, text: 1 };
export const WIDE_STRING: CType = { ...POINTER, text: 2 };

/** The scalar types under the names that C and the FFI libraries give them, with their sizes on 64-bit Windows. */
const SCALARS: ReadonlyMap<string, CType> = new Map(
  Object.entries<CType>({
    void: {},
    char: { bytes: 1, character: 1 },
    ...named<CType>('char16 wchar jschar', { bytes: 2, character: 2 }),
    ...named('bool byte uchar int8 uint8 i8 u8', { bytes: 1 }),
    ...named('short ushort int16 uint16 i16 u16', { bytes: 2 }),
    ...named('int uint long ulong int32 uint32 i32 u32 float f32 char32', { bytes: 4 }),
    ...named('longlong ulonglong int64 uint64 i64 u64 i64_fast u64_fast double f64', { bytes: 8 }),
    ...named('intptr uintptr size ssize usize isize', { bytes: POINTER_BYTES }),
  }),
);

export function scalarType(name: string): CType | undefined {
  return SCALARS.get(
    name
      .replace(/^unsigned$/, 'uint')
      .replace(/^unsigned[ _]/, 'u')
      .replace(/^signed[ _]|_t$| |(?<=long|short) int/g, ''),
  );
}

export function pointerTo(target: CType): CType {
  return {
    bytes: POINTER_BYTES,
    isPointer: true,
    pointee: target.character ? undefined : target.bytes,
    text: target.character,
  };
}

export function directed({ bytes, pointee, text, character, isPointer }: CType, copies: CType['copies']): CType {
  return { bytes, pointee, text, character, isPointer, copies };
}

/** A type as a value of the program. */
export function typeValue(type: CType, extras: Pick<Host, 'call' | 'member'> = {}): Host {
  return { kind: 'host', tag: `type ${JSON.stringify(type)}`, data: type, ...extras };
}

export function typeIn(value: Value | undefined): CType | undefined {
  return value?.kind === 'host' && value.tag.startsWith('type ') ? (value.data as CType) : undefined;
}

/** The function that a declaration gives. One that is of no concern here is unseen code. */
export function declareFunction(machine: Machine, name: string, binding: Binding): Value {
  // Windows exports only the A and W forms, so the bare name belongs to some other DLL.
  const spelling = findFunction(name);
  const isExported = spelling?.api.text !== 'suffixed' || spelling.width !== undefined;
  return (
    (isExported ? machine.declare(name, binding) : undefined) ?? modelled(name, KERNEL32.get(name) ?? (() => undefined))
  );
}

/** The function given, or the one of this name if that is not known. */
export function orDeclared(name: string): Model {
  return (machine, [given]) =>
    given?.kind === 'unknown' ? declareFunction(machine, name, { site: machine.site }) : given;
}

/** Declares each function of a table such as `{ RegCloseKey: ... }`, and gives a table of the functions. */
export function declareTable(
  machine: Machine,
  table: Value | undefined,
  declare: (name: string, signature: Value, site: Site) => Value,
): Value | undefined {
  const fields = table && machine.fieldsOf(table);
  if (!fields) return undefined;
  const functions = new Map(fields.map(({ name, value, site }) => [name, declare(name, value, site ?? machine.site)]));
  return { kind: 'host', tag: `symbols ${[...functions.keys()].join()}`, member: (name) => functions.get(name) };
}
