/** What `paths` and `baseUrl` in a tsconfig.json or jsconfig.json make of an import. */
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

/** Where the module may be that a specifier names. */
export type PathMapping = (specifier: string) => string[];

const NAMES = ['tsconfig.json', 'jsconfig.json'];

function read(file: string): { mapping: PathMapping | null; references: string[] } | undefined {
  const { createPathsMatcher, parseTsconfig } = createRequire(import.meta.url)(
    'get-tsconfig',
  ) as typeof import('get-tsconfig');
  try {
    const config = parseTsconfig(file);
    const references = (config.references ?? []).map((reference) => path.resolve(file, '..', reference.path));
    return { mapping: createPathsMatcher({ path: file, config }), references };
  } catch {
    return undefined;
  }
}

/** Nothing if the folder has no such file. Many a project keeps its options in those that this one refers to. */
export function pathMappingsIn(folder: string): PathMapping[] | undefined {
  const file = NAMES.map((name) => path.join(folder, name)).find((each) => fs.existsSync(each));
  if (!file) return undefined;
  const { mapping, references = [] } = read(file) ?? {};
  const referred = references.filter((each) => each.endsWith('.json')).map((each) => read(each)?.mapping);
  return [mapping, ...referred].filter((each) => typeof each === 'function');
}
