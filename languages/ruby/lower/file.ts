/** The methods, blocks and constants of one file. */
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
import { REGISTRY_CONSTANTS } from '../../../win32/constants.js';
import { builtin, evaluate, external, variable } from '../../shared/build.js';
import { lowerOnce } from '../../shared/parsing.js';
import { textOutside } from '../../shared/reach.js';
import type { ExceptionClasses } from '../../shared/scripting/exceptions.js';
import { Lowering } from '../../shared/scripting/lowering.js';
import { fieldUnits, reachTest } from '../../shared/scripting/reach.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { Locals, RETURN, type Context } from './context.js';
import { rubyExceptions } from '../library/exceptions.js';
import { lowerExpression } from './expressions.js';
import { DECLARES, ForeignFunctions } from '../library/foreign.js';
import { rubyLibrary } from '../library/index.js';
import { Namespace, scanDefinitions, type Constant, type Definitions, type Method } from '../declarations.js';
import { lowerMethod } from './parameters.js';

function attributeReader(name: string): Model {
  return () => modelled(`attribute ${name}`, (machine, _args, object) => object && machine.get(object, `@${name}`));
}

function cached<Key, Item>(cache: Map<Key, Item>, key: Key, create: () => Item): Item {
  const item = cache.get(key) ?? create();
  cache.set(key, item);
  return item;
}

export class RubyFile {
  readonly exceptions: ExceptionClasses;
  private readonly definitions: Definitions;
  private readonly top: FunctionDefinition;
  private readonly reaches: (text: string) => boolean;
  private readonly functions = new Map<Method, FunctionDefinition>();
  private readonly classes = new Map<Namespace, ClassDefinition>();
  private readonly globals = new Map<Constant | string, Variable>();
  /** The blocks that were made into functions, and that use the registry. */
  private readonly blocks: FunctionDefinition[] = [];

  constructor(
    private readonly root: Syntax,
    isSeed: (text: string) => boolean,
  ) {
    this.definitions = scanDefinitions(root);
    this.exceptions = rubyExceptions(root.source.text);
    const { methods, constants } = this.definitions;
    const renamed = Array.from(root.text.matchAll(/attach_function\w*[ (]+:(\w+),\s*\S+/g), ([text, name = '']) => ({
      names: [name],
      text,
    }));
    this.reaches = reachTest(
      [
        ...methods.map(({ name, node }) => ({ names: [name.replace(/\W$/, '')], text: node.text })),
        ...constants.flatMap(({ name, nodes }) => nodes.map(({ text }) => ({ names: [name], text }))),
        ...renamed,
        ...fieldUnits(root.text),
      ],
      isSeed,
    );
    this.top = this.define({ name: 'top-level code', site: root.site, reachesRegistry: true }, () => this.lowerTop());
  }

  get module(): Module {
    const methods = this.definitions.methods.filter(({ node }) => this.reaches(node.text));
    // A foreign function must be declared before its calls are met.
    methods.sort((a, b) => Number(DECLARES.test(b.node.text)) - Number(DECLARES.test(a.node.text)));
    const entries = methods.map((method) => this.functionOf(method));
    const bodies = this.definitions.methods.map(({ node }) => node);
    if (this.reaches(textOutside(this.root.source.text, bodies))) entries.unshift(this.top);
    // Lowering finds the blocks, which are entry points too. The loop also visits those that it adds.
    for (const entry of entries) {
      entry.lower();
      entries.push(...this.blocks.splice(0));
    }
    const { source } = this.root;
    return { source, library: rubyLibrary(new ForeignFunctions(source.text)), entries, constants: this.constants() };
  }

  constantAt(path: string, from: Namespace): Expression {
    const found = from.resolve(path);
    if (found instanceof Namespace) return this.classOf(found);
    return found ? variable(this.variableOf(found)) : external(path.replace(/^::/, '').replaceAll('::', '.'));
  }

  global(name: string): Variable {
    return cached(this.globals, name, () => ({ name }));
  }

  classOf(home: Namespace): Expression & { kind: 'class' } {
    const definition = cached(this.classes, home, (): ClassDefinition => {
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
    const reachesRegistry = this.reaches(node.text);
    const { methodOf } = parent;
    const facts = { name: 'block', site: node.site, parent, methodOf, inheritsThis: true, reachesRegistry };
    const definition = this.define(facts, lower);
    if (reachesRegistry) this.blocks.push(definition);
    return { kind: 'function', definition };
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
    return cached(this.functions, method, () => {
      const methodOf = isSingleton ? undefined : this.classOf(home).definition;
      const facts = {
        name,
        site: node.site,
        nameSite: node.field('name')?.site,
        methodOf,
        reachesRegistry: this.reaches(node.text),
      };
      return this.define(facts, (self) => lowerMethod(node, { ...this.contextOf(self, home), isSingleton }));
    });
  }

  private variableOf(found: Constant): Variable {
    const value = found.nodes.length === 1 ? found.nodes[0]?.field('right') : undefined;
    const initializer = () => value && lowerExpression(value, this.contextOf(this.top, found.home));
    return cached(this.globals, found, () => ({ name: found.name, initializer }));
  }

  private contextOf(owner: FunctionDefinition, home: Namespace): Context {
    const locals = new Locals(owner);
    return { file: this, lowering: new Lowering(owner), locals, home, isSingleton: true, jumps: { return: RETURN } };
  }

  private lowerTop(): Body {
    const inMethod = ({ start, end }: Syntax) =>
      this.definitions.methods.some(({ node }) => node.start <= start && end <= node.end);
    const broken = this.root.node.hasError ? this.root.descendants('ERROR').find((node) => !inMethod(node)) : undefined;
    if (broken) return { parameters: [], statements: [], problem: broken.problem };
    // A script's variables live until the process ends.
    const context = { ...this.contextOf(this.top, this.definitions.top), locals: new Locals(undefined) };
    const run = evaluate(lowerExpression(this.root, context));
    return { parameters: [], statements: [...context.locals.declarations(), run] };
  }

  private constants(): Module['constants'] {
    return this.definitions.constants.flatMap((found) => {
      const [{ name }, site] = [found, found.nodes[0]?.site];
      if (!site || !REGISTRY_CONSTANTS.has(name)) return [];
      return [{ name, site, value: variable(this.variableOf(found)) }];
    });
  }
}
