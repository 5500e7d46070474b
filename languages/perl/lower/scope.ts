import type { Expression, FunctionDefinition, Site, Source, Variable } from '../../../analysis/form/program.js';
import type { Settings } from '../../../analysis/settings.js';
import type { Nesting, Range } from '../../shared/parsing.js';
import type { Outline } from '../outline.js';
import type { Sub } from '../syntax/tree.js';

export interface Callee {
  readonly definition: FunctionDefinition;
  /** It can change the variables that it is given. */
  readonly aliasesArguments: boolean;
}

/** What the whole file shares. */
export interface Program {
  readonly source: Source;
  readonly outline: Outline;
  readonly settings: Settings;
  readonly nesting: Nesting;
  /** A package variable, or a lexical one of the file that a sub can see. */
  global(name: string): Variable;
  /** A sub of this file, or of a module that it loads. */
  subNamed(name: string): Callee | undefined;
  /** The only sub of this name in those modules. */
  loadedSub(name: string): Callee | undefined;
  /** The value of a `use constant`. */
  constant(name: string): Expression | undefined;
  /** A named sub needs no `outer` scope. */
  define(sub: Sub, outer?: PerlScope): FunctionDefinition;
  /** The variables, with their sigils, that stand for the root of Win32::TieRegistry here, or else in a loaded module. */
  readonly tiedRoots: ReadonlySet<string>;
}

/** The sub being lowered. */
export interface CurrentSub {
  readonly definition: FunctionDefinition;
  readonly isMain: boolean;
  /** `@_`, and how many of its items have been shifted off so far in the text. */
  readonly arguments: Variable;
  shifted: number;
}

/** Where the jumps go that do not leave the sub. */
export interface Targets {
  /** A bare block is a loop that runs once: both `next` and `last` leave it. */
  readonly loops: readonly { readonly name?: string; readonly label: string; readonly isBlock: boolean }[];
  /** `return` leaves only the `eval` that it is in. */
  readonly evaluation?: { readonly label: string; readonly result: Variable };
}

export class PerlScope {
  private readonly names = new Map<string, Variable>();

  constructor(
    readonly program: Program,
    readonly frame: CurrentSub,
    private readonly parent?: PerlScope,
    readonly targets: Targets = { loops: [] },
  ) {}

  inner(targets: Partial<Targets> = {}): PerlScope {
    return new PerlScope(this.program, this.frame, this, { ...this.targets, ...targets });
  }

  lookup(name: string): Variable {
    return this.names.get(name) ?? this.parent?.lookup(name) ?? this.program.global(name);
  }

  declare(name: string, keyword = 'my'): Variable {
    const isGlobal =
      keyword === 'my' ? this.frame.isMain && this.program.outline.shared.has(name.slice(1)) : keyword !== 'for';
    const declared = isGlobal ? this.program.global(name) : this.temporary(name);
    this.names.set(name, declared);
    return declared;
  }

  temporary(name: string): Variable {
    return { name, owner: this.frame.definition };
  }

  site({ start, end }: Range): Site {
    return { source: this.program.source, start, end };
  }
}
