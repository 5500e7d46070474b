/** The methods, blocks and constants of the linted file and of the files that it requires. */
import type { Model } from '../../../analysis/machine.js';
import type {
  Body,
  ClassDefinition,
  Expression,
  FunctionDefinition,
  Module,
  Variable,
} from '../../../analysis/form/program.js';
import { modelled } from '../../../analysis/state/values.js';
import { reachOf } from '../../../project/call-graph.js';
import { REGISTRY_CONSTANTS } from '../../../win32/constants.js';
import { builtin, evaluate, external, variable } from '../../shared/build.js';
import { remember } from '../../shared/maps.js';
import { lowerOnce } from '../../shared/parsing.js';
import { preludeOf } from '../../shared/prelude.js';
import type { ExceptionClasses } from '../../shared/scripting/exceptions.js';
import { Lowering } from '../../shared/scripting/lowering.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { Locals, RETURN, type RubyContext } from './context.js';
import { rubyExceptions } from '../library/exceptions.js';
import { lowerExpression } from './expressions.js';
import { DECLARES, ForeignFunctions } from '../library/foreign.js';
import { rubyLibrary } from '../library/index.js';
import { Namespace, scanDefinitions, type Constant, type Definitions, type Method } from '../declarations.js';
import { requiredBy } from '../imports.js';
import type { Outline } from '../outline.js';
import { lowerMethod } from './parameters.js';

function attributeReader(name: string): Model {
  return () => modelled(`attribute ${name}`, (machine, _args, object) => object && machine.get(object, `@${name}`));
}

export class RubyProgram {
  readonly exceptions: ExceptionClasses;
  private readonly definitions: Definitions;
  private readonly top: FunctionDefinition;
  private readonly outlines: ReadonlyMap<string, Outline>;
  private readonly helpers: ReadonlyMap<string, number>;
  private readonly functions = new Map<Method, FunctionDefinition>();
  private readonly classes = new Map<Namespace, ClassDefinition>();
  private readonly globals = new Map<Constant | string, Variable>();
  /** The blocks that were made into functions, and that use the registry. */
  private readonly blocks: FunctionDefinition[] = [];

  constructor(private readonly main: Outline) {
    const files = [...requiredBy(main), main];
    this.outlines = new Map(files.map((file) => [file.root.source.path, file]));
    this.definitions = scanDefinitions(files.map(({ root }) => root));
    this.exceptions = rubyExceptions(new Map(files.flatMap(({ parents }) => [...parents])));
    this.helpers = reachOf(files.flatMap(({ units }) => units)).helpers;
    this.top = this.topOf(main);
  }

  get module(): Module {
    const { main } = this;
    const files = [...this.outlines.values()];
    const declares = (names: readonly string[]) => names.some((name) => DECLARES.test(name));
    const methods = this.methodsIn(main).filter(({ node }) => this.reaches(this.namesIn(node)));
    // A foreign function must be declared before its calls are met.
    methods.sort((a, b) => Number(declares(this.namesIn(b.node))) - Number(declares(this.namesIn(a.node))));
    const tops = files.flatMap((file) => {
      const names = file.tokens.namesOutside(this.methodsIn(file).map(({ node }) => node));
      if (!this.reaches(names)) return [];
      return file === main ? this.top : declares(names) ? this.topOf(file) : [];
    });
    const entries = [...tops, ...methods.map((method) => this.functionOf(method))];
    // Lowering finds the blocks, which are entry points too. The loop also visits those that it adds.
    for (const entry of entries) {
      entry.lower();
      entries.push(...this.blocks.splice(0).filter(({ site }) => site.source === main.root.source));
    }
    return {
      source: main.root.source,
      library: rubyLibrary(new ForeignFunctions(files)),
      entries,
      constants: this.constants(),
      namedCalls: main.namedCalls(),
    };
  }

  namesIn(node: Syntax): string[] {
    return this.outlines.get(node.source.path)?.tokens.namesIn(node) ?? [];
  }

  constantAt(path: string, from: Namespace): Expression {
    const found = from.resolve(path);
    if (found instanceof Namespace) return this.classOf(found);
    return found ? variable(this.variableOf(found)) : external(path.replace(/^::/, '').replaceAll('::', '.'));
  }

  global(name: string): Variable {
    return remember(this.globals, name, () => ({ name }));
  }

