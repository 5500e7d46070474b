/** Finds the files in a folder, one at a time and in a fixed order. */
import fs from 'node:fs';
import path from 'node:path';
import type { Config, Configs } from '../config/config.js';
import { inheritedBy, inheritedByNamed, isIgnored, withOwnIgnores, type Ignores } from './gitignore.js';
import { kindOf, type Kind } from './kinds.js';

export interface SourceFile {
  readonly path: string;
  readonly kind: Kind;
  readonly config: Config;
  /** It was named on the command line. */
  readonly named: boolean;
  /** How many folders lie between it and the one that was named. */
  readonly depth: number;
}

interface UnreadableFolder {
  readonly path: string;
  readonly error: unknown;
}

export type Found = SourceFile | UnreadableFolder;

export interface Walk {
  readonly cwd: string;
  readonly configs: Configs;
  /** Paths that are dealt with elsewhere. */
  readonly except: ReadonlySet<string>;
  /** Told of each folder, link or source file that is left out. */
  skip(path: string): void;
}

const SKIPPED_FOLDERS = new Set(['node_modules', '.git', '.hg', '.svn']);

function isLinkToFile(file: string): boolean {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Links to folders are not followed, so no loop can form. */
function* descend(folder: string, depth: number, inherited: Ignores, walk: Walk): Generator<Found> {
  let entries;
  try {
    entries = fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    yield { path: folder, error };
    return;
  }
  const gitIgnores = withOwnIgnores(inherited, folder, (name) => entries.some((entry) => entry.name === name));
  const { config, ignores } = walk.configs.of(folder);
  const prefix = path.join(folder, path.sep);
  for (const entry of entries) {
    const { name } = entry;
    const file = prefix + name;
    if (walk.except.has(file)) continue;
    const kind = kindOf(name);
    if (entry.isDirectory()) {
      if (SKIPPED_FOLDERS.has(name) || isIgnored(`${name}/`, gitIgnores) || ignores(file + path.sep)) walk.skip(file);
      else yield* descend(file, depth + 1, inheritedBy(name, gitIgnores), walk);
    } else if (
      kind &&
      !isIgnored(name, gitIgnores) &&
      !ignores(file) &&
      (entry.isFile() || (entry.isSymbolicLink() && isLinkToFile(file)))
    ) {
      yield { path: file, kind, config, named: false, depth };
    } else if (kind ?? entry.isSymbolicLink()) {
      walk.skip(file);
    }
  }
}

export function filesIn(folder: string, walk: Walk): Generator<Found> {
  return descend(folder, 0, inheritedByNamed(folder, walk.cwd), walk);
}
