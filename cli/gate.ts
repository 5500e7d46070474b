/** Decides which files are worth parsing. Nothing here loads ESLint or a parser. */
import { DEFAULT_SETTINGS } from '../analysis/settings.js';
import { mayReachRegistry } from '../languages/javascript/index.js';
import { isScript } from './files/kinds.js';
import { findPiece, isBinary, type Piece } from './files/read.js';
import type { SourceFile } from './files/walk.js';

/** A run of up to this many files parses every script, to report its syntax errors. */
export const SMALL_RUN = 100;
/** Longer scripts are generated, and are not parsed for their syntax alone. */
const SMALL_SCRIPT = 250_000;

/** Qt keeps its translations in XML files named `.ts`. */
const XML = /^\s*<(?:\?xml|!DOCTYPE)\s/;

function reachesRegistry({ kind, path }: SourceFile, text: string): boolean {
  if (isScript(kind)) return mayReachRegistry(text, path, DEFAULT_SETTINGS) && !XML.test(text);
  return kind.mayReachRegistry(text, DEFAULT_SETTINGS, path);
}

function deservesParse({ kind, named }: SourceFile, text: string, inSmallRun: boolean): boolean {
  if (named) return isScript(kind) || isBinary(text);
  return inSmallRun && isScript(kind) && text.length <= SMALL_SCRIPT && !isBinary(text) && !XML.test(text);
}

/** The file's content, unless there can be nothing to say about it. */
export function admit(file: SourceFile, inSmallRun: boolean): Piece | undefined {
  return findPiece(file.path, ({ text }) => deservesParse(file, text, inSmallRun) || reachesRegistry(file, text));
}
