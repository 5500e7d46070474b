/** The version of a package that a file gets: the installed one, else that of a lockfile, else an exact one. */
import path from 'node:path';
import { FileCache } from '../../../project/cache.js';
import { projectOf } from '../../../project/project.js';

const EXACT = String.raw`(\d+\.\d+\.\d+)`;
const texts = new FileCache(({ text }) => text);

/** For each source in order of trust, its files, and where they have the version. */
function sourcesOf(name: string): readonly (readonly (readonly [string, string])[])[] {
  return [
    [[`node_modules/${name}/package.json`, String.raw`"version":\s*"${EXACT}"`]],
    [
      ['package-lock.json', String.raw`"(?:node_modules/)?${name}":\s*\{\s*"version":\s*"${EXACT}"`],
      ['yarn.lock', String.raw`^"?${name}@.*\s+version:? "?${EXACT}`],
      ['pnpm-lock.yaml', String.raw`^ +'?/?${name}[@/]${EXACT}'?:`],
    ],
    [['package.json', String.raw`"${name}":\s*"=?${EXACT}"`]],
  ];
}

function foldersAbove(file: string): string[] {
  const { root } = projectOf(file);
  const folders = [path.dirname(path.resolve(file))];
  for (const folder of folders)
    if (folder !== root && folder !== path.dirname(folder)) folders.push(path.dirname(folder));
  return folders;
}

/** Nothing if no source says, or if a lockfile has several versions. */
export function versionOf(name: string, file: string): string | undefined {
  const folders = foldersAbove(file);
  for (const source of sourcesOf(name)) {
    for (const folder of folders) {
      const versions = source.flatMap(([manifest, pattern]) => [
        ...(texts.get(path.join(folder, manifest))?.matchAll(new RegExp(pattern, 'gm')) ?? []),
      ]);
      const [only, other] = new Set(versions.map(([, version]) => version));
      if (only) return other ? undefined : only;
    }
  }
  return undefined;
}
