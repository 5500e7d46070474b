/** Pascal's types, as far as they decide sizes, conversions and what an operator means. */
import type { Expression } from '../../../analysis/form/program.js';
import { binary, literal } from '../../shared/build.js';
import { byName } from '../../shared/tables.js';
import type { Structure } from '../syntax/tree.js';
import type { PascalScope } from './scope.js';

export type Type = Scalar | Sequence | FixedArray | Composite;

interface Scalar {
  readonly kind: 'number' | 'boolean' | 'char' | 'unknown';
  /** Absent where it depends on the target. */
  readonly bytes?: number;
}

/** `list` is a dynamic or open array. */
interface Sequence {
  readonly kind: 'string' | 'pointer' | 'list';
  readonly item: Type;
  /** A string that stands for bytes in no encoding. */
  readonly isRaw?: true;
}

interface FixedArray {
  readonly kind: 'array';
  readonly item: Type;
  readonly low: Expression;
  readonly count?: Expression;
}

export interface Composite {
  readonly kind: 'record' | 'class';
  readonly name: string;
  readonly structure?: Structure;
  readonly parent?: Type;
  /** The top level of the file that declares it. */
  readonly home?: PascalScope;
}

export const UNKNOWN: Type = { kind: 'unknown' };
export const NUMBER: Type = { kind: 'number' };
export const BOOLEAN: Type = { kind: 'boolean' };
export const POINTER: Type = { kind: 'pointer', item: UNKNOWN };

export const stringOf = (bytes: 1 | 2): Type => ({ kind: 'string', item: { kind: 'char', bytes } });

/** The classes that must be freed. Only `tregistry` has the methods of the table; the others are INI files. */
export const REGISTRY_CLASSES = ['tregistry', 'treginifile', 'tregistryinifile'];

function typesFor(width: 1 | 2): ReadonlyMap<string, Type> {
  const groups: [string, Type][] = [
    ['byte shortint uint8 int8 uchar', { kind: 'number', bytes: 1 }],
    ['word smallint uint16 int16 ushort', { kind: 'number', bytes: 2 }],
    ['integer longint cardinal longword dword uint ulong long int32 uint32 single', { kind: 'number', bytes: 4 }],
    ['regsam hresult lstatus tcolor access_mask', { kind: 'number', bytes: 4 }],
    ['int64 uint64 qword double currency tdatetime ulonglong', { kind: 'number', bytes: 8 }],
    ['hkey huskey thandle handle nativeint nativeuint ptrint ptruint sizeint', NUMBER],
    ['boolean bytebool', { kind: 'boolean', bytes: 1 }],
    ['bool longbool winbool', { kind: 'boolean', bytes: 4 }],
    ['char tchar', { kind: 'char', bytes: width }],
    ['ansichar', { kind: 'char', bytes: 1 }],
    ['widechar wchar unicodechar', { kind: 'char', bytes: 2 }],
    ['string tfilename tcaption', stringOf(width)],
    ['ansistring utf8string', stringOf(1)],
    ['rawbytestring', { kind: 'string', item: { kind: 'char', bytes: 1 }, isRaw: true }],
    ['widestring unicodestring', stringOf(2)],
    ['pointer lpvoid pvoid', POINTER],
    ['lptstr lpctstr', { kind: 'pointer', item: { kind: 'char', bytes: width } }],
    ['lpstr lpcstr', { kind: 'pointer', item: { kind: 'char', bytes: 1 } }],
    ['lpwstr lpcwstr', { kind: 'pointer', item: { kind: 'char', bytes: 2 } }],
    ['tbytes tbytedynarray', { kind: 'list', item: { kind: 'number', bytes: 1 } }],
    ['tregkeyinfo tregdatainfo tfiletime filetime tsystemtime tguid trect', { kind: 'record', name: '' }],
    ['tobject', { kind: 'class', name: '' }],
    ...REGISTRY_CLASSES.map((name): [string, Type] => [name, { kind: 'class', name }]),
  ];
  return byName(groups);
}

const BUILT_IN = { 1: typesFor(1), 2: typesFor(2) };

/** A type of the standard units. `width` is the size of `Char`. */
export function builtInType(name: string, width: 1 | 2): Type | undefined {
  const types = BUILT_IN[width];
  const item = /^l?p/.test(name) ? types.get(name.replace(/^l?p/, '')) : undefined;
  return types.get(name) ?? (item && { kind: 'pointer', item });
}

export const itemOf = (type: Type): Type => ('item' in type ? type.item : UNKNOWN);

export const bytesOf = (type: Type): number | undefined => ('bytes' in type ? type.bytes : undefined);

export function sizeOf(type: Type): Expression | undefined {
  if (type.kind !== 'array') return bytesOf(type) === undefined ? undefined : literal(bytesOf(type));
  const size = sizeOf(type.item);
  return type.count && size && binary('*', type.count, size);
}

/** Bytes per character of a string, or of a pointer to or array of characters. */
export function characterWidth(type: Type): 1 | 2 | undefined {
  const item = itemOf(type);
  if (item.kind !== 'char') return undefined;
  return item.bytes === 1 ? 1 : 2;
}

/** Such values are lowered to their address. */
export const isAggregate = (type: Type): boolean => type.kind === 'array' || type.kind === 'record';

/** The type itself, then its ancestors. */
export function lineageOf(type: Type | undefined): Composite[] {
  return type?.kind === 'class' || type?.kind === 'record' ? [type, ...lineageOf(type.parent)] : [];
}

/** The name of the registry class from which a type descends. */
export function registryClassOf(type: Type): string | undefined {
  return lineageOf(type).find(({ name, structure }) => !structure && REGISTRY_CLASSES.includes(name))?.name;
}