  classOf(home: Namespace): Expression & { kind: 'class' } {
    const definition = remember(this.classes, home, (): ClassDefinition => {
      const find = (name: string, isSingleton: boolean) => {
        const method = home.method(name, isSingleton);
        return method && this.functionOf(method);
      };
      return {
        name: home.name,
        get construct() {
          return find('initialize', false);
        },
        member: (name, of) => {
          const found = find(name, of === 'class');
          if (found) return { kind: 'function', definition: found };
          return home.hasAttribute(name) ? builtin(attributeReader(name), this.top.site) : undefined;
        },
      };
    });
    return { kind: 'class', definition };
  }

  /** A block that is not lowered in place. */
  closure(node: Syntax, parent: FunctionDefinition, lower: (self: FunctionDefinition) => Body): Expression {
    const reachesRegistry = this.reaches(this.namesIn(node));
    const { methodOf } = parent;
    const facts = { name: 'block', site: node.site, parent, methodOf, inheritsThis: true, reachesRegistry };
    const definition = this.define(facts, lower);
    if (reachesRegistry) this.blocks.push(definition);
    return { kind: 'function', definition };
  }

  private reaches(names: readonly string[]): boolean {
    const files = [...this.outlines.values()];
    return names.some((name) => this.helpers.has(name) || files.some(({ isSeed }) => isSeed(name)));
  }

  private methodsIn({ root }: Outline): Method[] {
    return this.definitions.methods.filter(({ node }) => node.source === root.source);
  }

  /** The instance variables that only an `initialize` assigns. */
  private lastingFields(home: Namespace): string[] {
    const files = [...this.outlines.values()];
    const node = home.method('initialize', false)?.node;
    const fields = new Set(node && this.namesIn(node).filter((name) => name.startsWith('@')));
    return [...fields].filter((name) => !files.some(({ changedFields }) => changedFields.has(name)));
  }

  private topOf(file: Outline): FunctionDefinition {
    const facts = { name: 'top-level code', site: file.root.site, reachesRegistry: true };
    return this.define(facts, (self) => this.lowerTop(file, self));
  }

  private define(
    facts: Omit<FunctionDefinition, 'lower'>,
    lower: (self: FunctionDefinition) => Body,
  ): FunctionDefinition {
    const definition: FunctionDefinition = { ...facts, lower: lowerOnce(facts.site, () => lower(definition)) };
    return definition;
  }

  private functionOf(method: Method): FunctionDefinition {
    const { name, node, home, isSingleton } = method;
    return remember(this.functions, method, () => {
      const methodOf = isSingleton ? undefined : this.classOf(home).definition;
      const facts = {
        name,
        site: node.site,
        nameSite: node.field('name')?.site,
        methodOf,
        prelude: () => (methodOf && name !== 'initialize' ? preludeOf(methodOf, this.lastingFields(home)) : undefined),
        reachesRegistry: this.reaches(this.namesIn(node)),
      };
      return this.define(facts, (self) => lowerMethod(node, { ...this.contextOf(self, home), isSingleton }));
    });
  }

  private variableOf(found: Constant): Variable {
    const value = found.nodes.length === 1 ? found.nodes[0]?.field('right') : undefined;
    const initializer = () => value && lowerExpression(value, this.contextOf(this.top, found.home));
    return remember(this.globals, found, () => ({ name: found.name, initializer }));
  }

  private contextOf(owner: FunctionDefinition, home: Namespace): RubyContext {
    const locals = new Locals(owner);
    return { program: this, lowering: new Lowering(owner), locals, home, isSingleton: true, jumps: { return: RETURN } };
  }

  private lowerTop(file: Outline, self: FunctionDefinition): Body {
    const { root } = file;
    const inMethod = ({ start, end }: Syntax) =>
      this.methodsIn(file).some(({ node }) => node.start <= start && end <= node.end);
    const broken = root.node.hasError ? root.descendants('ERROR').find((node) => !inMethod(node)) : undefined;
    if (broken) return { parameters: [], statements: [], problem: broken.problem };
    // A script's variables live until the process ends.
    const context = { ...this.contextOf(self, this.definitions.top), locals: new Locals(undefined) };
    const run = evaluate(lowerExpression(root, context));
    return { parameters: [], statements: [...context.locals.declarations(), run] };
  }

  private constants(): Module['constants'] {
    return this.definitions.constants.flatMap((found) => {
      const [{ name }, site] = [found, found.nodes[0]?.site];
      if (site?.source !== this.main.root.source || !REGISTRY_CONSTANTS.has(name)) return [];
      return [{ name, site, value: variable(this.variableOf(found)) }];
    });
  }
}
