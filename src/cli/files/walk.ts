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

/** Links to folders are not followed, so no loop can form. */
function* walk(folder: string, inherited: Ignores, named: ReadonlyMap<string, unknown>): Generator<Found> {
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
    if (entry.isDirectory()) {
      if (SKIPPED_FOLDERS.has(name) || isIgnored(`${name}/`, ignores)) continue;
      yield* walk(file, inheritedBy(name, ignores), named);
    } else {
      const kind = kindOf(name);
      if (!kind || isIgnored(name, ignores)) continue;
      if (entry.isFile() || (entry.isSymbolicLink() && isLinkToFile(file))) yield { path: file, kind, named: false };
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
export function* findFiles(paths: readonly string[], cwd: string, note: (text: string) => void): Generator<Found> {
  const named = new Map<string, Kind | 'folder'>();
  const unknown: string[] = [];
  for (const given of paths) {
    const kind = classify(given, cwd);
    if (kind) named.set(path.resolve(cwd, given), kind);
    else unknown.push(`"${given}" is not in a language that can be checked`);
  }
  if (named.size === 0) throw new UsageError(unknown[0]);
  unknown.forEach(note);
  for (const [file, kind] of named) {
    if (kind === 'folder') yield* walk(file, inheritedByNamed(file, cwd), named);
    else yield { path: file, kind, named: true };
  }
}
