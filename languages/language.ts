/** What a language gives the rules. */
import type { Finding } from '../analysis/findings.js';
import type { Module, Source } from '../analysis/form/program.js';
import type { Settings } from '../analysis/settings.js';
import type { Change } from '../project/edits.js';
import type { Range } from './shared/parsing.js';

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Fix {
  /** Shown in the editor's menu, such as "Reset `size` before the call". */
  readonly description: string;
  readonly edits: readonly Edit[];
  /** It is right whatever the author meant, so `--fix` may apply it. Otherwise it is a suggestion. */
  readonly certain: boolean;
}

/** Remedies in the language's own terms, as whole sentences. */
export interface Advice {
  /** Such as "Close it in a `finally`." */
  readonly close: string;
  /** Such as "Test it, or drop it on purpose with `void`." */
  readonly ignore: string;
  /** The language's word for null, and what a variable holds while it has no key. Both are "null" by default. */
  readonly null?: string;
  readonly noKey?: string;
}

export interface LoweredFile {
  readonly module: Module;
  readonly advice: Advice;
  fix?(finding: Finding): Fix[];
}

/** A file whose functions can be analysed apart from one another. */
export interface DividedFile {
  readonly source: Source;
  /** Its functions, in the order of the text. */
  readonly parts: readonly Range[];
  /** Each call begins afresh, and keeps nothing of the last. `withRest` adds what lies outside all parts. */
  lower(parts: readonly Range[], withRest: boolean): LoweredFile;
  /** The parts whose reports may differ from those of an earlier version. Nothing if that cannot be narrowed down. */
  affectedBy(change: Change, earlier: DividedFile, hasReports: (part: Range) => boolean): readonly Range[] | undefined;
}

/** A language that ESLint does not parse by itself. */
export interface Frontend {
  /** As in `language: 'win-registry-languages/<name>'`. */
  readonly name: string;
  /** In lower case, without the dot. */
  readonly extensions: readonly string[];
  /** A quick look for the registry's API or the project's wrappers of it. A file that fails it is never parsed. */
  mayReachRegistry(text: string, settings: Settings, path: string): boolean;
  /** The comments that could hold an ESLint directive, with their text less the delimiters. */
  comments(text: string): { readonly start: number; readonly end: number; readonly value: string }[];
  /** Parses, and passes the result to `use`. Syntax trees live until that returns. */
  lower<T>(source: Source, settings: Settings, use: (file: LoweredFile | DividedFile) => T): T;
}

/** The `SourceCode` of a file in one of those languages. */
export interface ForeignSourceCode {
  readonly frontend: Frontend;
  /** Whether anyone has a use for this finding's fixes and suggestions, which take time to work out. */
  wantsFixes(finding: Finding): boolean;
}
