/** Paths as reports and configuration files spell them. */
import fs from 'node:fs';
import path from 'node:path';

/** The path from a folder, if the file is inside it. */
export function pathInside(file: string, folder: string): string | undefined {
  const relative = path.relative(folder, file);
  return path.isAbsolute(relative) || relative.split(path.sep)[0] === '..' ? undefined : relative || '.';
}

export function displayPath(file: string, cwd: string): string {
  return pathInside(file, cwd) ?? file;
}

export function withSlashes(file: string): string {
  return file.replaceAll(path.sep, '/');
}

/** The folder itself, and then each one above it. */
export function upwardsFrom(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...upwardsFrom(parent)];
}

export function repositoryOf(folder: string): string | undefined {
  return upwardsFrom(folder).find((each) => fs.existsSync(path.join(each, '.git')));
}
