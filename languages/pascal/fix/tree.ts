/** Finds the code that a finding speaks of among the statements of the linted file. */
import type { Site, Source } from '../../../analysis/form/program.js';
import type { Anchor } from '../../shared/fix/layout.js';
import { overlaps, SyntaxProblem, type Range } from '../../shared/parsing.js';
import { childrenOf, commandsIn, withNested, type Command, type Routine, type Term } from '../syntax/tree.js';

/** The first build of the linted file. */
export interface Code {
  readonly source: Source;
  readonly routines: readonly Routine[];
}

/** A site with the routine and the statements that hold it, from the innermost out. */
export interface Place {
  readonly routine: Routine;
  readonly statement: Command;
  readonly outer: readonly Command[];
}

export type CallTerm = Term & { readonly kind: 'call' };

export const textAt = ({ source }: Code, { start, end }: Range): string => source.text.slice(start, end);

export function placeOf(code: Code, site: Site | undefined): Place | undefined {
  const routine = site?.source === code.source ? code.routines.flatMap(withNested).findLast(overlaps(site)) : undefined;
  if (!routine || !site) return undefined;
  const found: Command[] = [];
  try {
    for (let command = routine.body?.(); command; command = childrenOf(command).find(overlaps(site)))
      found.unshift(command);
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error;
  }
  const [statement, ...outer] = found;
  return statement && { routine, statement, outer };
}

/** Another build may cut such a statement differently, or hold a call in another one. */
export function hasConditionalParts(code: Code, range: Range): boolean {
  return /\{\$(if|else|endif)/i.test(textAt(code, range));
}

export function anchorOf({ statement: { start, end }, outer: [parent] }: Place): Anchor {
  return { start, end, wrap: parent?.kind === 'block' ? undefined : ['begin', 'end'] };
}

function isTerm(part: unknown): part is Term {
  return typeof part === 'object' && part !== null && 'start' in part && 'kind' in part && !('body' in part);
}

/** All expressions of a statement, those of the statements inside it included, each before its parts. */
export function termsIn(command: Command): Term[] {
  const commands = new Set<object>(commandsIn(command));
  const partsOf = (node: object) => Object.values(node).flat().filter(isTerm);
  const terms = [...commands].flatMap(partsOf).filter((part) => !commands.has(part));
  for (const term of terms) terms.push(...partsOf(term));
  return terms;
}

export function callAt(code: Code, site: Site | undefined): CallTerm | undefined {
  const place = placeOf(code, site);
  const isThere = (term: Term): term is CallTerm =>
    term.kind === 'call' && term.start === site?.start && term.end === site.end;
  return place && termsIn(place.statement).find(isThere);
}

/** The last name of a variable, member or callee, in lower case. */
export function nameIn(term: Term): string | undefined {
  return term.kind === 'call' ? nameIn(term.callee) : 'name' in term ? term.name : undefined;
}

export function mentions(command: Command, name: string): boolean {
  return termsIn(command).some((term) => term.kind === 'name' && term.name === name.toLowerCase());
}

/** The statements after one, in its block. */
export function followersOf({ statement, outer: [parent] }: Place): Command[] {
  const body = parent?.kind === 'block' ? parent.body : [];
  return body.filter(({ start, end }) => start >= statement.end && end > start);
}
