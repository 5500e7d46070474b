/** The files that this package ships beside its code. */
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

function readOwnFile(name: string): string {
  const manifest = createRequire(import.meta.url).resolve('eslint-plugin-win-registry/package.json');
  return fs.readFileSync(path.join(path.dirname(manifest), name), 'utf8');
}

export function readVersion(): string {
  return (JSON.parse(readOwnFile('package.json')) as { version: string }).version;
}

/** In Markdown. Some installers prune a package's documents. */
export function readRulePage(rule: string): string | undefined {
  try {
    return readOwnFile(`docs/rules/${rule}.md`);
  } catch {
    return undefined;
  }
}
