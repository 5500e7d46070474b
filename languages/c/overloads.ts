/** Pairs prototypes with their definitions, and chooses among the overloads of a name. */
import type { LoweringContext } from './lower/context.js';
import type { Term } from './lower/terms.js';
import type { Routine } from './routine.js';
import { splitParameters } from './syntax/heads.js';
import { spell, type Token } from './syntax/tokens.js';
import { TYPE_KEYWORDS } from './syntax/words.js';
import { bytesOf, elementOf, means, OPAQUE, type CType } from './types.js';

/** A parameter without its name, its default, and what may be spelled differently in a definition. */
function typeIn(parameter: readonly Token[]): string {
  const equals = parameter.findIndex(({ text }) => text === '=');
  const tokens = parameter
    .slice(0, equals < 0 ? undefined : equals)
    .filter(
      ({ text }, at) => !/^(const|struct|class|IN|OUT|OPTIONAL|::)$/.test(text) && parameter[at + 1]?.text !== '::',
    );
  const last = tokens.at(-1);
  return spell(
    tokens.length > 1 && last?.kind === 'word' && !TYPE_KEYWORDS.has(last.text) ? tokens.slice(0, -1) : tokens,
  );
}

function typesOf({ head }: Routine): string[] {
  return splitParameters(head.parameters).map(typeIn);
}

/**
 * Those of `candidates` that are the same function as `routine`. Where no other of its `overloads` takes as many
 * arguments, the types need not be spelled alike.
 */
export function matching(routine: Routine, overloads: readonly Routine[], candidates: readonly Routine[]): Routine[] {
  if (!routine.file.isCpp) return [...candidates];
  const types = typesOf(routine);
  const isAsLong = (other: Routine): boolean => typesOf(other).length === types.length;
  const isAlike = (other: Routine): boolean => isAsLong(other) && typesOf(other).join() === types.join();
  const [alike, asLong] = [candidates.filter(isAlike), candidates.filter(isAsLong)];
  return alike.length === 0 && asLong.length === 1 && overloads.filter(isAsLong).every(isAlike) ? asLong : alike;
}

/** Each function once: as its definition, which then knows its prototype, or else as its first prototype. */
export function mergeOverloads(routines: readonly Routine[]): Routine[] {
  const definitions = routines.filter(({ body }) => body);
  const prototypes = routines.filter(({ body }) => !body);
  const merged = [...definitions];
  for (const prototype of prototypes) {
    const same = matching(
      prototype,
      prototypes,
      merged.filter((other) => other.body ?? typesOf(other).join() === typesOf(prototype).join()),
    );
    for (const other of same) other.prototype ??= prototype;
    if (same.length === 0) merged.push(prototype);
  }
  for (const routine of merged) routine.overloads = merged;
  return merged;
}

/** How well an argument suits a parameter: negative if it cannot be passed at all. */
function suitability(given: CType, parameter: CType): number {
  const wanted = parameter.kind === 'reference' ? parameter.of : parameter;
  if (given.kind === 'opaque' || wanted.kind === 'opaque') return 0;
  const [from, to] = [given, wanted].map((type) => (type.kind === 'object' ? type.of : elementOf(type)));
  if (from && to) {
    if (bytesOf(from) !== bytesOf(to) && !means(to, 'void') && from.kind !== 'opaque' && to.kind !== 'opaque')
      return -Infinity;
    return (given.kind === 'object') === (wanted.kind === 'object') ? 2 : 1;
  }
  if (given.kind === 'scalar' && wanted.kind === 'scalar')
    return given === wanted ? 2 : given.bytes === wanted.bytes ? 1 : 0;
  return given.kind === wanted.kind ? 2 : from && wanted.kind === 'scalar' ? -4 : -1;
}

function scoreOf(cx: LoweringContext, routine: Routine, args: readonly Term[]): number {
  const { parameters } = routine.callSignature;
  if (parameters.length < args.length && !routine.isVariadic) return -Infinity;
  const score = args.reduce((sum, { type }, at) => sum + suitability(type, parameters[at]?.type ?? OPAQUE), 0);
  const omitted = parameters.slice(args.length).filter((parameter) => !parameter.default).length;
  if (omitted === 0) return score;
  // Defaults may be in a header that cannot be seen, but so may another overload.
  const caller = cx.frame.definition?.site;
  const isItself = routine.file === cx.file && routine.unit.start === caller?.start;
  return isItself || routine.prototype || !routine.body ? -Infinity : score - 100 * omitted;
}

/** The one function that a call can mean. */
export function chooseOverload(
  cx: LoweringContext,
  routines: readonly Routine[],
  args: readonly Term[],
): Routine | undefined {
  const { sketch, outline } = cx.file;
  const build = routines.length > 1 ? sketch.buildFor(cx.frame.definition?.site.start ?? 0) : undefined;
  const compiled = routines.filter(
    ({ file, body }) => !build || !body || file !== cx.file || build.compiles(outline.directives.armAt(body.start)),
  );
  if (!cx.file.isCpp) return compiled[0];
  const [best, second] = compiled
    .map((routine) => ({ routine, score: scoreOf(cx, routine, args) }))
    .sort((a, b) => b.score - a.score);
  return best && best.score > (second?.score ?? -Infinity) ? best.routine : undefined;
}
