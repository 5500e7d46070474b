import type { FunctionDefinition, Site, Variable } from '../../../analysis/form/program.js';
import type { Settings } from '../../../analysis/settings.js';
import type { Role } from '../../../project/call-graph.js';
import type { Dialect } from '../dialect.js';
import type { ExpandedFile } from '../imports.js';
import type { Nesting, Range } from '../../shared/parsing.js';
import type { Operand } from './operands.js';
import type { Declarations, Routine } from '../syntax/tree.js';
import type { Type } from './types.js';

/** What a name stands for. */
export type Meaning =
  | { readonly kind: 'value'; readonly at: (site: Site) => Operand }
  | { readonly kind: 'type'; readonly type: Type }
  /** A routine of the file with its overloads, or a method of `self`. */
  | {
      readonly kind: 'routine';
      readonly overloads: readonly Routine[];
      readonly scope: PascalScope;
      readonly self?: Operand;
    }
  /** A member that the file does not declare. */
  | { readonly kind: 'member'; readonly self: Operand };

/** One build of a file. */
export interface Compilation extends Dialect {
  readonly file: ExpandedFile;
  readonly settings: Settings;
  readonly declarations: Declarations;
  readonly uses: readonly string[];
  /** The routines that reach the registry. */
  readonly roles: ReadonlyMap<Routine, Role>;
  readonly definitions: Map<Routine, FunctionDefinition>;
  /** Names in lower case, with the spelling that messages use. */
  readonly spellings: ReadonlyMap<string, string>;
  /** The names in calls whose types show that they are not of the registry function so named. */
  readonly namesakes: Range[];
  readonly nesting: Nesting;
}

/** The routine being lowered. */
export interface CurrentRoutine {
  readonly definition: FunctionDefinition;
  readonly name: string;
  readonly result?: Operand;
  readonly self?: Operand;
  /** A `finally` may change the result after `Exit`, which must then leave this block instead of returning. */
  readonly exitLabel?: string;
  /** The lists that GetKeyNames filled, and the variables given their items. */
  readonly keyNames: Set<string>;
}

export class PascalScope {
  private readonly names = new Map<string, Meaning | undefined>();

  constructor(
    readonly unit: Compilation,
    readonly parent?: PascalScope,
    /** Gives names their meaning on first use. */
    private readonly find?: (name: string, scope: PascalScope) => Meaning | undefined,
    readonly current: CurrentRoutine | undefined = parent?.current,
    /** Inside `try..except`. */
    readonly handlesExceptions: boolean = parent?.handlesExceptions ?? false,
  ) {}

  get root(): PascalScope {
    return this.parent?.root ?? this;
  }

  lookup(name: string): Meaning | undefined {
    if (!this.names.has(name)) {
      // A declaration that refers to itself finds an outer one, or nothing.
      this.names.set(name, undefined);
      this.names.set(
        name,
        this.nested(() => this.find?.(name, this)),
      );
    }
    return this.names.get(name) ?? this.parent?.lookup(name);
  }

  define(name: string, at: (site: Site) => Operand): void {
    this.names.set(name, { kind: 'value', at });
  }

  inner(find?: (name: string, scope: PascalScope) => Meaning | undefined): PascalScope {
    return new PascalScope(this.unit, this, find);
  }

  variable(name: string): Variable {
    return { name: this.spelled(name), owner: this.current?.definition };
  }

  spelled(name: string): string {
    return this.unit.spellings.get(name) ?? name;
  }

  site(range: Range): Site {
    return this.unit.file.siteOf(range);
  }

  nested<T>(lower: () => T): T {
    return this.unit.nesting.nested(lower);
  }
}
