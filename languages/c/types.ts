/** C types, as far as sizes and storage depend on them. */
import type { Expression } from '../../analysis/form/program.js';
import { binary, literal } from '../shared/build.js';
import { byName } from '../shared/tables.js';
import type { LibraryClass } from './library/classes.js';
import { unknownConstant } from './library/externals.js';
import type { Signature } from './routine.js';
import type { RecordType } from './records.js';

export type CType =
  /** `bytes` is absent where it differs between 32-bit and 64-bit builds. */
  | { readonly kind: 'scalar'; readonly name: string; readonly bytes?: number; readonly is?: Meaning }
  | { readonly kind: 'pointer' | 'reference'; readonly of: CType }
  | { readonly kind: 'array'; readonly of: CType; readonly length?: Expression }
  | { readonly kind: 'record'; readonly record: RecordType }
  /** An instance of a modelled class, whose variable holds its buffer or key. */
  | { readonly kind: 'object'; readonly model: LibraryClass; readonly of: CType }
  | { readonly kind: 'lambda'; readonly signature: Signature }
  /** Declared out of sight. In C++ it may have constructors, operators and a destructor. */
  | { readonly kind: 'opaque'; readonly name?: string; readonly structure?: PlainStructure };

/** What is known of a structure that is declared out of sight, and has none of those. */
interface PlainStructure {
  readonly bytes: number | undefined;
  readonly members: ReadonlyMap<string, CType>;
}

type Meaning = 'char' | 'tchar' | 'key' | 'bool' | 'void';

const scalar = (name: string, bytes?: number, is?: Meaning): CType => ({ kind: 'scalar', name, bytes, is });
export const pointerTo = (of: CType): CType => ({ kind: 'pointer', of });

export const OPAQUE: CType = { kind: 'opaque' };
export const VOID = scalar('void', undefined, 'void');
export const BOOL = scalar('bool', 1, 'bool');
export const INT = scalar('int', 4);
export const SIZE = scalar('size_t');
export const CHAR = scalar('char', 1, 'char');
export const WCHAR = scalar('wchar_t', 2, 'char');
export const KEY = scalar('HKEY', 8, 'key');

const SCALARS = byName([
  ['void VOID', VOID],
  ['bool _Bool', BOOL],
  ['char CHAR gchar', CHAR],
  ['wchar_t WCHAR OLECHAR char16_t WideChar', WCHAR],
  ['HKEY HUSKEY ORHKEY', KEY],
  ['BYTE byte UCHAR BOOLEAN UINT8 INT8 uint8_t int8_t u_char uchar guint8 jbyte quint8', scalar('BYTE', 1)],
  ['WORD SHORT USHORT UINT16 INT16 uint16_t int16_t u_short ushort jchar gunichar2', scalar('WORD', 2)],
  ['int INT UINT LONG ULONG DWORD BOOL LSTATUS HRESULT NTSTATUS REGSAM ACCESS_MASK CONFIGRET DEVINST LCID', INT],
  ['DWORD32 UINT32 INT32 LONG32 ULONG32 uint32_t int32_t __int32 COLORREF float FLOAT jint quint32 errno_t', INT],
  ['QWORD DWORD64 DWORDLONG LONGLONG ULONGLONG UINT64 INT64 LONG64 ULONG64 uint64_t int64_t', scalar('QWORD', 8)],
  ['__int64 double jlong quint64 qint64', scalar('QWORD', 8)],
  ['size_t ssize_t SIZE_T DWORD_PTR ULONG_PTR LONG_PTR UINT_PTR INT_PTR intptr_t uintptr_t ptrdiff_t time_t', SIZE],
  ['HANDLE HWND HMODULE HINSTANCE HDEVINFO SC_HANDLE HLOCAL HGLOBAL LPARAM WPARAM LRESULT', scalar('HANDLE')],
]);

export function tcharOf(width: 1 | 2): CType {
  return scalar('TCHAR', width, 'tchar');
}

/** A type of the language, its library or the Windows headers. */
export function standardType(name: string, tchar: CType): CType | undefined {
  const known = /^_?TCHAR$/.test(name) ? tchar : SCALARS.get(name);
  if (known) return known;
  const text = /^(?:L?P|N)Z{0,2}C?Z{0,2}U?(W|T|OLE|)(?:STR|CH)$/.exec(name)?.[1];
  if (text !== undefined) return pointerTo(text === 'T' ? tchar : text ? WCHAR : CHAR);
  const target =
    /^L?PC?(VOID|BYTE|[UWT]?CHAR|D?WORD|U?LONG|U?INT|BOOL|HKEY|HUSKEY|ORHKEY|HANDLE|DWORD64|U?LONGLONG)$/.exec(name);
  const of = target?.[1] === undefined ? undefined : standardType(target[1], tchar);
  return of && pointerTo(of);
}

/** `unsigned long`, `long long int` and the like. */
export function sizedType(words: string): CType {
  if (/long\s+long|64|double/.test(words)) return scalar(words, 8);
  return scalar(words, /char|8/.test(words) ? 1 : /short|16/.test(words) ? 2 : 4);
}

export function means(type: CType | undefined, meaning: Meaning): boolean {
  return type?.kind === 'scalar' && type.is === meaning;
}

/** What a pointer points at, or an array holds. */
export function elementOf(type: CType): CType | undefined {
  return type.kind === 'pointer' || type.kind === 'array' ? type.of : undefined;
}

export function bytesOf(type: CType | undefined): number | undefined {
  if (type?.kind === 'pointer') return 8;
  return type?.kind === 'scalar' ? type.bytes : undefined;
}

/** Bytes per character, if the type is one of the character types. */
export function characterWidth(type: CType | undefined): 1 | 2 | undefined {
  if (!means(type, 'char') && !means(type, 'tchar')) return undefined;
  return bytesOf(type) === 1 ? 1 : 2;
}

/** Where the size is not known it is a name, so that two mentions of it still agree. */
export function sizeOf(type: CType): Expression | undefined {
  const bytes = type.kind === 'opaque' ? type.structure?.bytes : bytesOf(type);
  if (bytes !== undefined) return literal(bytes);
  if (type.kind === 'array') {
    const each = sizeOf(type.of);
    return type.length && each && times(type.length, each);
  }
  const name = type.kind === 'record' ? type.record.name : 'name' in type ? type.name : undefined;
  return name === undefined ? undefined : unknownConstant(`sizeof ${name}`);
}

export function constantIn(expression: Expression | undefined): number | undefined {
  return expression?.kind === 'literal' && typeof expression.value === 'number' ? expression.value : undefined;
}

export function times(left: Expression, right: Expression): Expression {
  const [a, b] = [constantIn(left), constantIn(right)];
  if (a !== undefined && b !== undefined) return literal(a * b);
  return b === 1 ? left : binary('*', left, right);
}
