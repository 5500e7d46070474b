/** Reads the files beside the linted one. A file that cannot be read is unseen code, never an error. */
import fs from 'node:fs';
import type { Source } from '../analysis/form/program.js';
import { LIMITS } from '../analysis/limits.js';
import { decode, withLineFeeds } from './encoding.js';

/** A value that changes whenever the file does. Nothing for what is not a regular file of a size to be analysed. */
export function stampOf(path: string): string | undefined {
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile() || stats.size > LIMITS.fileSize) return undefined;
    return [stats.size, stats.mtimeMs, stats.ctimeMs, stats.ino].join();
  } catch {
    return undefined;
  }
}

function readBytes(path: string): Buffer | undefined {
  try {
    return fs.readFileSync(path);
  } catch {
    return undefined;
  }
}

/** The file in whatever encoding it was saved. */
export function readSource(path: string): Source | undefined {
  const bytes = readBytes(path);
  return bytes && { path, text: withLineFeeds(decode(bytes).text) };
}

/** The file as far as it is ASCII, which is enough to find names in it and quicker than decoding it. */
export function skimSource(path: string): Source | undefined {
  const bytes = readBytes(path);
  return bytes && { path, text: withLineFeeds(bytes.includes(0) ? decode(bytes).text : bytes.toString('latin1')) };
}

/** A slice of a text keeps all of that text in memory. A copy does not. */
export function detached(name: string): string {
  return Buffer.from(name).toString();
}
