/** Finds the file of the project behind an import that is not relative: a path alias, `#name` or a workspace. */
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { detached } from '../../../project/files.js';
import { currentRound } from '../../../project/freshness.js';
import { remember } from '../../shared/maps.js';
import { exportTargets, importTargets, localPackagesOf, manifestIn, type Manifest } from './manifests.js';
import { isBindingPackage } from './packages.js';
import { findModule, isRelative } from './resolve.js';
import { pathMappingsIn, type PathMapping } from './tsconfig.js';

const PACKAGE_AND_SUBPATH = /^((?:@[^/]+\/)?[^/]+)\/?(.*)/;

/** What the files of a folder can import by other means than a relative path. */
class Aliases {
  readonly #files = new Map<string, string | undefined>();

  constructor(
    readonly mappings: readonly PathMapping[] = [],
    readonly manifest?: Manifest,
    readonly packages: ReadonlyMap<string, Manifest> = new Map(),
  ) {}

  get areNone(): boolean {
    return this.mappings.length === 0 && this.packages.size === 0 && !this.manifest?.fields.imports;
  }

  fileOf(specifier: string): string | undefined {
    if (!this.#files.has(specifier)) this.#files.set(detached(specifier), this.#find(specifier));
    return this.#files.get(specifier);
  }

  #find(specifier: string): string | undefined {
    // The rules know these better than their source would tell.
    if (isBuiltin(specifier) || isBindingPackage(specifier)) return undefined;
    for (const target of this.#targetsOf(specifier)) {
      const found = findModule(target, '');
      if (found) return found.path;
    }
    return undefined;
  }

  #targetsOf(specifier: string): string[] {
    const [, name = '', subpath = ''] = PACKAGE_AND_SUBPATH.exec(specifier) ?? [];
    const local = this.packages.get(name);
    return [
      ...this.mappings.flatMap((mapping) => mapping(specifier)).map((target) => path.normalize(target)),
      ...(this.manifest && specifier.startsWith('#') ? importTargets(this.manifest, specifier) : []),
      ...(local ? exportTargets(local, subpath) : []),
    ];
  }
}

const NONE = new Aliases();
const byFolder = new Map<string, Aliases>();
let round = currentRound();

/** The nearest tsconfig.json and package.json count, and the workspaces of every package.json above. */
function aliasesIn(folder: string): Aliases {
  return remember(byFolder, folder, () => {
    const parent = path.dirname(folder);
    const outer = parent === folder || path.basename(parent) === 'node_modules' ? NONE : aliasesIn(parent);
    const [mappings, manifest] = [pathMappingsIn(folder), manifestIn(folder)];
    if (!mappings && !manifest) return outer;
    const packages = manifest ? new Map([...outer.packages, ...localPackagesOf(manifest)]) : outer.packages;
    return new Aliases(mappings ?? outer.mappings, manifest ?? outer.manifest, packages);
  });
}

function aliasesOf(importer: string): Aliases {
  if (round !== currentRound()) byFolder.clear();
  round = currentRound();
  return aliasesIn(path.dirname(path.isAbsolute(importer) ? importer : path.resolve(importer)));
}

export function hasAliases(importer: string): boolean {
  return !aliasesOf(importer).areNone;
}

/** The absolute path that an import leads to, which may lack its extension. Nothing for an installed package. */
export function targetOf(specifier: string, importer: string): string | undefined {
  return isRelative(specifier) ? path.resolve(importer, '..', specifier) : aliasesOf(importer).fileOf(specifier);
}
