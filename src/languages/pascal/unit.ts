/** Turns a file into a module: picks the builds to check, and in each the routines that can reach the registry. */
import type { Library } from '../../analysis/machine.js';
import type { FunctionDefinition, Module, Source, Statement } from '../../analysis/program.js';
import { wrapperNames, type Settings } from '../../analysis/settings.js';
import { REGISTRY_CONSTANTS } from '../../win32/constants.js';
import { evaluate } from '../shared/build.js';
import { Nesting, overlaps, type Range } from '../shared/parsing.js';
import { reachingUnits } from '../shared/reach.js';
import { lowerTerm } from './expressions.js';
import { meaningOf } from './names.js';
import { declareImport, findNative } from './natives.js';
import { defineRoutine, signatureOf } from './routines.js';
import { Scope } from './scope.js';
import { choicesFor, selectBuild, type Arm, type Choices } from './syntax/conditionals.js';
import { parseUnit } from './syntax/declarations.js';
import { tokenize, type Token } from './syntax/tokens.js';
import type { Declaration, Routine } from './syntax/tree.js';
import { REGISTRY_CLASSES } from './types.js';

const MOST_BUILDS = 8;
const REGISTRY_METHODS = ['openkey', 'openkeyreadonly', 'deletekey', 'deletevalue', 'getkeyinfo', 'getdatainfo'];

/** Every name is resolved while lowering, where the types are known. */
const LIBRARY: Library = { external: () => undefined, method: () => undefined, trustsNames: false };

