/** Turns a file into a module, with entry points from as many builds as it takes to see all its registry code. */
import type { Library } from '../../../analysis/machine.js';
import type { FunctionDefinition, Module, Source } from '../../../analysis/form/program.js';
import type { Settings } from '../../../analysis/settings.js';
import { REGISTRY_CONSTANTS } from '../../../win32/constants.js';
import { evaluate, synthetic } from '../../shared/build.js';
import { overlaps } from '../../shared/parsing.js';
import { hasArgumentsOf } from '../../shared/tokens.js';
import { compile, type Compiled, type Workspace } from '../compile.js';
import { ExpandedFile, TokenFile } from '../imports.js';
import { findNative } from '../library/natives.js';
import { lowerTerm } from './expressions.js';
import { declareImport } from './natives.js';
import { defineRoutine, signatureOf } from './routines.js';
import type { PascalScope } from './scope.js';
import { choicesFor } from '../syntax/conditionals.js';
import type { Token } from '../syntax/tokens.js';
import { isRoutine, type Routine } from '../syntax/tree.js';

const MOST_BUILDS = 8;

/** Every name is resolved while lowering, where the types are known. */
const LIBRARY: Library = { external: () => undefined, method: () => undefined, trustsNames: false };

/** `routines` are those of the first build. */
export function lowerUnit(source: Source, settings: Settings): { module: Module; routines: readonly Routine[] } {
  const file = new ExpandedFile(new TokenFile(source));
  const workspace: Workspace = { settings, units: new Map() };
  const first = compile(file, workspace, new Map());
  workspace.units.set(source.path, first);
  const entries = [importsEntry(first.scope), ...entriesOf(first, first.routines)];
  const names = new Set(namedCallsIn(first));
  let arms = first.skipped;
  for (let builds = 1; arms.length > 0 && builds < MOST_BUILDS; builds++) {
    const { choices, entered } = choicesFor(arms);
    const build = compile(file, workspace, choices);
    const changed = build.routines.filter((routine) => [...entered].some(overlaps(routine)));
    entries.push(...entriesOf(build, changed));
    for (const name of namedCallsIn(build)) if ([...entered].some(overlaps(name))) names.add(name);
    arms = arms.filter((arm) => !entered.has(arm));
  }
  // A syntax error in one build only shows that its choices do not go together.
  const sound = new Set(entries.filter((entry) => !entry.lower().problem).map(({ site }) => site.start));
  const kept = entries.filter((entry) => !entry.lower().problem || !sound.has(entry.site.start));
  const problem = `it needs more than ${MOST_BUILDS} combinations of conditional symbols`;
  if (arms[0]) kept.push(synthetic('conditional code', first.scope.site(arms[0]), { problem }));
  const namedCalls = [...names].filter((name) => file.holds(name)).map((name) => file.siteOf(name));
  const module = { source, library: LIBRARY, entries: kept, namedCalls, constants: constantsOf(first.scope) };
  return { module, routines: first.routines };
}

function namedCallsIn({ tokens, scope }: Compiled): Token[] {
  return tokens.filter((token, at) => {
    const isOther = token.kind !== 'name' || scope.unit.namesakes.some(overlaps(token));
    const api = isOther ? undefined : findNative(token.text)?.api;
    const before = tokens[tokens[at - 1]?.text === '.' ? at - 3 : at - 1]?.text;
    return api && before !== 'function' && before !== 'procedure' && hasArgumentsOf(api, tokens, at + 1);
  });
}

function overloadsOf({ name, owner }: Routine, { unit: { declarations } }: PascalScope): Routine[] {
  const [type] = declarations.get(owner ?? '') ?? [];
  const members = type?.kind === 'type' && 'members' in type.type ? type.type.members : undefined;
  return ((owner ? members : declarations)?.get(name) ?? []).filter(isRoutine);
}

/** Nested and anonymous routines come to light as the code around them is lowered. */
function entriesOf({ scope, namesRegistry }: Compiled, routines: readonly Routine[]): FunctionDefinition[] {
  const entries = new Set(routines.map((routine) => defineRoutine(routine, scope, overloadsOf(routine, scope))));
  for (const entry of entries) entry.lower();
  for (const [routine, definition] of scope.unit.definitions) {
    if (!definition.parent || !entries.has(definition.parent) || !namesRegistry(routine)) continue;
    entries.add(definition);
    definition.lower();
  }
  return [...entries];
}

/** Checks the `external` declarations, whether or not the file calls them. */
function importsEntry(scope: PascalScope): FunctionDefinition {
  const imports = [...scope.unit.roles.keys()].flatMap(
    (routine) => declareImport({ routine, ...signatureOf(routine, overloadsOf(routine, scope)) }, scope) ?? [],
  );
  const { length } = scope.unit.file.source.text;
  return synthetic('the declarations', scope.site({ start: length, end: length }), {
    statements: imports.map(evaluate),
  });
}

function constantsOf(scope: PascalScope): Module['constants'] {
  return [...scope.unit.declarations].flatMap(([lower, [declaration]]) => {
    const name = lower.toUpperCase();
    if (declaration?.kind !== 'constant' || !declaration.value || !REGISTRY_CONSTANTS.has(name)) return [];
    return [{ name, site: scope.site(declaration.nameRange), value: lowerTerm(declaration.value, scope).value }];
  });
}
