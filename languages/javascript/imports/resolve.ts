/** Finds the file that a path in an import names, as Node, TypeScript and bundlers would. */
import fs from 'node:fs';
import path from 'node:path';
import { decode } from '../../../project/encoding.js';

const SCRIPT = ['.js', '.mjs', '.cjs', '.jsx'];
const TYPED = ['.ts', '.tsx', '.mts', '.cts'];
const SOURCES_OF: Readonly<Record<string, readonly string[] | undefined>> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};

const withIndexes = (endings: string[]): string[] => [...endings, ...endings.map((each) => `${path.sep}index${each}`)];
const TYPED_FIRST = withIndexes([...TYPED, ...SCRIPT]);
const SCRIPT_FIRST = withIndexes([...SCRIPT, ...TYPED]);

export interface FoundFile {
  readonly path: string;
  readonly size: number;
  /** Changes whenever the file does. */
  readonly stamp: string;
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

export function findModule(target: string, importer: string): FoundFile | undefined {
  const extension = path.extname(target);
  const stem = extension in SOURCES_OF ? target.slice(0, -extension.length) : target;
  for (const ending of endingsFor(extension, TYPED.includes(path.extname(importer)))) {
    const found = findFile(stem + ending);
    if (found) return found;
  }
  return undefined;
}

function endingsFor(extension: string, prefersTyped: boolean): readonly string[] {
  if (TYPED.includes(extension)) return [''];
  const sources = SOURCES_OF[extension];
  if (sources) return prefersTyped ? [...sources, extension] : [extension, ...sources];
  if (/^\.(json|node|css|scss|svg|png|vue|svelte|wasm)$/.test(extension)) return [];
  return prefersTyped ? TYPED_FIRST : SCRIPT_FIRST;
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
