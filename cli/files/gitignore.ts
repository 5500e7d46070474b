/** What git ignores, read from its files: git itself would run programs that a repository's configuration names. */
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Ignore } from 'ignore';

/** The patterns of one file, and the way from its folder to the folder in hand. */
interface Layer {
  readonly patterns: Ignore;
  readonly prefix: string;
}

/** The layers that apply in one folder, the strongest first. */
export type Ignores = readonly Layer[];

function emptyPatterns(): Ignore {
  const ignore = createRequire(import.meta.url)('ignore') as typeof import('ignore');
  return ignore({
    ignorecase: process.platform === 'win32' || process.platform === 'darwin',
    allowRelativePaths: true,
  });
}

function readLayer(file: string): Layer[] {
  try {
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return [];
    return [{ patterns: emptyPatterns().add(fs.readFileSync(file, 'utf8')), prefix: '' }];
  } catch {
    // Git, too, carries on without a file that it cannot read.
    return [];
  }
}

/** Adds a folder's own files to what it inherits. A nested repository inherits nothing. */
export function withOwnIgnores(inherited: Ignores, folder: string, holds: (name: string) => boolean): Ignores {
  const outer = holds('.git') ? readLayer(path.join(folder, '.git', 'info', 'exclude')) : inherited;
  return holds('.gitignore') ? [...readLayer(path.join(folder, '.gitignore')), ...outer] : outer;
}

/**
 * What a subfolder inherits. The walk has chosen to enter it, so it is included again whatever a layer says of it.
 * Each copy also starts with an empty cache, which keeps memory flat.
 */
export function inheritedBy(name: string, ignores: Ignores): Ignores {
  return ignores.map((layer) => {
    const prefix = `${layer.prefix}${name}/`;
    const sameDepth = prefix.replace(/[^/]+/g, '*');
    return { patterns: emptyPatterns().add(layer.patterns).add(`!/${sameDepth}`), prefix };
  });
}

/** A folder's name ends with a slash. */
export function isIgnored(name: string, ignores: Ignores): boolean {
  for (const { patterns, prefix } of ignores) {
    const { ignored, unignored } = patterns.test(prefix + name);
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The folders above this one, from the top of its repository or, outside any, from the working folder. */
function foldersAbove(folder: string, cwd: string): string[] {
  const above: string[] = [];
  for (let current = folder; !fs.existsSync(path.join(current, '.git'));) {
    const parent = path.dirname(current);
    if (parent === current) return above.includes(cwd) ? above.slice(above.indexOf(cwd)) : [];
    above.unshift(parent);
    current = parent;
  }
  return above;
}

/** What a folder named on the command line inherits. */
export function inheritedByNamed(folder: string, cwd: string): Ignores {
  const above = foldersAbove(folder, cwd);
  const inherited = above.reduce<Ignores>((outer, parent, index) => {
    const own = withOwnIgnores(outer, parent, (name) => fs.existsSync(path.join(parent, name)));
    return inheritedBy(path.basename(above[index + 1] ?? folder), own);
  }, []);
  // `dist/*` ignores a folder just as `dist` does, and naming the folder overrides either.
  return inherited.filter((layer) => !isIgnored('any name', [layer]));
}
