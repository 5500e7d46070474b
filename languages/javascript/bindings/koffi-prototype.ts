/** Reads the C prototypes and type names that koffi accepts as strings. */
import { memoized } from '../../../analysis/memo.js';
import { directed, NARROW_STRING, pointerTo, scalarType, WIDE_STRING, type CType } from './declare.js';

/** Finds a type that the program has named. */
export type TypeLookup = (name: string) => CType | undefined;

const PROTOTYPE = /^([^(]*?)(\w+)\s*\((.*)\)\s*;?\s*$/s;
const DIRECTIONS = new Map<string | undefined, CType['copies']>([
  ['_In_', 'in'],
  ['_Out_', 'out'],
  ['_Inout_', 'both'],
]);
const QUALIFIER = /^(const|struct|__stdcall|__cdecl|__fastcall|__thiscall|_In_|_Out_|_Inout_)$/;

export function builtInType(name: string): CType | undefined {
  if (name === 'str' || name === 'string') return NARROW_STRING;
  return name === 'str16' || name === 'string16' || name === 'wstring' ? WIDE_STRING : scalarType(name);
}

interface Spelling {
  /** The type before any star, or its name if the program defines it. */
  readonly base: CType | string;
  readonly stars: number;
  readonly copies: CType['copies'];
}

const spellingOf = memoized((text): Spelling => {
  const tokens: string[] = text.match(/\w+|[*[]/g) ?? [];
  const end = tokens.findIndex(isStar);
  const words = (end < 0 ? tokens : tokens.slice(0, end)).filter((token) => !QUALIFIER.test(token));
  const name = (words.length > 1 ? words.slice(0, -1) : words).join(' ');
  return {
    base: builtInType(words.join(' ')) ?? builtInType(name) ?? name,
    stars: tokens.filter(isStar).length,
    copies: DIRECTIONS.get(tokens.find((token) => DIRECTIONS.has(token))),
  };
});

function isStar(token: string): boolean {
  return token === '*' || token === '[';
}

/** A type, with or without a direction before it and a parameter's name after it. */
export function parseType(text: string, lookUp: TypeLookup): CType {
  const { base, stars, copies } = spellingOf(text.trim());
  let type = typeof base === 'string' ? (lookUp(base) ?? {}) : base;
  for (let count = 0; count < stars; count++) type = pointerTo(type);
  return copies ? directed(type, copies) : type;
}

export function splitPrototype(text: string): { name: string; returns: string; parameters: string[] } | undefined {
  const [, returns = '', name, list = ''] = PROTOTYPE.exec(text.replace(/\/\*.*?\*\//gs, ' ')) ?? [];
  return name === undefined
    ? undefined
    : { name, returns, parameters: /^\s*(void)?\s*$/.test(list) ? [] : list.split(',') };
}
