/** Tells which files and functions can reach the registry, by themselves or through the project's wrappers. */
import { LimitReached } from '../../analysis/limits.js';
import { wrapperNames, type Settings } from '../../analysis/settings.js';
import type { Role } from '../../project/call-graph.js';
import type { Project } from '../../project/project.js';
import { Wrappers } from '../../project/wrappers.js';
import { mentionsNativeName } from '../../win32/functions.js';
import { namesOwnWrapper } from '../shared/reach.js';
import { sketchOf } from './imports/sketches.js';
import { isStandardName } from './library/names.js';
import type { RecordType } from './records.js';
import type { SourceFile } from './symbols.js';
import { C_SOURCES, CPP_SOURCES, HEADERS, isCSource, isHeader } from './syntax/extensions.js';
import { BORROWS, type CodeUnit } from './syntax/function-scan.js';
import type { Unit } from './syntax/outline.js';
import { MANAGED_KEY } from './syntax/platform.js';
import type { Sketch } from './syntax/sketch.js';
import { graphOf } from './syntax/units.js';
import { elementOf } from './types.js';

const KEY_HOLDER = /\bCRegKey\b|_hkey\b|\bwil::reg\b/;

function mentionsRegistry(text: string): boolean {
  return mentionsNativeName(text) || KEY_HOLDER.test(text) || MANAGED_KEY.test(text);
}

/** A file that cannot be read offers no helper to others. Its own lint reports it. */
function unitsAround(path: string, helpers: ReadonlyMap<string, number>): readonly CodeUnit[] {
  try {
    const sketch = sketchOf(path, { isCpp: !isCSource(path), tchar: 2 });
    const units = sketch ? graphOf(sketch, helpers).units : [];
    return units.filter(({ names }) => !names.some((name) => isStandardName(name.replace(BORROWS, ''))));
  } catch (error) {
    if (error instanceof LimitReached) return [];
    throw error;
  }
}

/** Classes and methods have common names, such as `Key` and `open`, so one counts only where it is written as a call. */
function mayUse(name: string, text: string): boolean {
  const [, owner, member] = /^(\w+)::(\w+)/.exec(name) ?? [];
  if (owner === undefined || member === undefined) return true;
  const use =
    owner === member
      ? String.raw`\bnew\s+(?:\w+::)*${owner}\b|\b${owner}\s+\w+\s*[({;]`
      : String.raw`(?:\.|->|::)\s*${member}\s*\(`;
  // The class's own methods need no object to name its members.
  return new RegExp(String.raw`${use}|\b${owner}::~?\w+\s*\([^;(){}]*\)[\w\s]*[{:]`).test(text);
}

const wrappers = new Wrappers({
  extensions: [...C_SOURCES, ...CPP_SOURCES, ...HEADERS],
  mentionsRegistry,
  unitsAround,
  mayUse,
});

export function sourcesHolding(name: string, project: Project): string[] {
  return wrappers.words.filesWith(project, name).filter((path) => !isHeader(path));
}

export function projectHelpers(path: string): ReadonlyMap<string, number> {
  return wrappers.around(path);
}

export function mayReachRegistry(text: string, settings: Settings, path: string): boolean {
  return mentionsRegistry(text) || namesOwnWrapper(text, settings) || wrappers.areNamedIn({ path, text });
}

/** The class of `.variable`, or the class of that name. */
function classOf(owner: string, within: Unit, file: SourceFile): RecordType | undefined {
  if (!owner.startsWith('.')) return file.recordNamed(owner);
  const declared = file.routineAt(within).record?.member(owner.slice(1)) ?? file.global(owner.slice(1));
  const type =
    declared?.type.kind === 'reference' ? declared.type.of : declared && (elementOf(declared.type) ?? declared.type);
  return type?.kind === 'record' ? type.record : undefined;
}

/**
 * In the linted file, the headers tell the classes of fields and globals, and their bases. A key may lie in one of
 * those too, so any caller there may have one to lend.
 */
function withHeaders(unit: CodeUnit, helperWords: ReadonlySet<string>, file: SourceFile): CodeUnit {
  const inherited = unit.uses.flatMap((use) => {
    const [owner = '', member] = use.split('::');
    const isHelper = member !== undefined && helperWords.has(member.replace(BORROWS, ''));
    const record = isHelper && unit.function ? classOf(owner, unit.function, file) : undefined;
    return record?.lineage.map(({ name }) => `${name}::${member ?? ''}`) ?? [];
  });
  return {
    ...unit,
    names: unit.names.flatMap((name) => [name, name.replace(BORROWS, '')]),
    uses: [...unit.uses, ...inherited],
  };
}

function findRoles(file: SourceFile): Map<Unit, Role> {
  const { sketch, program, settings } = file;
  const outside = new Map([...program.helpers, ...wrapperNames(settings).map((name) => [name, 0] as const)]);
  const graph = graphOf(sketch, outside, (units, words) =>
    file === program.linted ? units.map((unit) => withHeaders(unit, words, file)) : units,
  );
  const roles = new Map<Unit, Role>();
  for (const [{ function: unit }, role] of graph.roles) if (unit && roles.get(unit) !== 'helper') roles.set(unit, role);
  return roles;
}

const known = new WeakMap<
  Sketch,
  { helpers: object; settings: Settings; isLinted: boolean; roles: ReadonlyMap<Unit, Role> }
>();

/** The functions of a file that reach the registry. */
export function rolesIn(file: SourceFile): ReadonlyMap<Unit, Role> {
  const { helpers, settings } = file.program;
  const isLinted = file === file.program.linted;
  let last = known.get(file.sketch);
  if (last?.helpers !== helpers || last.settings !== settings || last.isLinted !== isLinted) {
    // Looking up a field may lower an initializer, which may name a function and so ask again.
    known.set(file.sketch, (last = { helpers, settings, isLinted, roles: new Map() }));
    try {
      last.roles = findRoles(file);
    } catch (error) {
      known.delete(file.sketch);
      throw error;
    }
  }
  return last.roles;
}
