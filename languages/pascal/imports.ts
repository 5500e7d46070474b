/** The other files that a Pascal file draws on: those that `{$I}` includes, and the units that it uses. */
import path from 'node:path';
import type { Site, Source } from '../../analysis/form/program.js';
import { FileCache } from '../../project/cache.js';
import { projectOf } from '../../project/project.js';
import type { Range } from '../shared/parsing.js';
import { tokenize, type Token } from './syntax/tokens.js';

const INCLUDE = /^i(?:nclude)?\s+(?:'([^']+)'|(\S+))$/;
const MOST_INCLUDES = 64;

/** Units whose routines, types and constants are modelled. A copy of one in the project is not read. */
export const STANDARD_UNIT = /^(winapi|system|win|windows|sysutils|strutils|registry|shlwapi|math|comobj|jwa\w+)$/;

export class TokenFile {
  #tokens?: readonly Token[];
  #interface?: ReadonlySet<string>;

  constructor(readonly source: Source) {}

  get tokens(): readonly Token[] {
    return (this.#tokens ??= tokenize(this.source.text));
  }

  /** A quick look for a name in the interface of a unit. */
  mayExport(name: string): boolean {
    return this.#wordsOfInterface().has(name) || this.mayDeclareConstant(name);
  }

  /** The same for a string or a number. */
  mayDeclareConstant(name: string): boolean {
    return this.#wordsOfInterface().has(`${name}=`);
  }

  #wordsOfInterface(): ReadonlySet<string> {
    if (!this.#interface) {
      const { text } = this.source;
      const head = text.slice(0, /^\s*implementation\b/im.exec(text)?.index).toLowerCase();
      const words = head.matchAll(
        /(\w+)(\s*=(?!\s*(?:class|record|interface|packed|procedure|function|set|array)\b|\s*[(^]))?/g,
      );
      this.#interface = new Set(Array.from(words, ([, word = '', isConstant]) => (isConstant ? `${word}=` : word)));
    }
    return this.#interface;
  }
}

const FILES = new FileCache((source) => new TokenFile(source), 4_000_000);

/** The file beside `from` that has one of these names, or else the only one in the project. */
function findFile(names: readonly string[], from: Source): TokenFile | undefined {
  const project = projectOf(from.path);
  const found = names.flatMap((name) => project.filesEndingWith(name.replace(/^(\.\.?[\\/])+/, '')));
  const folder = path.dirname(path.resolve(from.path));
  const beside = names.map((name) => path.join(folder, ...name.split(/[\\/]/)).toLowerCase());
  const chosen =
    found.find((file) => beside.includes(file.toLowerCase())) ?? (found.length === 1 ? found[0] : undefined);
  return chosen === undefined ? undefined : FILES.get(chosen);
}

export function findUnit(name: string, from: Source): TokenFile | undefined {
  return STANDARD_UNIT.test(name.split('.').at(-1) ?? '') ? undefined : findFile([`${name}.pas`, `${name}.pp`], from);
}

/** A file with what it includes. Each included file has offsets of its own, beyond the end of the one before. */
export class ExpandedFile {
  readonly source: Source;
  readonly tokens: readonly Token[];
  readonly #pieces: { readonly source: Source; readonly offset: number }[] = [];

  constructor(file: TokenFile) {
    this.source = file.source;
    this.tokens = this.#expand(file, []);
  }

  siteOf({ start, end }: Range): Site {
    const { source = this.source, offset = 0 } = this.#pieces.findLast((piece) => piece.offset <= start) ?? {};
    return { source, start: start - offset, end: Math.min(end - offset, source.text.length) };
  }

  /** Whether a range begins in the file itself. */
  holds({ start }: Range): boolean {
    return start <= this.source.text.length;
  }

  #expand({ source, tokens }: TokenFile, including: readonly string[]): Token[] {
    const last = this.#pieces.at(-1);
    const offset = last ? last.offset + last.source.text.length + 1 : 0;
    const chain = [...including, source.path];
    this.#pieces.push({ source, offset });
    return tokens.flatMap((token) => {
      const [, quoted, bare = quoted] = (token.kind === 'directive' && INCLUDE.exec(token.text)) || [];
      const included = bare && findFile(path.extname(bare) ? [bare] : [`${bare}.inc`, `${bare}.pas`], source);
      if (included && !chain.includes(included.source.path) && this.#pieces.length <= MOST_INCLUDES)
        return this.#expand(included, chain);
      return offset === 0 ? token : { ...token, start: token.start + offset, end: token.end + offset };
    });
  }
}
