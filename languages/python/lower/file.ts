/** The functions and classes of one file, each lowered when it is first needed. */
import type { Body, ClassDefinition, Expression, FunctionDefinition, Module } from '../../../analysis/form/program.js';
import { textOf } from '../../../analysis/form/sites.js';
import { REGISTRY_CONSTANTS } from '../../../win32/constants.js';
import { unknown, variable } from '../../shared/build.js';
import type { ExceptionClasses } from '../../shared/scripting/exceptions.js';
import { Lowering } from '../../shared/scripting/lowering.js';
import { fieldUnits, reachTest } from '../../shared/scripting/reach.js';
import type { Unit } from '../../shared/reach.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { Context } from './context.js';
import { CONFIGURES, Ctypes, LOADS } from '../library/ctypes.js';
import { pythonExceptions } from '../library/exceptions.js';
import { lowerExpression } from './expressions.js';
import { decoratorsOf, isGenerator, lowerFunction, parameterName, TRANSPARENT } from './functions.js';
import { pythonLibrary } from '../library/index.js';
import { Scope } from './scope.js';
import { lowerStatements } from './statements.js';

export class PythonFile {
  readonly ctypes: Ctypes;
  readonly exceptions: ExceptionClasses;
  private readonly top: FunctionDefinition;
  private readonly scope: Scope;
  private readonly reaches: (text: string) => boolean;
  private readonly functions = new Map<string, { definition: FunctionDefinition; scope: Scope }>();
  private readonly classes = new Map<number, { definition: ClassDefinition; scope: Scope }>();
  private readonly assignedFields: ReadonlySet<string | undefined>;

  constructor(
    private readonly root: Syntax,
    isSeed: (text: string) => boolean,
  ) {
    const { text } = root.source;
    const rebound = new Set(
      [...text.matchAll(/\b(?:global|nonlocal) ([\w, ]+)/g)].flatMap(([, names]) => names?.match(/\w+/g) ?? []),
    );
    this.assignedFields = new Set(
      Array.from(text.matchAll(/\.(\w+) *(?::[^=\n]{1,80}|[-+|&*])?=(?!=)/g), ([, name]) => name),
    );
    this.ctypes = new Ctypes(text);
    this.exceptions = pythonExceptions(text);
    this.top = { name: 'top-level code', site: root.site, reachesRegistry: true, lower: () => this.lowerTop() };
    this.scope = new Scope({
      kind: 'module',
      owner: this.top,
      body: root,
      valueOf: (value, scope) => lowerExpression(value, this.contextOf(scope)),
      isRebound: (name) => rebound.has(name),
    });
    this.reaches = reachTest([...this.unitsIn(this.scope), ...fieldUnits(text)], isSeed);
  }

  get module(): Module {
    const functions = this.entriesIn(this.scope);
    // A foreign function's library, `argtypes` and `errcheck` must be known before its calls are.
    const configures = ({ site }: FunctionDefinition) =>
      Number(CONFIGURES.test(textOf(site)) || LOADS.test(textOf(site)));
    functions.sort((a, b) => configures(b) - configures(a));
    return {
      source: this.root.source,
      library: pythonLibrary(this.root.source.text, this.ctypes),
      entries: this.topStatements().some((node) => this.runsRegistryCode(node)) ? [this.top, ...functions] : functions,
      constants: this.constants(),
    };
  }

  /** What a `def`, `lambda` or `class` gives its name. */
  valueOf(node: Syntax, scope: Scope): Expression {
    if (node.type === 'class_definition') return { kind: 'class', definition: this.classOf(node, scope).definition };
    if (decoratorsOf(node).includes('contextmanager')) {
      return { kind: 'function', definition: this.functionOf(node, scope, true).definition };
    }
    if (!decoratorsOf(node).every((name) => TRANSPARENT.test(name))) return unknown();
    return { kind: 'function', definition: this.functionOf(node, scope).definition };
  }

  classOf(node: Syntax, outer: Scope): { definition: ClassDefinition; scope: Scope } {
    let found = this.classes.get(node.start);
    if (!found) {
      const scope = outer.inner({ kind: 'class', owner: outer.options.owner, body: node.field('body') });
      const find = (name: string) => this.findMember(node, outer, name);
      const construct = () => {
        const init = find('__init__');
        return init?.value?.type === 'function_definition'
          ? this.functionOf(init.value, init.scope).definition
          : undefined;
      };
      const definition: ClassDefinition = {
        name: node.field('name')?.text ?? '',
        get construct() {
          return construct();
        },
        member: (name, of) => {
          const { value, scope: home } = find(name) ?? {};
          if (!value || !home || this.assignedFields.has(name)) return undefined;
          if (value.type !== 'function_definition') return variable(home.own(name));
          const needsInstance = !decoratorsOf(value).some((each) => /^(static|class)method$/.test(each));
          return of === 'class' && needsInstance ? undefined : this.valueOf(value, home);
        },
      };
      this.classes.set(node.start, (found = { definition, scope }));
    }
    return found;
  }

