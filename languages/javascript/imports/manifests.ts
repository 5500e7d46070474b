/** What a project's `package.json` files say about where its modules are. */
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { PathConditions, PathConditionsMap } from 'resolve-pkg-maps';
import { FileCache } from '../../../project/cache.js';

/** It comes from the user's file, so any field may have another type. */
interface Fields {
  readonly name?: unknown;
  readonly imports?: PathConditionsMap;
  readonly exports?: PathConditions;
  readonly source?: unknown;
  readonly module?: unknown;
  readonly main?: unknown;
  readonly workspaces?: unknown[] | { readonly packages?: unknown };
  readonly dependencies?: object;
  readonly devDependencies?: object;
}

export interface Manifest {
  readonly folder: string;
  readonly fields: Fields;
}

const CONDITIONS = ['source', 'development', 'node', 'import', 'require'];
/** How far `**` leads down in the pattern of a workspace. */
const DEEPEST_WORKSPACE = 3;
const PNPM_PACKAGES = /^packages:\s*(\[[^\]]*\]|(?:\s*[-#].*)*)/m;

const manifests = new FileCache(({ path: file, text }): Manifest | undefined => {
  try {
    return { folder: path.dirname(file), fields: Object(JSON.parse(text)) as Fields };
  } catch {
    return undefined;
  }
});

const pnpmWorkspaces = new FileCache(({ text }) => {
  const list = PNPM_PACKAGES.exec(text)?.[1]?.replace(/#.*/g, '') ?? '';
  return list.match(/[^\s'",[\]-][^\s'",\]]*/g) ?? [];
});

export function manifestIn(folder: string): Manifest | undefined {
  return manifests.get(path.join(folder, 'package.json'));
}

function stringsIn(list: unknown): string[] {
  return Array.isArray(list) ? list.filter((each) => typeof each === 'string') : [];
}

function subfoldersOf(folder: string): string[] {
  try {
    return fs
      .readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && entry.name !== 'node_modules' && !entry.name.startsWith('.'))
      .map(({ name }) => path.join(folder, name));
  } catch {
    return [];
  }
}

function foldersBelow(folder: string, depth: number): string[] {
  return [folder, ...(depth > 0 ? subfoldersOf(folder).flatMap((each) => foldersBelow(each, depth - 1)) : [])];
}

/** A step with any wildcard stands for every subfolder. That can add only a package that nothing imports. */
function foldersMatching(pattern: string, root: string): string[] {
  const follow = (folder: string, step: string) => {
    if (step === '**') return foldersBelow(folder, DEEPEST_WORKSPACE);
    return /[*?{[]/.test(step) ? subfoldersOf(folder) : [path.join(folder, step)];
  };
  return pattern.split('/').reduce((folders, step) => folders.flatMap((folder) => follow(folder, step)), [root]);
}

function workspacesOf({ folder, fields: { workspaces } }: Manifest): Manifest[] {
  const patterns = [
    ...stringsIn(Array.isArray(workspaces) ? workspaces : workspaces?.packages),
    ...(pnpmWorkspaces.get(path.join(folder, 'pnpm-workspace.yaml')) ?? []),
  ];
  return patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .flatMap((pattern) => foldersMatching(pattern, folder))
    .flatMap((each) => manifestIn(each) ?? []);
}

/** The packages with source in the project that a package, or one below it, can import by name. */
export function localPackagesOf(manifest: Manifest): [name: string, Manifest][] {
  const { folder, fields } = manifest;
  const linked = Object.entries<unknown>({ ...fields.dependencies, ...fields.devDependencies }).flatMap(
    ([name, range]) => {
      const relative = /^(?:file|link):(.+)/.exec(String(range))?.[1];
      const target = relative && manifestIn(path.resolve(folder, relative));
      return target ? [[name, target] satisfies [string, Manifest]] : [];
    },
  );
  // A package can import itself by name only if it has `exports`.
  const members = [...workspacesOf(manifest), ...(fields.exports ? [manifest] : [])];
  return [...members.map((member): [string, Manifest] => [String(member.fields.name), member]), ...linked];
}

function mapped(resolve: (maps: typeof import('resolve-pkg-maps')) => string[]): string[] {
  const maps = createRequire(import.meta.url)('resolve-pkg-maps') as typeof import('resolve-pkg-maps');
  try {
    return resolve(maps).filter((target) => target.startsWith('./'));
  } catch {
    // The map has no such entry.
    return [];
  }
}

/** A manifest names what the build makes. Its source comes first, so that a build changes no report. */
function sourcesOf(targets: readonly string[], folder: string): string[] {
  const sources = targets.map((target) => target.replace(/^(\.\/)?(dist|lib|build|out)(\/(esm?|cjs|src))?\//, 'src/'));
  const stems = sources.map((source) => source.replace(/\.[cm]js$/, ''));
  return [...new Set([...sources, ...stems, ...targets])].map((target) => path.join(folder, target));
}

/** Where the module may be that a package offers as `subpath`, which is empty for its main entry. */
export function exportTargets({ folder, fields }: Manifest, subpath: string): string[] {
  const { exports, source, module, main } = fields;
  if (exports)
    return sourcesOf(
      mapped(({ resolveExports }) => resolveExports(exports, subpath, CONDITIONS)),
      folder,
    );
  return sourcesOf(subpath ? [subpath, `src/${subpath}`] : stringsIn([source, module, main, 'index']), folder);
}

/** Where the module may be that a package imports as `#name`. */
export function importTargets({ folder, fields: { imports = {} } }: Manifest, specifier: string): string[] {
  return sourcesOf(
    mapped(({ resolveImports }) => resolveImports(imports, specifier, CONDITIONS)),
    folder,
  );
}
