/** Chooses what to analyse: the functions that reach the registry, in enough builds to cover their `#if` arms. */
import type { FunctionDefinition } from '../../analysis/form/program.js';
import { wrapperNames } from '../../analysis/settings.js';
import { lifetimeOf } from './lower/lifetime.js';
import type { Routine, Variant } from './routine.js';
import type { SourceFile } from './symbols.js';
import type { Unit } from './syntax/outline.js';
import { spellingsIn } from './syntax/tokens.js';
import { BORROWS, namesRegistry } from './syntax/function-scan.js';

const MOST_BUILDS = 8;

/** Whether some words name the registry's API, or a wrapper from the settings or from another file. */
export function callsRegistry(words: readonly string[], { sketch, settings, program }: SourceFile): boolean {
  const configured = wrapperNames(settings);
  return words.some(
    (word) =>
      namesRegistry(word, sketch) ||
      configured.includes(word) ||
      program.helpers.has(word) ||
      program.helpers.has(word + BORROWS),
  );
}

export function entriesOf(file: SourceFile, functions: readonly Unit[]): FunctionDefinition[] {
  return functions.flatMap((unit) => variantsOf(file.routineAt(unit)));
}

function variantsOf(routine: Routine): FunctionDefinition[] {
  const { file, definition, body = routine.unit } = routine;
  const { sketch } = file;
  const lines = sketch.outline.directives.within(body);
  const arms = new Set(lines.flatMap(({ arm }) => (arm && arm.start > body.start ? arm : [])));
  const first = routine.firstBuild();
  if (arms.size > 0) first.tokensOf(body);

  const variants: Variant[] = [definition];
  let left = [...arms].filter(
    (arm) =>
      !first.compiles(arm) &&
      callsRegistry(spellingsIn(file.text, arm), file) &&
      sketch.buildFor(body.start).prefer(arm),
  );
  while (left.length > 0 && variants.length < MOST_BUILDS) {
    const build = sketch.buildFor(body.start);
    left = left.filter((arm) => !build.prefer(arm));
    variants.push(routine.define(build));
  }

  // Conditions that the file does not relate may exclude each other, so a build that does not parse may not exist.
  const sound = variants.filter((variant) => variant.lower().problem === undefined);
  const entries =
    sound.length > 0
      ? [...sound.flatMap((variant) => [variant, ...variant.lambdas]), ...lifetimeOf(routine)]
      : [definition];
  if (left.length === 0) return entries;
  const problem = `its #if arms need more than ${String(MOST_BUILDS)} builds`;
  return [...entries, { ...definition, lower: () => ({ parameters: [], statements: [], problem }) }];
}
