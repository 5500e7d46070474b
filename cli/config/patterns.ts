/** Glob patterns, as ESLint reads them. */
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Minimatch } from 'minimatch';
import { pathInside, withSlashes } from '../paths.js';

export function compileGlob(pattern: string): Minimatch {
  const { Minimatch } = createRequire(import.meta.url)('minimatch') as typeof import('minimatch');
  return new Minimatch(pattern.replace(/^(!?)\.\//, '$1'), { dot: true, flipNegate: true });
}

/** The patterns of `ignores` or `--ignore-pattern`, which are relative to one folder. */
export class IgnorePatterns {
  readonly #globs: Minimatch[];

  constructor(
    patterns: readonly string[],
    private readonly folder: string,
  ) {
    this.#globs = patterns.map(compileGlob);
  }

  /** Whether the last pattern that matches ignores the path or takes it back in. A folder's ends with a separator. */
  verdictOn(file: string): boolean | undefined {
    const relative = this.#globs.length > 0 ? pathInside(file, this.folder) : undefined;
    if (relative === undefined || relative === '.') return undefined;
    const name = withSlashes(relative) + (file.endsWith(path.sep) ? '/' : '');
    const last = this.#globs.findLast((glob) => glob.match(name));
    return last && !last.negate;
  }
}