const FREE_PASCAL_MODE = /^mode\s+(?!delphiunicode)/;
const FREE_PASCAL_UNITS = /^(lcltype|lclintf|lclproc|lresources|lazutf8|lazfileutils|fileutil|jwawindows)$/;
/** Calls that compile only where `Char` is one byte. */
const NARROW_CALL =
  /\bReg(?:Open|Create|Query|Set|Enum|Delete)(?:(?:Key|Value)(?:Ex)?A\s*\([^,;]*,\s*PChar|(?:Key|Value)(?:Ex)?\s*\([^,;]*,\s*PAnsiChar)\b/i;

interface Checked {
  readonly scope: Scope;
  readonly routines: readonly Routine[];
  readonly skipped: readonly Arm[];
}

export function lowerUnit(source: Source, settings: Settings): Module {
  const tokens = tokenize(source.text);
  const seeds = new Set([
    ...REGISTRY_CLASSES,
    ...REGISTRY_METHODS,
    ...wrapperNames(settings).map((name) => name.toLowerCase()),
  ]);
  const seedsAt = tokens.filter(({ kind, text }) => kind === 'name' && (seeds.has(text) || findNative(text)));
  const compile = (choices: Choices): Checked => compileBuild(source, settings, tokens, choices, seedsAt);

  const first = compile(new Map());
  const entries = [
    ...declarationsEntry(first.scope),
    ...first.routines.map((routine) => entryOf(routine, first.scope)),
  ];
  let arms = first.skipped.filter((arm) => first.routines.some(overlaps(arm)) || seedsAt.some(overlaps(arm)));
  for (let builds = 1; arms.length > 0 && builds < MOST_BUILDS; builds++) {
    const { choices, entered } = choicesFor(arms);
    const { routines, scope } = compile(choices);
    entries.push(
      ...routines.filter((routine) => entered.some(overlaps(routine))).map((routine) => entryOf(routine, scope)),
    );
    arms = arms.filter((arm) => !entered.includes(arm));
  }
  const problem = `it has more than ${MOST_BUILDS} combinations of conditional code`;
  for (const arm of arms.slice(0, 1)) entries.push(synthetic('conditional code', first.scope, arm, [], problem));
  return { source, library: LIBRARY, entries, constants: constantsOf(first.scope) };
}

function compileBuild(
  source: Source,
  settings: Settings,
  all: readonly Token[],
  choices: Choices,
  seeds: readonly Token[],
): Checked {
  const select = (given: Record<string, boolean>) => selectBuild(all, choices, new Map(Object.entries(given)));
  let build = select({ unicode: true });
  const isFreePascal =
    /\.(pp|lpr)$/i.test(source.path) ||
    build.directives.some((directive) => FREE_PASCAL_MODE.test(directive)) ||
    build.tokens.some(({ text }) => FREE_PASCAL_UNITS.test(text));
  const isNarrow = settings.tchar
    ? settings.tchar === 'narrow'
    : isFreePascal
      ? !build.directives.some((directive) => /^(mode\s+delphiunicode|modeswitch\s+unicodestrings)/.test(directive))
      : choices.get('fpc') === true || NARROW_CALL.test(source.text);
  if (isFreePascal || isNarrow) build = select({ unicode: !isNarrow, ...(isFreePascal && { fpc: true }) });

  const { declarations, blocks } = parseUnit(build.tokens);
  const own = [...blocks, ...[...declarations.values()].flat().filter(isRoutine)];
  const units = own
    .flatMap(withNested)
    .map((routine) => ({ routine, names: [routine.name], text: source.text.slice(routine.start, routine.end) }));
  const isSeed = ({ routine }: { routine: Routine }): boolean =>
    routine.external ? Boolean(findNative(routine.external)) : seeds.some(overlaps(routine));
  const reaching = new Set(
    [
      ...reachingUnits(
        units.filter(({ routine }) => routine.body ?? routine.external),
        isSeed,
        (name) => name.toLowerCase(),
      ),
    ].map(({ routine }) => routine),
  );
  const scope = new Scope(
    {
      source,
      settings,
      width: isNarrow ? 1 : 2,
      declarations,
      reaching,
      definitions: new Map(),
      nesting: new Nesting(),
    },
    undefined,
    (name, root) => meaningOf(name, declarations.get(name) ?? [], root),
  );
  return { scope, routines: own.filter((routine) => routine.body && reaching.has(routine)), skipped: build.skipped };
}

const isRoutine = (declaration: Declaration): declaration is Routine => declaration.kind === 'routine';

function withNested(routine: Routine): Routine[] {
  return [routine, ...[...routine.locals.values()].flat().filter(isRoutine).flatMap(withNested)];
}

function overloadsOf({ name, owner }: Routine, scope: Scope): Routine[] {
  const { declarations } = scope.unit;
  const [type] = declarations.get(owner ?? '') ?? [];
  const members = type?.kind === 'type' && 'members' in type.type ? type.type.members : undefined;
  return ((owner ? members : declarations)?.get(name) ?? []).filter(isRoutine);
}

const entryOf = (routine: Routine, scope: Scope): FunctionDefinition =>
  defineRoutine(routine, scope, overloadsOf(routine, scope));

function synthetic(
  name: string,
  scope: Scope,
  range: Range,
  statements: Statement[],
  problem?: string,
): FunctionDefinition {
  return {
    name,
    site: scope.site(range),
    reachesRegistry: true,
    lower: () => ({ parameters: [], statements, problem }),
  };
}

/** Checks the `external` declarations, whether or not the file calls them. */
function declarationsEntry(scope: Scope): FunctionDefinition[] {
  const imports = [...scope.unit.reaching].flatMap(
    (routine) => declareImport({ routine, ...signatureOf(routine, overloadsOf(routine, scope)) }, scope) ?? [],
  );
  return imports.length > 0 ? [synthetic('the declarations', scope, { start: 0, end: 0 }, imports.map(evaluate))] : [];
}

function constantsOf(scope: Scope): Module['constants'] {
  return [...scope.unit.declarations].flatMap(([lower, [declaration]]) => {
    const name = lower.toUpperCase();
    if (declaration?.kind !== 'constant' || !declaration.value || !REGISTRY_CONSTANTS.has(name)) return [];
    return [{ name, site: scope.site(declaration.nameRange), value: lowerTerm(declaration.value, scope).value }];
  });
}
