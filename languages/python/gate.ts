/**
 * Finds the helpers that a file can import from its project. Every file is asked about before any parser is loaded, so
 * this goes by statements and their indentation.
 */
import type { Source } from '../../analysis/form/program.js';
import { reachOf, type Unit } from '../../project/call-graph.js';
import { Digests } from '../../project/digests.js';
import { detached, readSource } from '../../project/files.js';
import { projectOf, type Project } from '../../project/project.js';
import { mentionsNativeName } from '../../win32/functions.js';
import { remember } from '../shared/maps.js';
import { THIN_WRAPPER } from '../shared/scripting/outlines.js';
import { findModule } from './imports.js';
import { isRegistryName } from './outline.js';

export const STRINGS_AND_COMMENTS = /"""[^]*?"""|'''[^]*?'''|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|#(.*)/g;

const IMPORT = /^[ \t]*(?:from\s+([\w.]+)\s+)?import[ \t]+(\([^)]*|(?:\\\r?\n|[^\n#;])*)/gm;
const DEFINITION = /^\s*(?:async\s+)?(def|class)\s+(\w+)/;
const BOUND_NAME = /(?<=^\s*)\w+(?=\s*(?::[^=]*)?=(?!=))|(?<=\bas\s+)\w+/g;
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

/** The statements, each on one line with its indentation. Of a string only the words stay, since it may name a function. */
function statementsIn(text: string): string[] {
  const code = text.replace(STRINGS_AND_COMMENTS, (found: string) =>
    /^(#|"""|''')/.test(found) ? '' : found.replace(/\W/g, '$'),
  );
  let depth = 0;
  const joined = code.replace(/[()[\]{}]|\\?\r?\n/g, (mark) => {
    if (mark.endsWith('\n')) return depth > 0 || mark.startsWith('\\') ? ' ' : '\n';
    depth += '([{'.includes(mark) ? 1 : -1;
    return mark;
  });
  return joined.split('\n').filter((line) => line.trim() !== '');
}

/** Each function, and each statement outside one. What stands in a class goes by the name of the class. */
function unitsIn(text: string, isRegistryCode: boolean): Unit[] {
  const parts: { names: string[]; lines: string[] }[] = [];
  const open: { indent: number; keyword: string; name: string }[] = [];
  for (const line of statementsIn(text)) {
    const indent = line.search(/\S/);
    while ((open.at(-1)?.indent ?? -1) >= indent) open.pop();
    if (open.at(-1)?.keyword === 'def') {
      parts.at(-1)?.lines.push(line);
      continue;
    }
    const [, keyword = '', name] = DEFINITION.exec(line) ?? [];
    if (name) open.push({ indent, keyword, name });
    parts.push({ names: open[0] ? [open[0].name] : (line.match(BOUND_NAME) ?? []), lines: [line] });
  }
  return parts.map(({ names, lines }) => {
    const uses = new Set(lines.join('\n').match(/\w+/g));
    const isSeed = isRegistryCode && [...uses].some(isRegistryName);
    return { names, uses, isSeed, shares: isSeed || lines.length - 1 <= THIN_WRAPPER ? 'data' : 'nothing' };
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
    const passesAllOn = /\bimport\s+\*/.test(text);
    const isPassedOn = (name: string) =>
      passesAllOn || !outside.has(name) || modules.some((each) => each.endsWith(`.${name}`));
    const helpers = [...reachOf(unitsIn(text, isRegistryCode), outside).helpers].filter(([name]) => isPassedOn(name));
    return new Map(helpers.map(([name, distance]) => [detached(name), distance]));
  });
}

export function hasHelpers(file: string): boolean {
  return helpersOf(file, MOST_LAYERS).size > 0;
}

export function helpersAround({ path, text }: Source): Helpers {
  return helpersOfModules(modulesIn(text), path, MOST_LAYERS);
}

export function mayReachRegistry(source: Source): boolean {
  if (mentionsRegistry(source.text)) return true;
  const helpers = helpersAround(source);
  return helpers.size > 0 && (source.text.match(/\w+/g) ?? []).some((word) => helpers.has(word));
}
