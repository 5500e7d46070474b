/** Finds the files to lint, one at a time and in a fixed order. */
import fs from 'node:fs';
import path from 'node:path';
import { UsageError } from '../options.js';
import { inheritedBy, inheritedByNamed, isIgnored, withOwnIgnores, type Ignores } from './gitignore.js';
import { kindOf, type Kind } from './kinds.js';
import { reasonOf } from './read.js';

export interface SourceFile {
  readonly path: string;
  readonly kind: Kind;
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

const SKIPPED_FOLDERS = new Set(['node_modules', '.git', '.hg', '.svn']);

function isLinkToFile(file: string): boolean {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

export interface Walk {
  /** Told of a named file in no known language. */
  note(text: string): void;
  /** Told of each folder, link or source file that is left out. */
  skip(path: string): void;
}

type Named = ReadonlyMap<string, unknown>;

/** Links to folders are not followed, so no loop can form. */
function* walk(folder: string, depth: number, inherited: Ignores, named: Named, told: Walk): Generator<Found> {
  let entries;
  try {
    entries = fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    yield { path: folder, error };
    return;
  }
  const ignores = withOwnIgnores(inherited, folder, (name) => entries.some((entry) => entry.name === name));
  const prefix = path.join(folder, path.sep);
  for (const entry of entries) {
    const { name } = entry;
    const file = prefix + name;
    if (named.has(file)) continue;
    const kind = kindOf(name);
    if (entry.isDirectory()) {
      if (SKIPPED_FOLDERS.has(name) || isIgnored(`${name}/`, ignores)) told.skip(file);
      else yield* walk(file, depth + 1, inheritedBy(name, ignores), named, told);
    } else if (
      kind &&
      !isIgnored(name, ignores) &&
      (entry.isFile() || (entry.isSymbolicLink() && isLinkToFile(file)))
    ) {
      yield { path: file, kind, named: false, depth };
    } else if (kind ?? entry.isSymbolicLink()) {
      told.skip(file);
    }
  }
}

function classify(given: string, cwd: string): Kind | 'folder' | undefined {
  let stats;
  try {
    stats = fs.statSync(given && path.resolve(cwd, given));
  } catch (error) {
    throw new UsageError(`cannot read "${given}": ${reasonOf(error)}`);
  }
  if (stats.isDirectory()) return 'folder';
  if (!stats.isFile()) throw new UsageError(`"${given}" is neither a file nor a folder`);
  return kindOf(given);
}

/** Every path is checked before the first file is found, so that a mistake in one leaves no partial report. */
export function* findFiles(paths: readonly string[], cwd: string, told: Walk): Generator<Found> {
  const named = new Map<string, Kind | 'folder'>();
  const unknown: string[] = [];
  for (const given of paths) {
    const kind = classify(given, cwd);
    if (kind) named.set(path.resolve(cwd, given), kind);
    else unknown.push(`"${given}" is not in a language that can be checked`);
  }
  if (named.size === 0) throw new UsageError(unknown[0]);
  for (const text of unknown) told.note(text);
  for (const [file, kind] of named) {
    if (kind === 'folder') yield* walk(file, 0, inheritedByNamed(file, cwd), named, told);
    else yield { path: file, kind, named: true, depth: 0 };
  }
}
