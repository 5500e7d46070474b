/** Tells which files and functions can reach the registry, by themselves or through the project's wrappers. */
import type { Source } from '../../analysis/form/program.js';
import { LimitReached } from '../../analysis/limits.js';
import { wrapperNames, type Settings } from '../../analysis/settings.js';
import { reachOf, type Role } from '../../project/call-graph.js';
import { Wrappers } from '../../project/wrappers.js';
import { mentionsNativeName } from '../../win32/functions.js';
import { namesOwnWrapper } from '../shared/reach.js';
import { C_SOURCES, CPP_SOURCES, HEADERS, isCSource, isHeader, sketchOf } from './imports/sketches.js';
import type { SourceFile } from './symbols.js';
import type { Unit } from './syntax/outline.js';
import type { Sketch } from './syntax/sketch.js';
import { unitsOf, type ClassesOf, type CodeUnit } from './syntax/units.js';
import { elementOf } from './types.js';

const KEY_HOLDER = /\bCRegKey\b|_hkey\b|\bwil::reg\b|\bRegistry(?:Key\s*\^|\s*::\s*(?:Current|Local|Classes|Users))/;

function mentionsRegistry(text: string): boolean {
  return mentionsNativeName(text) || KEY_HOLDER.test(text);
}

/** A file that cannot be read offers no helper to others. Its own lint reports it. */
function exportedUnits({ path }: Source): CodeUnit[] {
  try {
    const sketch = sketchOf(path, { isCpp: !isCSource(path), tchar: 2 });
    return sketch ? unitsOf(sketch, isHeader(path)) : [];
  } catch (error) {
    if (error instanceof LimitReached) return [];
    throw error;
  }
}

const wrappers = new Wrappers({
  extensions: [...C_SOURCES, ...CPP_SOURCES, ...HEADERS],
  mentionsRegistry,
  unitsOf: exportedUnits,
});

export function projectHelpers(path: string): ReadonlyMap<string, number> {
  return wrappers.around(path);
}

export function mayReachRegistry(text: string, settings: Settings, path: string): boolean {
  return mentionsRegistry(text) || namesOwnWrapper(text, settings) || wrappers.areNamedIn({ path, text });
}

/** With the headers at hand, fields, globals and base classes are known too. */
function classesIn(file: SourceFile): ClassesOf {
  return (className, variable, within) => {
    const declared =
      className === undefined ? (file.routineAt(within).record?.member(variable) ?? file.global(variable)) : undefined;
    const type =
      declared && (declared.type.kind === 'reference' ? declared.type.of : (elementOf(declared.type) ?? declared.type));
    const record =
      type?.kind === 'record' ? type.record : className === undefined ? undefined : file.recordNamed(className);
    return record?.lineage.map(({ name }) => name) ?? (className === undefined ? [] : [className]);
  };
}

function findRoles(file: SourceFile): Map<Unit, Role> {
  const { sketch, program, settings, source } = file;
  const roles = new Map<Unit, Role>();
  if (!mayReachRegistry(source.text, settings, program.linted.source.path)) return roles;
  const units = unitsOf(sketch, isHeader(source.path), file === program.linted ? classesIn(file) : undefined);
  const outside = new Map(program.helpers);
  for (const { names, function: defined } of units) for (const name of defined ? names : []) outside.delete(name);
  for (const name of wrapperNames(settings)) outside.set(name, 0);
  for (const [{ function: unit }, role] of reachOf(units, outside).roles) {
    if (unit && roles.get(unit) !== 'helper') roles.set(unit, role);
  }
  return roles;
}

const known = new WeakMap<Sketch, { helpers: object; settings: Settings; roles: ReadonlyMap<Unit, Role> }>();

/** The functions of a file that reach the registry. */
export function rolesIn(file: SourceFile): ReadonlyMap<Unit, Role> {
  const { helpers, settings } = file.program;
  let last = known.get(file.sketch);
  if (last?.helpers !== helpers || last.settings !== settings) {
    // Looking up a field may lower an initializer, which may name a function and so ask again.
    known.set(file.sketch, (last = { helpers, settings, roles: new Map() }));
    try {
      last.roles = findRoles(file);
    } catch (error) {
      known.delete(file.sketch);
      throw error;
    }
  }
  return last.roles;
}
