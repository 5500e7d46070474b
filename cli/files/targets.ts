/** Turns the paths and patterns of the command line into the files to lint. */
import fs from 'node:fs';
import path from 'node:path';
import type { Configs } from '../config/config.js';
import { compileGlob } from '../config/patterns.js';
import type { Options } from '../options.js';
import { upwardsFrom, withSlashes } from '../paths.js';
import { UsageError } from '../usage-error.js';
import { kindOf } from './kinds.js';
import { reasonOf } from './read.js';
import { filesIn, type Found, type SourceFile, type Walk } from './walk.js';

const WILDCARD = /[*?[{]/;

export interface Search extends Omit<Walk, 'except'> {
  /** Told of what is named and yet not linted. */
  note(text: string): void;
}

/** As in ESLint, `ignores` also holds for what is named, and for all that is in an ignored folder. */
function isExcluded(file: string, isFolder: boolean, configs: Configs): boolean {
  const folders = upwardsFrom(isFolder ? file : path.dirname(file));
  const { ignores } = configs.of(folders[0] ?? file);
  return (!isFolder && ignores(file)) || folders.some((folder) => ignores(path.join(folder, path.sep)));
}

/** Nothing for a file that is ignored or in no known language. */
export function namedFile(given: string, search: Search): SourceFile | undefined {
  const file = path.resolve(search.cwd, given);
  const kind = kindOf(given);
  if (kind && !isExcluded(file, false, search.configs)) {
    return { path: file, kind, config: search.configs.of(path.dirname(file)).config, named: true, depth: 0 };
  }
  search.note(kind ? ignored(given) : inNoLanguage(given));
  return undefined;
}

function ignored(given: string): string {
  return `"${given}" is skipped, because it matches an ignore pattern`;
}

export function inNoLanguage(given: string): string {
  return `"${given}" is not in a language that can be checked`;
}

/** Windows' shells leave patterns to the program. */
function matchesOf(pattern: string, walk: Walk): Found[] {
  const steps = withSlashes(pattern).split('/');
  const fixed = steps.findIndex((step) => WILDCARD.test(step));
  const folder = path.resolve(
    walk.cwd,
    steps
      .slice(0, fixed)
      .map((step) => `${step}/`)
      .join(''),
  );
  if (!fs.existsSync(folder) || isExcluded(folder, true, walk.configs)) return [];
  const glob = compileGlob(steps.slice(fixed).join('/'));
  return [...filesIn(folder, walk)].filter((found) => {
    const matches = glob.match(withSlashes(path.relative(folder, found.path)));
    if (!matches) walk.skip(found.path);
    return matches;
  });
}

function typeOf(given: string, cwd: string, mayBeMissing: boolean): 'file' | 'folder' | 'pattern' | 'missing' {
  let stats;
  try {
    stats = fs.statSync(path.resolve(cwd, given));
  } catch (error) {
    if (WILDCARD.test(given)) return 'pattern';
    if (mayBeMissing && (error as NodeJS.ErrnoException).code === 'ENOENT') return 'missing';
    throw new UsageError(`cannot read "${given}": ${reasonOf(error)}`);
  }
  if (stats.isDirectory()) return 'folder';
  if (!stats.isFile()) throw new UsageError(`"${given}" is neither a file nor a folder`);
  return 'file';
}

export function findFiles(options: Pick<Options, 'paths' | 'no-error-on-unmatched-pattern'>, search: Search): Found[] {
  const { cwd, configs } = search;
  const isLenient = options['no-error-on-unmatched-pattern'] === true;
  if (options.paths.includes('')) throw new UsageError('cannot read "": no such file or directory');
  const targets = options.paths.map((given) => ({ given, type: typeOf(given, cwd, isLenient) }));
  if (!isLenient && targets.every(({ given, type }) => type === 'file' && !kindOf(given))) {
    throw new UsageError(inNoLanguage(targets[0]?.given ?? ''));
  }
  const walk = { ...search, except: new Set(options.paths.map((given) => path.resolve(cwd, given))) };

  const found = targets.flatMap(({ given, type }): Found[] => {
    if (type === 'missing') return [];
    if (type === 'file') return [namedFile(given, search) ?? []].flat();
    if (type === 'pattern') {
      const matches = matchesOf(given, { ...walk, except: new Set() });
      if (matches.length === 0 && !isLenient) throw new UsageError(`no file to check matches "${given}"`);
      return matches;
    }
    const folder = path.resolve(cwd, given);
    if (!isExcluded(folder, true, configs)) return [...filesIn(folder, walk)];
    search.note(ignored(given));
    return [];
  });
  return [...new Map(found.map((each) => [each.path, each])).values()];
}
