/** Finds the files of the project that a file loads with `use` or `require`. */
import path from 'node:path';
import { stampOf } from '../../project/files.js';
import { projectOf } from '../../project/project.js';
import { Wrappers } from '../../project/wrappers.js';
import { mentionsNativeName } from '../../win32/functions.js';
import { outlineCache } from '../shared/scripting/outlines.js';
import { Outline } from './outline.js';

export const EXTENSIONS = ['pl', 'pm'];

/** Pragmas are in lower case. The rest are modelled, so a copy in the project must not stand in for one. */
const NOT_OF_PROJECT = /^([a-z]+|Win32API::Registry|Win32::TieRegistry|Carp)$/;

export function mentionsRegistry(text: string): boolean {
  return (
    /Win32API::Registry|Win32::TieRegistry/.test(text) ||
    (/Win32::API|FFI::Platypus/.test(text) && mentionsNativeName(text))
  );
}

const outlines = outlineCache((source) => new Outline(source));

export const wrappers = new Wrappers({
  extensions: EXTENSIONS,
  mentionsRegistry,
  unitsOf: ({ path: file }) => outlines.get(file)?.units ?? [],
});

/** @param name Such as `Tram::Hive`, or `hive.pl`. */
export function load(name: string, importer: string): Outline | undefined {
  if (NOT_OF_PROJECT.test(name)) return undefined;
  const file = /\.p[lm]$/.test(name) ? name : `${name.replaceAll('::', '/')}.pm`;
  const near = [file, `lib/${file}`, `../lib/${file}`].map((each) => path.resolve(importer, '..', each)).find(stampOf);
  const [only, ...others] = near ? [near] : projectOf(importer).filesEndingWith(file);
  return only !== undefined && others.length === 0 ? outlines.get(only) : undefined;
}
