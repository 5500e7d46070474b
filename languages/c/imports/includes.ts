/** Finds the file that an `#include` names, with no list of folders to search. */
import path from 'node:path';
import { stampOf } from '../../../project/files.js';
import { projectOf, type Project } from '../../../project/project.js';
import type { Include } from '../syntax/directives.js';
import type { Sketch } from '../syntax/sketch.js';

/** A project's own copy of one of these stands in for it on other systems. */
const SYSTEM_HEADER =
  /^(win(dows|base|def|nt|reg|error|user|sock2?)|tchar|shlwapi|strsafe|atl\w+|afx\w*|std(io|lib|int|def|arg|bool)|string|wchar|assert|errno|limits|memory|malloc|time|math|ctype|unistd|inttypes)\.h$|^[^.]*$/i;

const resolved = new WeakMap<Sketch, { readonly project: Project; readonly paths: readonly string[] }>();

function resolve({ name, isQuoted }: Include, folder: string, project: Project): string | undefined {
  if (!isQuoted && SYSTEM_HEADER.test(name)) return undefined;
  const steps = name.split(/[\\/]+/);
  const from = (base: string): string => path.join(base, ...steps);
  const matches = project.filesEndingWith(steps.slice(steps.findLastIndex((step) => /^\.*$/.test(step)) + 1).join('/'));
  const at = (base: string): string | undefined =>
    matches.find((match) => match === from(base)) ??
    matches.find((match) => match.toLowerCase() === from(base).toLowerCase());

  // The listing leaves out hidden folders, links, and whatever lies outside the project.
  const beside = at(folder) ?? (isQuoted && stampOf(from(folder)) !== undefined ? from(folder) : undefined);
  if (beside ?? matches.length < 2) return beside ?? matches[0];
  // A precompiled header or an `include` folder serves the folders below it.
  for (let base = folder; base.startsWith(project.root); base = path.dirname(base)) {
    const above = at(base) ?? at(path.join(base, 'include')) ?? at(path.join(base, 'inc'));
    if (above ?? base === project.root) return above;
  }
  return undefined;
}

/** The files that a file includes itself. One that is missing or ambiguous is left out. */
export function includedBy(sketch: Sketch): readonly string[] {
  const { path: file } = sketch.source;
  const project = projectOf(file);
  let known = resolved.get(sketch);
  if (known?.project !== project) {
    const paths = sketch.includes.flatMap((include) => resolve(include, path.dirname(file), project) ?? []);
    resolved.set(sketch, (known = { project, paths }));
  }
  return known.paths;
}
