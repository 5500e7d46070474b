/** Reads the C prototypes and type names that koffi accepts as strings. */
import { NARROW_STRING, pointerTo, scalarType, WIDE_STRING, type CType } from './declare.js';

/** Finds a type that the program has named. */
export type TypeLookup = (name: string) => CType | undefined;

const PROTOTYPE = /^([^(]*?)(\w+)\s*\((.*)\)\s*;?\s*$/s;
const DIRECTIONS: Readonly<Record<string, CType['copies']>> = { _In_: 'in', _Out_: 'out', _Inout_: 'both' };
const QUALIFIER = /^(const|struct|__stdcall|__cdecl|__fastcall|__thiscall|_In_|_Out_|_Inout_)$/;

export function builtInType(name: string): CType | undefined {
  if (name === 'str' || name === 'string') return NARROW_STRING;
  return name === 'str16' || name === 'string16' || name === 'wstring' ? WIDE_STRING : scalarType(name);
}

/** A type, with or without a direction before it and a parameter's name after it. */
export function parseType(text: string, lookUp: TypeLookup): CType {
  const tokens: string[] = text.match(/\w+|[*[]/g) ?? [];
  const end = tokens.findIndex((token) => token === '*' || token === '[');
  const words = (end < 0 ? tokens : tokens.slice(0, end)).filter((token) => !QUALIFIER.test(token));
  const find = (name: string): CType | undefined => builtInType(name) ?? lookUp(name);
  let type = builtInType(words.join(' ')) ?? find((words.length > 1 ? words.slice(0, -1) : words).join(' ')) ?? {};
  for (const token of tokens) if (token === '*' || token === '[') type = pointerTo(type);
  const direction = tokens.find((token) => Object.hasOwn(DIRECTIONS, token));
  return direction ? { ...type, copies: DIRECTIONS[direction] } : type;
}

export function splitPrototype(text: string): { name: string; returns: string; parameters: string[] } | undefined {
  const [, returns = '', name, list = ''] = PROTOTYPE.exec(text.replace(/\/\*.*?\*\//gs, ' ')) ?? [];
  return name === undefined
    ? undefined
    : { name, returns, parameters: /^\s*(void)?\s*$/.test(list) ? [] : list.split(',') };
}
