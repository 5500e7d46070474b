/** Finds the modules of the project that a file imports, as Python would with the project on its path. */
import path from 'node:path';
import { projectOf, type Project } from '../../project/project.js';
import { remember } from '../shared/maps.js';

/** These are modelled, so a file of the same name must not stand in for one. */
const MODELLED =
  /^(_?winreg|ctypes|win32\w*|os|sys|struct|logging|warnings|contextlib|itertools|importlib|typing|time)$/;
const CTYPES = ['ctypes', 'ctypes.wintypes'];

const modules = new WeakMap<Project, Map<string, string | undefined>>();

function moduleIn(folder: string, steps: readonly string[], project: Project): string | undefined {
  const base = path.join(folder, ...steps);
  return [path.join(base, '__init__.py'), ...(steps.length > 0 ? [`${base}.py`] : [])].find((file) =>
    project.stampOf(file),
  );
}

function findAbsolute(steps: readonly string[], importer: string, project: Project): string | undefined {
  if (MODELLED.test(steps[0] ?? '')) return undefined;
  const isPackage = (folder: string): boolean => moduleIn(folder, [], project) !== undefined;
  for (let folder = path.dirname(importer); folder.startsWith(project.root); folder = path.dirname(folder)) {
    // A module's own folder is on the path when it runs as a script. A package's folder above it never is.
    const isOnPath = folder === path.dirname(importer) || !isPackage(folder);
    const found = isOnPath ? moduleIn(folder, steps, project) : undefined;
    if (found) return found;
    if (folder === path.dirname(folder)) break;
  }
  const tops = project.filesEndingWith(`${steps[0] ?? ''}/__init__.py`).map((file) => path.resolve(file, '../..'));
  const [only, ...others] = tops.filter((folder) => !isPackage(folder));
  return only === undefined || others.length > 0 ? undefined : moduleIn(only, steps, project);
}

/** The file of a module such as `..native.keys`. */
export function findModule(name: string, importer: string): string | undefined {
  const from = path.resolve(importer);
  const project = projectOf(from);
  const found = modules.get(project) ?? new Map<string, string | undefined>();
  modules.set(project, found);
  const file = remember(found, `${name} ${path.dirname(from)}`, () => {
    const dots = name.length - name.replace(/^\.+/, '').length;
    const steps = name.split('.').filter(Boolean);
    return dots > 0
      ? moduleIn(path.resolve(from, '../'.repeat(dots)), steps, project)
      : findAbsolute(steps, from, project);
  });
  // A module that imports its own name means another of that name.
  return file === from && !name.startsWith('.') ? undefined : file;
}

/** Each way to read a dotted path as a module and the names within it, the longest module first. */
export function readingsOf(dotted: string): { module: string; names: string[] }[] {
  const dots = /^\.*/.exec(dotted)?.[0] ?? '';
  const steps = dotted.split('.').filter(Boolean);
  return Array.from({ length: steps.length + Number(dots !== '') }, (_, cut) => ({
    module: dots + steps.slice(0, steps.length - cut).join('.'),
    names: steps.slice(steps.length - cut),
  }));
}

/** The path less each leading module in turn: `.native.windll.advapi32` may be `windll.advapi32`. */
function tailsOf(dotted: string): string[] {
  const [modules = ''] = /^\.+(?:[a-z_\d]+\.)*/.exec(dotted) ?? [];
  return Array.from(modules.matchAll(/\./g), ({ index }) => dotted.slice(index + 1));
}

/**
 * The paths in the standard library that an unresolved path may stand for. It may come from an `import *` of one of
 * the `stars`, or from a module out of sight that passes on what it has imported from ctypes.
 */
export function spellingsOf(dotted: string, stars: readonly string[], usesCtypes: boolean): string[] {
  const passedOn = usesCtypes ? CTYPES : [];
  const sources = stars.length > 0 ? [...stars, ...passedOn] : [];
  return [
    dotted,
    ...sources.map((from) => `${from}.${dotted}`),
    ...tailsOf(dotted).flatMap((tail) => passedOn.map((from) => `${from}.${tail}`)),
  ];
}
