/**
 * Finds the helpers that a file can import from its project. Every file is asked about before any parser is loaded, so
 * this goes by lines: a top-level statement begins in the first column.
 */
import type { Source } from '../../analysis/form/program.js';
import { reachOf, type Unit } from '../../project/call-graph.js';
import { Digests } from '../../project/digests.js';
import { detached, readSource } from '../../project/files.js';
import { projectOf, type Project } from '../../project/project.js';
import { mentionsNativeName } from '../../win32/functions.js';
import { remember } from '../shared/maps.js';
import { findModule } from './imports.js';
import { isRegistryName } from './outline.js';

export const STRINGS_AND_COMMENTS = /"""[^]*?"""|'''[^]*?'''|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|#(.*)/g;

const IMPORT = /^[ \t]*(?:from\s+([\w.]+)\s+)?import[ \t]+(\([^)]*|(?:\\\r?\n|[^\n#;])*)/gm;
const DEFINITION = /^(?:async\s+)?(?:def|class)\s+(\w+)/;
const BINDING = /^[ \t]*(?:(?:def|class)\s+(\w+)|(\w+)\s*(?::[^=\n]*)?=)|\bas\s+(\w+)/gm;
/** How many modules may stand between a file and the one that names the registry, a package's `__init__` included. */
const MOST_LAYERS = 3;

type Helpers = ReadonlyMap<string, number>;

const mentionsRegistry = (text: string): boolean => text.includes('winreg') || mentionsNativeName(text);

/** What follows `from` may be a package, and each name after it a module. */
function modulesIn(text: string): string[] {
  return [...text.matchAll(IMPORT)].flatMap(([, from, list = '']) => {
    const names = list.replace(/#.*|\bas\s+\w+/g, '').match(/[\w.]+/g) ?? [];
    return from === undefined ? names : [from, ...names.map((name) => `${from.replace(/\.$/, '')}.${name}`)];
  });
}

function unitsIn(text: string): Unit[] {
  // A string may hold a call, or the name of a foreign function.
  const code = text.replace(STRINGS_AND_COMMENTS, (found: string) => (/^(#|"""|''')/.test(found) ? '' : found));
  return code.split(/\n(?=[A-Za-z_])/).map((statement) => {
    const defined = DEFINITION.exec(statement)?.[1];
    const names = defined
      ? [defined]
      : [...statement.matchAll(BINDING)].flatMap((match) => match.slice(1).filter(Boolean));
    const uses = new Set(statement.match(/\w+/g));
    return { names, uses, isSeed: [...uses].some(isRegistryName), shares: 'data' };
  });
}

const summaries = new Digests(({ text }) => ({
  isRegistryCode: mentionsRegistry(text),
  modules: modulesIn(text).map(detached),
}));
const known = new WeakMap<Project, Map<string, Helpers>>();

function helpersOfModules(modules: readonly string[], importer: string, layers: number): Helpers {
  const files = new Set(modules.flatMap((module) => findModule(module, importer) ?? []));
  return new Map([...files].flatMap((file) => [...helpersOf(file, layers)]));
}

/** The names at the top of a module that reach the registry, those that it imports included. */
function helpersOf(file: string, layers: number): Helpers {
  const project = projectOf(file);
  const found = known.get(project) ?? new Map<string, Helpers>();
  known.set(project, found);
  return remember(found, `${layers} ${file}`, (): Helpers => {
    const { isRegistryCode = false, modules = [] } = summaries.of(project, file) ?? {};
    const outside = helpersOfModules(layers > 0 ? modules : [], file, layers - 1);
    const text = isRegistryCode || outside.size > 0 ? readSource(file)?.text : undefined;
    if (text === undefined) return new Map();
    const units = unitsIn(text).map((unit) => ({ ...unit, isSeed: isRegistryCode && unit.isSeed }));
    const isPassedOn = (name: string) => /import\s+\*/.test(text) || text.includes(name);
    const helpers = [...reachOf(units, outside).helpers].filter(([name]) => isPassedOn(name));
    return new Map(helpers.map(([name, distance]) => [detached(name), distance]));
  });
}

export function helpersAround({ path, text }: Source): Helpers {
  return helpersOfModules(modulesIn(text), path, MOST_LAYERS);
}

export function mayReachRegistry(source: Source): boolean {
  if (mentionsRegistry(source.text)) return true;
  const helpers = helpersAround(source);
  return helpers.size > 0 && (source.text.match(/\w+/g) ?? []).some((word) => helpers.has(word));
}
