/** Parses one build of a file, and gives its names their meaning: its own, and those of the units that it uses. */
import { textOf } from '../../analysis/form/sites.js';
import { wrapperNames, type Settings } from '../../analysis/settings.js';
import { WINDOWS_CONSTANTS } from '../../win32/constants.js';
import { remember } from '../shared/maps.js';
import { Nesting, overlaps, type Range } from '../shared/parsing.js';
import { meaningOf } from './declarations.js';
import { selectDialect } from './dialect.js';
import { ExpandedFile, findUnit, type TokenFile } from './imports.js';
import { FUNCTIONS } from './library/runtime.js';
import { PascalScope, type Compilation, type Meaning } from './lower/scope.js';
import { builtInType } from './lower/types.js';
import { mentionsRegistry, Reach, WRAPPERS } from './reach.js';
import type { Arm, Choices } from './syntax/conditionals.js';
import { parseUnit } from './syntax/declarations.js';
import { tokensIn, type Token } from './syntax/tokens.js';
import { routinesIn, type Routine } from './syntax/tree.js';

export interface Compiled {
  readonly scope: PascalScope;
  /** The tokens that this build compiles. */
  readonly tokens: readonly Token[];
  /** The names that its interface declares. */
  readonly exported: ReadonlySet<string>;
  /** Those at the top level of the file itself that can reach the registry. */
  readonly routines: readonly Routine[];
  /** The arms left out that may matter. */
  readonly skipped: readonly Arm[];
  readonly namesRegistry: (range: Range) => boolean;
}

/** What the files that take part in one lint have in common. */
export interface Workspace {
  readonly settings: Settings;
  /** The first build of each unit that has been needed, by its path. */
  readonly units: Map<string, Compiled>;
}

export function compile(file: ExpandedFile, workspace: Workspace, choices: Choices): Compiled {
  const { settings } = workspace;
  const { build, ...dialect } = selectDialect(file, settings, choices);
  const parsed = parseUnit(build.tokens);
  const { declarations, blocks, exported, uses } = parsed;
  const inOrder = file.tokens.toSorted((a, b) => a.start - b.start);
  const reach = new Reach(parsed, inOrder, WRAPPERS.around(file.source.path), wrapperNames(settings));
  const unit: Compilation = {
    file,
    settings,
    ...dialect,
    declarations,
    uses,
    roles: reach.roles,
    spellings: spellingsIn(file),
    definitions: new Map(),
    namesakes: [],
    nesting: new Nesting(),
  };
  const imported = importer(unit, workspace);
  const scope = new PascalScope(unit, undefined, (name, root) => {
    return meaningOf(name, declarations.get(name) ?? [], root) ?? (declarations.has(name) ? undefined : imported(name));
  });
  const namesRegistry = (range: Range) => reach.isNamedIn(tokensIn(inOrder, range));
  const routines = [...blocks, ...routinesIn(declarations)].filter(
    (routine) => routine.body && reach.roles.has(routine) && file.holds(routine),
  );
  const skipped = build.skipped.filter(
    (arm) => file.holds(arm) && (namesRegistry(arm) || routines.some(overlaps(arm))),
  );
  return { scope, tokens: build.tokens, exported, routines, skipped, namesRegistry };
}

/** A unit hides those that are named before it. Of one that has nothing to do with the registry only constants count. */
function importer({ file, uses, width }: Compilation, workspace: Workspace) {
  let used: TokenFile[] | undefined;
  return (name: string): Meaning | undefined => {
    if (FUNCTIONS.has(name) || WINDOWS_CONSTANTS.has(name.toUpperCase()) || builtInType(name, width)) return undefined;
    used ??= uses.toReversed().flatMap((unit) => findUnit(unit, file.source) ?? []);
    for (const other of used) {
      const { source } = other;
      const isWrapper =
        other.mayExport(name) && (mentionsRegistry(source.text) || WRAPPERS.around(source.path).has(name));
      if (!isWrapper && !other.mayDeclareConstant(name)) continue;
      const { scope, exported } = remember(workspace.units, source.path, () =>
        compile(new ExpandedFile(other), workspace, new Map()),
      );
      const isUsable = isWrapper || scope.unit.declarations.get(name)?.[0]?.kind === 'constant';
      if (exported.has(name)) return isUsable ? scope.lookup(name) : undefined;
    }
    return undefined;
  };
}

function spellingsIn(file: ExpandedFile): Map<string, string> {
  const spellings = new Map<string, string>();
  file.tokens.forEach((token, index) => {
    const next = file.tokens[index + 1]?.text;
    if (token.kind === 'name' && (next === ':' || next === ':=' || next === ',') && !spellings.has(token.text))
      spellings.set(token.text, textOf(file.siteOf(token)));
  });
  return spellings;
}
