/** Chooses among the definitions that headers give a macro, without knowing the order or the flags of the build. */
import type { Definition } from '../syntax/directives.js';
import { withoutNoise } from '../syntax/noise.js';
import type { Sketch } from '../syntax/sketch.js';
import { spell, tokenize } from '../syntax/tokens.js';

/** A definition after an `#undef` of its name beats a plain one, which beats one under `#ifndef` of its name. */
function rankOf(definition: Definition, before: Definition | undefined): number {
  if (before?.removes) return 2;
  const condition = spell(definition.arm?.condition ?? []).replace(/[() ]/g, '');
  return condition === `!defined${definition.name}` ? 0 : 1;
}

/** The definitions that may be in force at the end of a header. */
function leftBy(sketch: Sketch, name: string): { definition: Definition; rank: number }[] {
  const all = sketch.outline.directives.definitions.get(name)?.filter(({ arm }) => sketch.isPossible(arm)) ?? [];
  return all.flatMap((definition, at) => {
    const isReplaced = all.slice(at + 1).some(({ arm }) => arm === definition.arm || !arm);
    return definition.removes || isReplaced ? [] : { definition, rank: rankOf(definition, all[at - 1]) };
  });
}

/** Attributes are left out, so that `dllexport`, `dllimport` and nothing at all count as the same. */
function meaningOf(definition: Definition): string {
  return spell(withoutNoise(tokenize(definition.text, definition)));
}

/** Nothing if the headers disagree, as where a macro differs between debug and release builds. */
export function includedMacro(headers: readonly Sketch[], name: string): Definition | undefined {
  const found = headers.flatMap((sketch) =>
    sketch.outline.directives.definitions.has(name) ? leftBy(sketch, name) : [],
  );
  const best = Math.max(...found.map(({ rank }) => rank));
  const chosen = found.filter(({ rank }) => rank === best).map(({ definition }) => definition);
  return chosen.length > 1 && new Set(chosen.map(meaningOf)).size > 1 ? undefined : chosen[0];
}
