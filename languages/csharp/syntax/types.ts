/** Types as short strings, such as `int`, `byte[]` or `RegistryKey`. They are known only where the file says so. */
import { byName } from '../../shared/tables.js';

export type Type = string | undefined;

const KEYWORDS = new Map(
  Object.entries({
    Byte: 'byte',
    SByte: 'sbyte',
    Char: 'char',
    Int16: 'short',
    UInt16: 'ushort',
    Int32: 'int',
    UInt32: 'uint',
    Int64: 'long',
    UInt64: 'ulong',
    IntPtr: 'nint',
    UIntPtr: 'nuint',
    Single: 'float',
    Double: 'double',
    Boolean: 'bool',
    String: 'string',
    Object: 'object',
    ReadOnlySpan: 'Span',
  }),
);

const SIZES = byName(
  Object.entries({
    'byte sbyte bool': 1,
    'char short ushort': 2,
    'int uint float': 4,
    'long ulong double nint nuint': 8,
  }),
);

/** Drops namespaces, modifiers and the `?` of a reference type, and spells each type in one way. */
export function normalizeType(text: string | undefined, aliases?: ReadonlyMap<string, string>): Type {
  const type = text
    ?.replace(/\b(?:ref|readonly|scoped)\s|\s+|\w+\s*(?:\.|::)/g, '')
    .replace(/\w+/g, (name) => aliases?.get(name) ?? KEYWORDS.get(name) ?? name)
    .replace(/(\w*)\?/g, (whole, name: string) => (SIZES.has(name) ? whole : name));
  return type === 'var' || type === 'dynamic' ? undefined : type;
}

/** The size of a number, character, truth value or pointer, on 64-bit Windows. */
export function sizeOf(type: Type): number | undefined {
  return type?.endsWith('*') ? 8 : SIZES.get(type ?? '');
}

/** What an array, pointer, span or collection holds. */
export function elementOf(type: Type): Type {
  const match = /^(.+)(?:\[\]|\*)$|^(?:Span|I?(?:ReadOnly)?(?:List|Collection)|IEnumerable)<(.+)>$/.exec(type ?? '');
  return match?.[1] ?? match?.[2];
}

/** An array or a span: memory that knows its length. */
export function isBuffer(type: Type): boolean {
  return /\[\]$|^Span</.test(type ?? '');
}

export function isSafeHandle(type: Type): boolean {
  return /Safe|Handle$/.test(type ?? '');
}

/** How well an argument fits a parameter: 2 exactly, 1 by a likely conversion, 0 for all we know, or not at all. */
export function fit(argument: Type, parameter: Type): number {
  if (argument === undefined || parameter === undefined) return 0;
  if (argument === parameter) return 2;
  const [given, wanted] = [kindOf(argument), kindOf(parameter)];
  if (argument === 'null') return wanted === 'number' || wanted === 'bool' ? -Infinity : 0;
  if (given === undefined || wanted === undefined) return 0;
  return given === wanted ? Number(given !== 'memory' || elementOf(argument) === elementOf(parameter)) : -Infinity;
}

function kindOf(type: string): string | undefined {
  if (/^(string|bool|StringBuilder|RegistryKey)$/.test(type)) return type;
  if (type.endsWith('[]') || type.endsWith('*')) return 'memory';
  return SIZES.has(type) ? 'number' : undefined;
}
