/** Decides which files are worth parsing. Nothing here loads ESLint or a parser. */
import { FAULTS } from '../analysis/findings.js';
import { mayReachRegistry } from '../languages/javascript/index.js';
import { directivesOf } from '../languages/plugin/directives.js';
import { readSettings } from '../rules/settings.js';
import { isScript } from './files/kinds.js';
import { findPiece, isBinary, type Piece } from './files/read.js';
import type { SourceFile } from './files/walk.js';

/** Qt keeps its translations in XML files named `.ts`. */
const XML = /^\s*<(?:\?xml|!DOCTYPE)\s/;

function reachesRegistry({ kind, path, config }: SourceFile, text: string): boolean {
  const settings = readSettings(config.settings);
  if (isScript(kind)) return mayReachRegistry(text, path, settings);
  return kind.mayReachRegistry(text, settings, path);
}

/** Whoever names a file is told if it cannot be parsed. */
function deservesParse({ kind, named }: SourceFile, text: string): boolean {
  return named && (isScript(kind) || isBinary(text));
}

function mayHoldDirective({ kind }: SourceFile, text: string): boolean {
  return isScript(kind) ? Object.keys(FAULTS).some((rule) => text.includes(rule)) : directivesOf(text, kind).length > 0;
}

/**
 * The file's content, unless there can be nothing to say about it.
 * @param checksDirectives A directive can outlive the registry code that it was for.
 */
export function admit(file: SourceFile, checksDirectives = false): Piece | undefined {
  return findPiece(file.path, ({ text }) => {
    if (XML.test(text)) return false;
    return (
      deservesParse(file, text) || reachesRegistry(file, text) || (checksDirectives && mayHoldDirective(file, text))
    );
  });
}
