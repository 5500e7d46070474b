/** What each name stands for. */
import type { Expression, FunctionDefinition, Variable } from '../../../analysis/form/program.js';
import { external, variable } from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { scanBindings, type Bindings } from '../declarations.js';

export interface ScopeOptions {
  readonly kind: 'module' | 'class' | 'function';
  /** The function that runs this code. */
  readonly owner: FunctionDefinition;
  readonly body?: Syntax;
  readonly parent?: Scope;
  /** Names that are given values from outside the body. */
  readonly parameters?: readonly string[];
  /** Lowers the value of a name that is bound once. */
  readonly valueOf: (value: Syntax, scope: Scope) => Expression;
  /** Whether some inner function may assign the name, through `global` or `nonlocal`. */
  readonly isRebound: (name: string) => boolean;
}

export class Scope {
  private readonly variables = new Map<string, Variable>();
  private scanned?: Bindings;
  private mentions?: Map<string, number>;

  constructor(readonly options: ScopeOptions) {}

  get bindings(): Bindings {
    return (this.scanned ??= scanBindings(this.options.body));
  }

  inner(options: Pick<ScopeOptions, 'kind' | 'owner' | 'body' | 'parameters'>): Scope {
    const { valueOf, isRebound } = this.options;
    return new Scope({ ...options, parent: this, valueOf, isRebound });
  }

  /** An imported name stands for the import even if a fallback sets it to None. */
  resolve(name: string): Expression {
    const home = this.homeOf(name);
    if (!home) return external(name);
    const paths = home.bindings.byName.get(name)?.flatMap((binding) => binding.imports ?? []) ?? [];
    const path = paths.find((each) => each.includes('winreg')) ?? paths[0];
    return path === undefined ? variable(home.own(name)) : external(path);
  }

  /** The expression, `def` or `class` that is the only value of a name. */
  definitionOf(name: string): { readonly value: Syntax; readonly scope: Scope } | undefined {
    const scope = this.homeOf(name);
    const value = scope?.onlyValueOf(name);
    return scope && value && { value, scope };
  }

  declares(name: string): boolean {
    if (this.options.parameters?.includes(name)) return true;
    if (this.options.kind === 'module') return this.bindings.byName.has(name) || this.options.isRebound(name);
    return this.bindings.byName.has(name) && !this.bindings.outer.has(name);
  }

  /** Whether a function mentions one of its variables only to assign it. */
  isNeverRead(name: string): boolean {
    const { kind, body } = this.options;
    const assignments = kind === 'function' ? this.bindings.byName.get(name) : undefined;
    if (!assignments || !body || this.bindings.outer.has(name)) return false;
    if (!this.mentions) {
      this.mentions = new Map();
      for (const [word] of body.text.matchAll(/\w+/g)) this.mentions.set(word, (this.mentions.get(word) ?? 0) + 1);
    }
    return this.mentions.get(name) === assignments.length;
  }

  own(name: string): Variable {
    let found = this.variables.get(name);
    if (!found) {
      const { kind, owner, valueOf } = this.options;
      const value = this.onlyValueOf(name);
      found = {
        name,
        owner: kind === 'function' ? owner : undefined,
        initializer: value && (() => valueOf(value, this)),
      };
      this.variables.set(name, found);
    }
    return found;
  }

  private onlyValueOf(name: string): Syntax | undefined {
    if (this.options.parameters?.includes(name) || this.options.isRebound(name)) return undefined;
    const all = this.bindings.byName.get(name) ?? [];
    // A library is set to None only where there is no Windows.
    const isLibrary = all.some(
      ({ value }) => value?.type !== 'function_definition' && /dll\b/i.test(value?.text ?? ''),
    );
    const [first, ...others] = isLibrary ? all.filter(({ value }) => value?.type !== 'none') : all;
    return others.every(({ value }) => value?.text === first?.value?.text) ? first?.value : undefined;
  }

  /** The names of a class are not visible from its methods. */
  private homeOf(name: string): Scope | undefined {
    if (this.declares(name)) return this;
    let scope = this.options.parent;
    while (scope && (scope.options.kind === 'class' || !scope.declares(name))) scope = scope.options.parent;
    return scope;
  }
}
