/** Finds the files of the project that a file requires. */
import path from 'node:path';
import type { Source } from '../../analysis/form/program.js';
import { Digests } from '../../project/digests.js';
import { detached, stampOf } from '../../project/files.js';
import { projectOf } from '../../project/project.js';
import { mentionsNativeName } from '../../win32/functions.js';
import { outlineCache } from '../shared/scripting/outlines.js';
import { parseTree } from '../tree-sitter/parser.js';
import { Syntax } from '../tree-sitter/syntax.js';
import { Outline, type Command } from './outline.js';

const WIN32_REGISTRY = /Win32::Registry|win32\/registry/;

/** These are modelled, so a copy in the project must not stand in for one. */
const MODELLED = /^(win32\/(registry|api)|Win32API|fiddle|ffi)(\/|$)/;
/** How many files may stand between the linted one and one that it needs. */
const MOST_LAYERS = 2;

const mentionsRegistry = (text: string): boolean => WIN32_REGISTRY.test(text) || mentionsNativeName(text);
const REQUIRE = /^[ \t]*(require(?:_relative)?)[ (]+['"]([^'"\n]+)/gm;
const DEFINITION = /^(?:[ \t]*(?:class|module) +(?:\w*::)*|def +)(\w+)/gm;

function requiresIn(text: string): Command[] {
  return Array.from(text.matchAll(REQUIRE), ([, name = '', feature = '']) => ({
    name: detached(name),
    words: [detached(feature)],
  }));
}

/** Made from the text, since every file is asked about before any parser is loaded. */
const summaries = new Digests(({ text }) => ({
  isRegistryCode: mentionsRegistry(text),
  requires: requiresIn(text),
  names: Array.from(text.matchAll(DEFINITION), ([, name = '']) => detached(name)),
}));
const outlines = outlineCache((source) => new Outline(new Syntax(parseTree('ruby', source.text).rootNode, source)));

function fileOf({ name, words: [feature] }: Command, importer: string): string | undefined {
  if (!name.startsWith('require') || !feature || MODELLED.test(feature)) return undefined;
  const file = feature.replace(/(\.rb)?$/, '.rb');
  const beside = path.resolve(importer, '..', file);
  if (name === 'require_relative' || file.startsWith('.')) return stampOf(beside) && beside;
  const project = projectOf(importer);
  const inLibraries = project.filesEndingWith(`lib/${file}`);
  const [only, ...others] =
    inLibraries.length > 0
      ? inLibraries
      : project.filesEndingWith(file).filter((each) => each === beside || file.includes('/'));
  return others.length === 0 ? only : undefined;
}

/** Whether the text names the registry, or something that a required file defines which does, or requires one that does. */
export function mayReachRegistry({ path: importer, text }: Source): boolean {
  if (mentionsRegistry(text)) return true;
  const required = (requires: readonly Command[], from: string) =>
    requires.flatMap((command) => {
      const file = fileOf(command, from);
      const summary = file && summaries.of(projectOf(importer), file);
      return file && summary ? { file, ...summary } : [];
    });
  return required(requiresIn(text), importer).some((direct) => {
    const registryCode = [direct, ...required(direct.requires, direct.file)].filter((each) => each.isRegistryCode);
    return (
      registryCode.length > 0 &&
      [direct, ...registryCode].some(({ names }) => names.some((name) => text.includes(name)))
    );
  });
}

/** The files that this one requires, and those that they lead to which name the registry. Each comes before its requirer. */
export function requiredBy(main: Outline): Outline[] {
  const { path: start } = main.root.source;
  const seen = new Set([path.resolve(start)]);
  const visit = ({ commands, root }: Outline, layer: number): Outline[] =>
    commands.flatMap((command) => {
      const file = fileOf(command, root.source.path);
      if (!file || seen.has(file) || (layer > 0 && !summaries.of(projectOf(start), file)?.isRegistryCode)) return [];
      seen.add(file);
      const outline = outlines.get(file);
      return outline ? [...(layer < MOST_LAYERS ? visit(outline, layer + 1) : []), outline] : [];
    });
  return visit(main, 0);
}
