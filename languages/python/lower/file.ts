/** The functions and classes of one file, each lowered when it is first needed. */
import type { Body, Expression, FunctionDefinition, Module } from '../../../analysis/form/program.js';
import { REGISTRY_CONSTANTS } from '../../../win32/constants.js';
import { unknown } from '../../shared/build.js';
import { remember } from '../../shared/maps.js';
import { lowerOnce, type Range } from '../../shared/parsing.js';
import type { ExceptionClasses } from '../../shared/scripting/exceptions.js';
import { Lowering } from '../../shared/scripting/lowering.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { findModule, readingsOf } from '../imports.js';
import { CONFIGURES } from '../library/ctypes.js';
import { pythonExceptions } from '../library/exceptions.js';
import { pythonLibrary } from '../library/index.js';
import { LIBRARY_NAME, type Outline } from '../outline.js';
import { helpersAround } from '../gate.js';
import type { PythonProgram } from '../program.js';
import { reachTestFor } from '../reach.js';
import { PythonClass } from './classes.js';
import type { PythonContext } from './context.js';
import { lowerExpression } from './expressions.js';
import { decoratorsOf, isGenerator, lowerFunction, parameterName, TRANSPARENT } from './functions.js';
import { PythonScope } from './scope.js';
import { lowerStatements } from './statements.js';

interface PythonFunction {
  readonly definition: FunctionDefinition;
  readonly scope: PythonScope;
}

export class PythonFile {
  readonly path: string;
  readonly scope: PythonScope;
  /** The modules of `import *`. */
  readonly stars: readonly string[];
  readonly exceptions: ExceptionClasses;
  private readonly top: FunctionDefinition;
  private readonly functions = new Map<string, PythonFunction>();
  private readonly classes = new Map<number, PythonClass>();
  /** The lambdas that use the registry, as lowering meets them. */
  private readonly lambdas: FunctionDefinition[] = [];
  private reachTest?: (code: Range) => boolean;

  constructor(
    readonly outline: Outline,
    readonly program: PythonProgram,
  ) {
    const { root, imports, parents } = outline;
    const { site } = root;
    this.path = root.source.path;
    this.stars = imports.flatMap(({ name, path }) => (name === '*' ? path : []));
    this.exceptions = pythonExceptions(parents);
    this.top = { name: 'top-level code', site, reachesRegistry: true, lower: lowerOnce(site, () => this.lowerTop()) };
    this.scope = new PythonScope({ kind: 'module', owner: this.top, body: root }, this);
  }

  get module(): Module {
    const { outline, program } = this;
    const functions = this.entriesIn(this.scope);
    // A foreign function's library, `argtypes` and `errcheck` must be known before its calls are.
    functions.sort((a, b) => Number(this.configures(b.site)) - Number(this.configures(a.site)));
    const entries = this.topStatements().some((node) => this.runsRegistryCode(node))
      ? [this.top, ...functions]
      : functions;
    // Lowering finds the lambdas and the imported modules. The loop also visits the entries that it adds.
    for (const entry of entries) {
      entry.lower();
      entries.push(...this.lambdas.splice(0));
    }
    const setUps = program.loaded.filter((file) => file !== this && file.declaresForeignFunctions());
    return {
      source: outline.root.source,
      library: pythonLibrary(program),
      entries: [...setUps.map(({ top }) => top), ...entries],
      constants: this.constants(),
      namedCalls: outline.namedCalls(),
    };
  }

  /** What a `def`, `lambda` or `class` gives its name. */
  valueOf(node: Syntax, scope: PythonScope): Expression {
    if (node.type === 'class_definition') return { kind: 'class', definition: this.classOf(node, scope) };
    if (decoratorsOf(node).includes('contextmanager')) {
      return { kind: 'function', definition: this.functionOf(node, scope, true).definition };
    }
    if (!decoratorsOf(node).every((name) => TRANSPARENT.test(name))) return unknown();
    return { kind: 'function', definition: this.functionOf(node, scope).definition };
  }

  classOf(node: Syntax, outer: PythonScope): PythonClass {
    return remember(this.classes, node.start, () => new PythonClass(node, outer));
  }

  functionOf(node: Syntax, outer: PythonScope, stopsAtYield = false): PythonFunction {
    return remember(this.functions, `${node.start} ${stopsAtYield}`, () => {
      const decorators = decoratorsOf(node);
      const hasSelf = outer.options.kind === 'class' && node.type !== 'lambda' && !decorators.includes('staticmethod');
      const home = hasSelf && !decorators.includes('classmethod') ? outer.options.body?.parent : undefined;
      const methodOf = home && this.classes.get(home.start);
      const definition: FunctionDefinition = {
        name: node.field('name')?.text ?? 'lambda',
        site: node.site,
        nameSite: node.field('name')?.site,
        parent: outer.options.owner === this.top ? undefined : outer.options.owner,
        methodOf,
        prelude: () => methodOf?.preludeFor(definition),
        reachesRegistry: this.reaches(node),
        deferred: !stopsAtYield && isGenerator(node),
        lower: lowerOnce(node.site, () =>
          lowerFunction(node, outer, hasSelf, { ...this.contextOf(scope), stopsAtYield }),
        ),
      };
      const parameters = node.field('parameters')?.children.flatMap((each) => parameterName(each) ?? []);
      const scope = outer.inner({ kind: 'function', owner: definition, body: node.field('body'), parameters });
      if (node.type === 'lambda' && definition.reachesRegistry) this.lambdas.push(definition);
      return { definition, scope };
    });
  }

  contextOf(scope: PythonScope): PythonContext {
    return { file: this, scope, lowering: new Lowering(scope.options.owner) };
  }

  private reaches(code: Range): boolean {
    const { outline, path } = this;
    this.reachTest ??= reachTestFor(
      outline,
      outline.imports.filter((each) => readingsOf(each.path).some(({ module }) => findModule(module, path))),
      helpersAround(outline.root.source),
    );
    return this.reachTest(code);
  }

  private configures(code: Range): boolean {
    return this.outline.tokens.namesIn(code).some((name) => CONFIGURES.has(name) || LIBRARY_NAME.test(name));
  }

  private declaresForeignFunctions(): boolean {
    return this.topStatements().some((node) => this.configures(node) && this.runsRegistryCode(node));
  }

  private lowerTop(): Body {
    const context = this.contextOf(this.scope);
    const broken = this.topStatements().find((node) => node.problem && this.runsRegistryCode(node));
    if (broken) return { parameters: [], statements: [], problem: broken.problem };
    return { parameters: [], statements: lowerStatements(this.topStatements(), context) };
  }

  private topStatements(): Syntax[] {
    return this.outline.root.children.filter(({ type }) => !type.startsWith('import'));
  }

  /** Defining a function runs nothing. */
  private runsRegistryCode(node: Syntax): boolean {
    const definition = node.field('definition') ?? node;
    if (definition.type === 'function_definition') return false;
    if (definition.type !== 'class_definition') return this.reaches(node);
    return definition.field('body')?.children.some((each) => this.runsRegistryCode(each)) ?? false;
  }

  private entriesIn(scope: PythonScope): FunctionDefinition[] {
    return scope.bindings.definitions.flatMap((node) => {
      if (node.type === 'class_definition') return this.entriesIn(this.classOf(node, scope).scope);
      if (!this.reaches(node)) return [];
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
