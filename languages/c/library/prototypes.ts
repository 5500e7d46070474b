/** What a prototype tells of a function whose body is not read: its types, its SAL and its attributes. */
import type { Contract, ParameterContract } from '../../../analysis/contracts/contract.js';
import { guessIsLength } from '../../../analysis/contracts/guesses.js';
import type { Parameter } from '../lower/functions.js';
import type { Routine } from '../routine.js';
import { readFunctionHead, splitParameters } from '../syntax/heads.js';
import { spell } from '../syntax/tokens.js';
import { characterWidth, elementOf, SIZE } from '../types.js';

const NEVER_RETURNS = /no_?return|\b__dead\b/i;
const PURE = /__attribute__ \( \( (?:__)?const(?:__)? \)/;
const SAL = {
  terminated: /\b(?:_In_(?:opt_)?z_|__in_z(?:_opt)?|_Printf_format_string_|__format_string)\b/,
  counted: /\b(?:_In_(?:opt_)?(?:reads|count|bytecount)|__in_[eb]count)/,
  output: /\b(?:_Out(?:ptr)?_|__(?:deref_)?out(?:\b|_))/,
};
const POINTS_TO_CONSTANT = /^[^*=]*\bconst\b[^*=]*(?:\*[^*=]*|\[.*)(?:=|$)|\bL?PC[A-Z]+\b(?! [*&])/;

/** Whether a parameter may say how much of a string to read. Without a name, it may if it comes right after. */
function mayBound({ name, type }: Parameter, isNext: boolean): boolean {
  if (type.kind === 'scalar' && type.is !== undefined) return false;
  return type === SIZE || (name === '' ? isNext && type.kind !== 'pointer' : guessIsLength(name));
}

function contractFor(spelling: string, at: number, parameters: readonly Parameter[]): ParameterContract | undefined {
  const type = parameters[at]?.type;
  if (SAL.output.test(spelling)) return { memory: 'writes', discards: true };
  if (SAL.counted.test(spelling)) return { memory: 'reads' };
  if (type?.kind !== 'pointer' || !POINTS_TO_CONSTANT.test(spelling)) return undefined;
  if (!characterWidth(elementOf(type))) return elementOf(type)?.kind === 'scalar' ? { memory: 'reads' } : undefined;
  const isBounded = parameters.some((other, position) => position !== at && mayBound(other, position === at + 1));
  return { memory: isBounded && !SAL.terminated.test(spelling) ? 'reads' : 'scans' };
}

export function contractOf(routine: Routine): Contract {
  const tokens = routine.annotatedHead;
  const spellings = splitParameters(readFunctionHead(tokens).parameters).map(spell);
  const { parameters } = routine.signature;
  const words = spell(tokens.filter(({ text }) => text !== routine.head.name));
  return {
    returns: NEVER_RETURNS.test(words) ? false : undefined,
    pure: PURE.test(words) || undefined,
    parameters:
      spellings.length < parameters.length
        ? undefined
        : parameters.map((_, at) => contractFor(spellings[at] ?? '', at, parameters)),
  };
}