  private findMember(node: Syntax, outer: Scope, name: string): { value?: Syntax; scope: Scope } | undefined {
    const lineage = new Map([[node, outer]]);
    for (const [each, around] of lineage) {
      const { scope } = this.classOf(each, around);
      if (scope.declares(name)) return { value: scope.definitionOf(name)?.value, scope };
      for (const base of each.field('superclasses')?.children ?? []) {
        const parent = around.definitionOf(base.text);
        if (parent?.value.type === 'class_definition') lineage.set(parent.value, parent.scope);
      }
    }
    return undefined;
  }

  private functionOf(
    node: Syntax,
    outer: Scope,
    stopsAtYield = false,
  ): { definition: FunctionDefinition; scope: Scope } {
    const id = `${node.start} ${stopsAtYield}`;
    let found = this.functions.get(id);
    if (!found) {
      const decorators = decoratorsOf(node);
      const hasSelf = outer.options.kind === 'class' && node.type !== 'lambda' && !decorators.includes('staticmethod');
      const home = hasSelf && !decorators.includes('classmethod') ? outer.options.body?.parent : undefined;
      const definition: FunctionDefinition = {
        name: node.field('name')?.text ?? 'lambda',
        site: node.site,
        nameSite: node.field('name')?.site,
        parent: outer.options.owner === this.top ? undefined : outer.options.owner,
        methodOf: home && this.classes.get(home.start)?.definition,
        reachesRegistry: this.reaches(node.text),
        deferred: !stopsAtYield && isGenerator(node),
        lower: () => lowerFunction(node, outer, hasSelf, { ...this.contextOf(scope), stopsAtYield }),
      };
      const parameters = node.field('parameters')?.children.flatMap((each) => parameterName(each) ?? []);
      const scope = outer.inner({ kind: 'function', owner: definition, body: node.field('body'), parameters });
      this.functions.set(id, (found = { definition, scope }));
    }
    return found;
  }

  private lowerTop(): Body {
    const context = this.contextOf(this.scope);
    const broken = this.topStatements().find((node) => node.problem && this.runsRegistryCode(node));
    if (broken) return { parameters: [], statements: [], problem: broken.problem };
    return { parameters: [], statements: lowerStatements(this.topStatements(), context) };
  }

  private topStatements(): Syntax[] {
    return this.root.children.filter(({ type }) => !type.startsWith('import'));
  }

  /** Defining a function runs nothing. */
  private runsRegistryCode(node: Syntax): boolean {
    const definition = node.field('definition') ?? node;
    if (definition.type === 'function_definition') return false;
    if (definition.type !== 'class_definition') return this.reaches(node.text);
    return definition.field('body')?.children.some((each) => this.runsRegistryCode(each)) ?? false;
  }

  private contextOf(scope: Scope): Context {
    return { file: this, scope, lowering: new Lowering(scope.options.owner) };
  }

  private unitsIn(scope: Scope): Unit[] {
    const { byName, definitions } = scope.bindings;
    const classes = definitions.filter(({ type }) => type === 'class_definition');
    return [...byName.values()]
      .flatMap((bindings): Unit[] => bindings.map(({ name, node }) => ({ names: [name], text: node.text })))
      .concat(classes.flatMap((node) => this.unitsIn(this.classOf(node, scope).scope)));
  }

  private entriesIn(scope: Scope): FunctionDefinition[] {
    return scope.bindings.definitions.flatMap((node) => {
      if (!this.reaches(node.text)) return [];
      if (node.type === 'class_definition') return this.entriesIn(this.classOf(node, scope).scope);
      const inner = this.functionOf(node, scope);
      return [inner.definition, ...this.entriesIn(inner.scope)];
    });
  }

  private constants(): Module['constants'] {
    return [...this.scope.bindings.byName].flatMap(([name, [binding]]) =>
      binding?.value && REGISTRY_CONSTANTS.has(name)
        ? [{ name, site: binding.node.site, value: lowerExpression(binding.value, this.contextOf(this.scope)) }]
        : [],
    );
  }
}
