/** Finds the file that a relative import names, as Node, TypeScript and bundlers would. */
import fs from 'node:fs';
import path from 'node:path';
import { decode } from '../../plugin/encoding.js';

const SCRIPT = ['.js', '.mjs', '.cjs', '.jsx'];
const TYPED = ['.ts', '.tsx', '.mts', '.cts'];
const SOURCES_OF: Readonly<Record<string, readonly string[] | undefined>> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};

export interface FoundFile {
  readonly path: string;
  readonly size: number;
  /** Changes whenever the file does. */
  readonly stamp: string;
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** The absolute path that an import spells, which may lack its extension. */
export function targetOf(specifier: string, importer: string): string {
  return path.resolve(importer, '..', specifier);
}

export function findModule(target: string, importer: string): FoundFile | undefined {
  for (const candidate of candidatesFor(target, TYPED.includes(path.extname(importer)))) {
    const found = findFile(candidate);
    if (found) return found;
  }
  return undefined;
}

function candidatesFor(target: string, prefersTyped: boolean): string[] {
  const extension = path.extname(target);
  if (TYPED.includes(extension)) return [target];
  const sources = SOURCES_OF[extension]?.map((each) => target.slice(0, -extension.length) + each);
  if (sources) return prefersTyped ? [...sources, target] : [target, ...sources];
  if (/^\.(json|node|css|scss|svg|png|vue|svelte|wasm)$/.test(extension)) return [];
  const extensions = prefersTyped ? [...TYPED, ...SCRIPT] : [...SCRIPT, ...TYPED];
  const index = `${target}${path.sep}index`;
  return [...extensions.map((each) => target + each), ...extensions.map((each) => index + each)];
}

export function findFile(file: string): FoundFile | undefined {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile()) return undefined;
    return { path: file, size: stats.size, stamp: [stats.size, stats.mtimeMs, stats.ctimeMs, stats.ino].join() };
  } catch {
    // A symlink loop, or a folder that may not be read: the import is unseen code.
    return undefined;
  }
}

export function readModule(file: string): string | undefined {
  try {
    return decode(fs.readFileSync(file)).text;
  } catch {
    return undefined;
  }
}
