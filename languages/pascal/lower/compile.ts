/** Parses one build of a file, and finds the routines in it that can reach the registry. */
import type { Source } from '../../../analysis/form/program.js';
import { wrapperNames, type Settings } from '../../../analysis/settings.js';
import { projectOf } from '../../../project/project.js';
import { Nesting, overlaps, type Range } from '../../shared/parsing.js';
import { reachingUnits } from '../../shared/reach.js';
import { meaningOf } from '../declarations.js';
import { findNative } from './natives.js';
import { PascalScope } from './scope.js';
import { selectBuild, type Arm, type Build, type Choices } from '../syntax/conditionals.js';
import { parseUnit } from '../syntax/declarations.js';
import type { Token } from '../syntax/tokens.js';
import { routinesIn, type Declarations, type Routine, type TypeName } from '../syntax/tree.js';
import { REGISTRY_CLASSES } from './types.js';

const REGISTRY_METHODS = ['openkey', 'openkeyreadonly', 'deletekey', 'deletevalue', 'getkeyinfo', 'getdatainfo'];

const LONGEST_OPENER = 1000;

const STATUS_TYPES = /^(longint|long|lstatus|hresult)$/;

const FREE_PASCAL_UNITS = /^(lcltype|lclintf|lclproc|lresources|lazutf8|lazfileutils|fileutil|jwawindows)$/;
const UNICODE_MODE = /^(mode\s+delphiunicode|modeswitch\s+unicodestrings)/;
/** Calls that compile only where `Char` is one byte. */
const NARROW_CALL =
  /\bReg(?:Open|Create|Query|Set|Enum|Delete)(?:Key|Value)(?:Ex)?(?:A\s*\([^,;]*,\s*PChar|\s*\([^,;]*,\s*PAnsiChar)\b/i;

export interface Compiled {
  readonly scope: PascalScope;
  /** Those at the top level that can reach the registry. */
  readonly routines: readonly Routine[];
  /** The arms left out that may matter. */
  readonly skipped: readonly Arm[];
  readonly namesRegistry: (range: Range) => boolean;
}

export function compile(source: Source, settings: Settings, tokens: readonly Token[], choices: Choices): Compiled {
  const [build, width, isFreePascal] = selectDialect(source, settings, tokens, choices);
  const { declarations, blocks } = parseUnit(build.tokens);
  const classes = registryClassesIn(declarations);
  const namesRegistry = seedTest(tokens, classes, settings);
  const topLevel = [...blocks, ...routinesIn(declarations)];
  const units = topLevel
    .flatMap(withNested)
    .filter((routine) => routine.body ?? routine.external)
    .map((routine) => ({ routine, text: source.text.slice(routine.start, routine.end) }))
    .map(({ routine, text }) => ({
      routine,
      names: involvesCallers(routine, classes, namesRegistry(routine)) || leavesKeyOpen(text) ? [routine.name] : [],
      text,
    }));
  const reached = reachingUnits(
    units,
    ({ routine }) => (routine.external ? Boolean(findNative(routine.external)) : namesRegistry(routine)),
    (name) => name.toLowerCase(),
  );
  const reaching = new Set([...reached].map(({ routine }) => routine));
  const mayBeFreePascal = isFreePascal || projectOf(source.path).files(['lpi', 'lpk', 'lpr']).length > 0;
  const spellings = spellingsIn(tokens, source.text);
  const scope = new PascalScope(
    {
      source,
      settings,
      width,
      mayBeFreePascal,
      declarations,
      reaching,
      spellings,
      definitions: new Map(),
      nesting: new Nesting(),
    },
    undefined,
    (name, root) => meaningOf(name, declarations.get(name) ?? [], root),
  );
  const routines = topLevel.filter((routine) => routine.body && reaching.has(routine));
  const skipped = build.skipped.filter((arm) => namesRegistry(arm) || routines.some(overlaps(arm)));
  return { scope, routines, skipped, namesRegistry };
}

/** `Char` is wide, as in Delphi since 2009, unless the settings or the file say otherwise. */
function selectDialect(
  source: Source,
  { tchar }: Settings,
  tokens: readonly Token[],
  choices: Choices,
): [Build, 1 | 2, boolean] {
  const delphi = selectBuild(tokens, choices, new Map([['unicode', true]]));
  const isFreePascal =
    choices.get('fpc') === true ||
    /\.(pp|lpr)$/i.test(source.path) ||
    delphi.directives.some((directive) => /^mode\s/.test(directive)) ||
    delphi.tokens.some(({ text }) => FREE_PASCAL_UNITS.test(text));
  const looksNarrow = isFreePascal
    ? !delphi.directives.some((directive) => UNICODE_MODE.test(directive))
    : NARROW_CALL.test(source.text);
  const isNarrow = tchar ? tchar === 'narrow' : looksNarrow;
  if (!isFreePascal && !isNarrow) return [delphi, 2, false];
  const given = new Map(Object.entries({ unicode: !isNarrow, ...(isFreePascal && { fpc: true }) }));
  return [selectBuild(tokens, choices, given), isNarrow ? 1 : 2, isFreePascal];
}

/** Whether a key, a status or an output can pass between a routine and its callers. If not, they need no check. */
function involvesCallers(routine: Routine, classes: ReadonlySet<string>, callsRegistry: boolean): boolean {
  const { parameters = [], returns, external, isConstructor } = routine;
  const nameOf = (type: TypeName | undefined): string => (type?.kind === 'named' ? type.name : '');
  const isKey = (type: TypeName | undefined): boolean => /hkey|handle/.test(nameOf(type)) || classes.has(nameOf(type));
  const outputs = parameters.filter(({ mode }) => mode === 'var');
  if (isConstructor) return false;
  if (external || isKey(returns) || outputs.some(({ type }) => isKey(type))) return true;
  const takesKey = parameters.some(({ type }) => isKey(type));
  return (
    callsRegistry && returns !== undefined && (takesKey || outputs.length > 0 || STATUS_TYPES.test(nameOf(returns)))
  );
}

/** Whether a routine opens a TRegistry's key for its callers to use. */
function leavesKeyOpen(text: string): boolean {
  return (
    text.length <= LONGEST_OPENER &&
    /\bOpenKey/i.test(text) &&
    !/\b(Free|FreeAndNil|Read[A-Z]\w+|Write[A-Z]\w+)\b/i.test(text)
  );
}

function registryClassesIn(declarations: Declarations): Set<string> {
  const classes = new Set(REGISTRY_CLASSES);
  for (const [name, [declaration]] of declarations) {
    const type = declaration?.kind === 'type' ? declaration.type : undefined;
    const base = type?.kind === 'class' ? type.parent : type?.kind === 'named' ? type.name : undefined;
    if (base && classes.has(base)) classes.add(name);
  }
  return classes;
}

/** Tells whether a range names a registry function, class or method. */
function seedTest(
  tokens: readonly Token[],
  classes: ReadonlySet<string>,
  settings: Settings,
): (range: Range) => boolean {
  const names = new Set([...classes, ...REGISTRY_METHODS, ...wrapperNames(settings).map((name) => name.toLowerCase())]);
  const seeds = tokens.filter(({ kind, text }) => kind === 'name' && (names.has(text) || findNative(text)));
  return ({ start, end }) => {
    let [low, high] = [0, seeds.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((seeds[middle]?.start ?? Infinity) < start) low = middle + 1;
      else high = middle;
    }
    return (seeds[low]?.start ?? Infinity) < end;
  };
}

function spellingsIn(tokens: readonly Token[], text: string): Map<string, string> {
  const spellings = new Map<string, string>();
  tokens.forEach(({ kind, text: name, start, end }, index) => {
    const next = tokens[index + 1]?.text;
    if (kind === 'name' && (next === ':' || next === ':=' || next === ',') && !spellings.has(name)) {
      spellings.set(name, text.slice(start, end));
    }
  });
  return spellings;
}

export function withNested(routine: Routine): Routine[] {
  return [routine, ...routinesIn(routine.locals).flatMap(withNested)];
}
