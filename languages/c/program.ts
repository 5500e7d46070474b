/** The linted file and the files around it, as one lint sees them. */
import type { Variable } from '../../analysis/form/program.js';
import type { Settings } from '../../analysis/settings.js';
import { remember } from '../shared/maps.js';
import { ANY_FUNCTION, type Dependencies, type FunctionId } from './dependencies.js';
import { sketchOf } from './imports/sketches.js';
import { Externals } from './library/externals.js';
import { projectHelpers } from './reach.js';
import type { Routine } from './routine.js';
import { SourceFile } from './symbols.js';
import { isCSource } from './syntax/extensions.js';
import type { Sketch } from './syntax/sketch.js';

/** Thrown when code turns out to be written for narrow `TCHAR`s, so that it is read again. */
export class NarrowBuild extends Error {}

/** One text of the linted file, and how it is built. */
export interface Compilation {
  readonly sketch: Sketch;
  readonly settings: Settings;
  /** The width of `TCHAR` is known, and not just the default. */
  readonly isSettled: boolean;
  /** Code that compiles only with narrow `TCHAR`s overrules a project file, but not the settings. */
  readonly mayTurnNarrow: boolean;
  readonly dependencies: Dependencies;
}

export class Program {
  readonly linted: SourceFile;
  readonly settings: Settings;
  readonly library = new Externals();
  /** The variables that several files can name, and the names that code uses and nothing declares. */
  readonly variables = new Map<string, Variable>();
  mayTurnNarrow: boolean;
  private cachedHelpers?: ReadonlyMap<string, number>;
  private readonly files = new Map<string, SourceFile | undefined>();
  /** The function that is being lowered. */
  private reader?: FunctionId;

  constructor(readonly compilation: Compilation) {
    ({ settings: this.settings, mayTurnNarrow: this.mayTurnNarrow } = compilation);
    this.linted = new SourceFile(this, compilation.sketch);
  }

  /** The names by which the project's files reach the registry in one another. */
  get helpers(): ReadonlyMap<string, number> {
    return (this.cachedHelpers ??= projectHelpers(this.linted.source.path));
  }

  /** A header is read as part of the first source that includes it, which is its `host`. */
  fileAt(path: string, host?: SourceFile): SourceFile | undefined {
    if (path === this.linted.source.path) return this.linted;
    const target = { ...this.linted.target, isCpp: host?.isCpp ?? !isCSource(path) };
    return remember(this.files, [path, target.isCpp].join(), () => {
      this.compilation.dependencies.noteFile(path);
      const sketch = sketchOf(path, target);
      return sketch && new SourceFile(this, sketch, host);
    });
  }

  /** Lowers a function, or without one a declaration. It depends on each function that `noteUse` hears of meanwhile. */
  lowering<Result>(routine: Routine | undefined, lower: () => Result): Result {
    const outer = this.reader;
    this.reader = routine ? this.idOf(routine) : ANY_FUNCTION;
    try {
      return lower();
    } finally {
      this.reader = outer;
    }
  }

  noteUse(routine: Routine): void {
    if (this.reader !== undefined) this.compilation.dependencies.noteCall(this.reader, this.idOf(routine));
  }

  private idOf({ file, unit }: Routine): FunctionId {
    return file === this.linted ? unit.position : [file.source.path, unit.position].join();
  }
}
