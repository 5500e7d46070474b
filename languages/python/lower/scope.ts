/** What each name stands for. */
import type { Expression, FunctionDefinition, Variable } from '../../../analysis/form/program.js';
import { external, member, variable } from '../../shared/build.js';
import { remember } from '../../shared/maps.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { dottedName, scanBindings, type Bindings } from '../declarations.js';
import type { Target } from '../program.js';
import { lowerExpression } from './expressions.js';
import type { PythonFile } from './file.js';

export interface ScopeOptions {
  readonly kind: 'module' | 'class' | 'function';
  /** The function that runs this code. */
  readonly owner: FunctionDefinition;
  readonly body?: Syntax;
  /** Names that are given values from outside the body. */
  readonly parameters?: readonly string[];
}

interface Definition {
  readonly value: Syntax;
  readonly scope: PythonScope;
}

export class PythonScope {
  private readonly variables = new Map<string, Variable>();
  private scanned?: Bindings;
  private mentions?: Map<string, number>;

  constructor(
    readonly options: ScopeOptions,
    readonly file: PythonFile,
    private readonly parent?: PythonScope,
  ) {}

  get bindings(): Bindings {
    return (this.scanned ??= scanBindings(this.options.body));
  }

  inner(options: ScopeOptions): PythonScope {
    return new PythonScope(options, this.file, this);
  }

  /** A name, or a chain of attributes such as `hive.open_home`, which may lead into another module. */
  resolve(dotted: string): Expression {
    const target = this.targetOf(dotted);
    if ('scope' in target) return target.members.reduce<Expression>(member, variable(target.scope.own(target.name)));
    // The attributes stay attributes, since any of them may be that of an object which the library models.
    const steps = target.external.split('.');
    const cut = Math.max(steps.findIndex(Boolean) + 1, steps.length - dotted.split('.').length + 1);
    return steps.slice(cut).reduce<Expression>(member, external(steps.slice(0, cut).join('.')));
  }

  /** The dotted path of a built-in name, or of one that is imported from outside the project. */
  externalPathOf(node: Syntax | undefined): string | undefined {
    const target = this.targetOf(dottedName(node) ?? '');
    return ('external' in target && target.external) || undefined;
  }

  /** The expression, `def` or `class` that is the only value of a name in this file. */
  definitionOf(name: string): Definition | undefined {
    const scope = this.homeOf(name);
    const value = scope?.onlyValueOf(name);
    return scope && value && { value, scope };
  }

  /** Like `definitionOf`, through imports too. */
  definitionAt(node: Syntax | undefined): Definition | undefined {
    const target = this.targetOf(dottedName(node) ?? '');
    return 'scope' in target && target.members.length === 0 ? target.scope.definitionOf(target.name) : undefined;
  }

  /** An imported name stands for the import even if a fallback sets it to None. */
  importOf(name: string): string | undefined {
    const paths = this.bindings.byName.get(name)?.flatMap((binding) => binding.imports ?? []) ?? [];
    return paths.find((each) => each.includes('winreg')) ?? paths[0];
  }

  declares(name: string): boolean {
    if (this.options.parameters?.includes(name)) return true;
    if (this.options.kind === 'module') return this.bindings.byName.has(name) || this.file.outline.rebound.has(name);
    return this.bindings.byName.has(name) && !this.bindings.outer.has(name);
  }

  /** Whether a function mentions one of its variables only to assign it. */
  isNeverRead(name: string): boolean {
    const { kind, body } = this.options;
    const assignments = kind === 'function' ? this.bindings.byName.get(name) : undefined;
    if (!assignments || !body || this.bindings.outer.has(name)) return false;
    if (!this.mentions) {
      this.mentions = new Map();
      for (const word of this.file.outline.tokens.namesIn(body))
        this.mentions.set(word, (this.mentions.get(word) ?? 0) + 1);
    }
    return this.mentions.get(name) === assignments.length;
  }

  /** The variables that a function first assigns in a `try`, so that a handler or `finally` may find them unbound. */
  boundInTry(): Variable[] {
    // `locals()` is how a program asks whether one is bound.
    if (this.file.outline.tokens.has(/^(locals|vars|dir)$/)) return [];
    return [...this.bindings.byName].flatMap(([name, [first]]) => {
      const block = first?.value?.type === 'call' ? first.node.parent?.parent : undefined;
      const isInTry = block?.parent?.type === 'try_statement' && !this.options.parameters?.includes(name);
      return isInTry && this.declares(name) ? this.own(name) : [];
    });
  }

  own(name: string): Variable {
    return remember(this.variables, name, () => {
      const { kind, owner } = this.options;
      const value = this.onlyValueOf(name);
      return {
        name,
        owner: kind === 'function' ? owner : undefined,
        initializer: value && (() => lowerExpression(value, this.file.contextOf(this))),
      };
    });
  }

  private targetOf(dotted: string): Target {
    const { file } = this;
    const [name = '', ...members] = dotted.split('.');
    const home = this.homeOf(name);
    if (!home) return file.program.lookUp(name, members, file) ?? { external: dotted };
    const imported = home.importOf(name);
    if (imported === undefined) return { scope: home, name, members };
    return file.program.follow([imported, ...members].join('.'), file);
  }

  private onlyValueOf(name: string): Syntax | undefined {
    const { rebound, tokens } = this.file.outline;
    if (this.options.parameters?.includes(name) || rebound.has(name)) return undefined;
    const all = this.bindings.byName.get(name) ?? [];
    // A library is set to None only where there is no Windows.
    const loadsLibrary = (value: Syntax) =>
      !value.type.endsWith('_definition') && tokens.namesIn(value).some((word) => /dll$/i.test(word));
    const isLibrary = all.length > 1 && all.some(({ value }) => value && loadsLibrary(value));
    const [first, ...others] = isLibrary ? all.filter(({ value }) => value?.type !== 'none') : all;
    return others.every(({ value }) => value?.text === first?.value?.text) ? first?.value : undefined;
  }

  /** The names of a class are not visible from its methods. */
  private homeOf(name: string): PythonScope | undefined {
    if (this.declares(name)) return this;
    let scope = this.parent;
    while (scope && (scope.options.kind === 'class' || !scope.declares(name))) scope = scope.parent;
    return scope;
  }
}
