/** One file, for the length of one lint. Its parts are lowered when first asked for. */
import type {
  ClassDefinition,
  Expression,
  FunctionDefinition,
  Site,
  Source,
  Variable,
} from '../../../analysis/form/program.js';
import { remember } from '../../shared/maps.js';
import { Exports } from '../imports/exports.js';
import type { Project } from '../imports/project.js';
import { seedsOf } from '../imports/seeds.js';
import { isRoutePackage, launcherSeedsOf, loadsOf } from '../routes/seeds.js';
import { enclosingFunction, type Binding, type ClassNode, type FunctionNode, type Node } from './ast.js';
import { defineClass } from './classes.js';
import { lowerExpression } from './expressions.js';
import { ScriptFrame } from './frame.js';
import { ScriptFunction } from './functions.js';
import { initializerOf } from './initializers.js';
import type { Outline } from './outline.js';
import { Reach } from './reach.js';
import { Statics } from './statics.js';
import { TopLevel } from './top-level.js';

export class Script {
  readonly source: Source;
  readonly statics = new Statics(this);
  readonly exports = new Exports(this);
  private readonly variables = new Map<Binding, Variable>();
  private readonly constants = new Map<Node, Variable>();
  private readonly functions = new Map<FunctionNode, FunctionDefinition>();
  private readonly classes = new Map<ClassNode | FunctionNode, ClassDefinition>();
  private reached?: Reach;
  private launching?: Reach;
  private routed?: boolean;
  private isSeeding = false;
  private top?: TopLevel;

  /** `depth` counts the imports that lead here from the file being linted. */
  constructor(
    readonly project: Project,
    path: string,
    text: string,
    readonly outline: Outline,
    readonly depth: number,
  ) {
    this.source = { path, text, reassigns: (field) => outline.changedFields.has(field) };
  }

  get reach(): Reach {
    // An import cycle that leads back here finds what the file reaches by itself.
    if (this.isSeeding) return new Reach(this.outline, this.outline.apiNames);
    if (!this.reached) {
      this.isSeeding = true;
      this.reached = new Reach(this.outline, seedsOf(this));
      this.isSeeding = false;
    }
    return this.reached;
  }

  /** Its registry code has no handles to close in time, so what a promise does later can be taken to happen at once. */
  get takesRoutes(): boolean {
    const { apiNames, commands } = this.outline;
    return (this.routed ??= apiNames.length === 0 && (commands.length > 0 || loadsOf(this, isRoutePackage).length > 0));
  }

  /** Whether a function may pass a command on to be started, as a project's own `run(program, args)` does. */
  mayStartCommand(node: FunctionNode): boolean {
    if (node.params.length === 0 || !this.project.loaded.some(({ outline }) => outline.commands.length > 0))
      return false;
    return (this.launching ??= new Reach(this.outline, launcherSeedsOf(this))).nodes.has(node);
  }

  get topLevel(): TopLevel {
    return (this.top ??= new TopLevel(this));
  }

  site({ range }: Node): Site {
    return { source: this.source, start: range[0], end: range[1] };
  }

  /** What an identifier refers to, unless that is a global or is only declared to exist. */
  bindingOf(node: Node): Binding | undefined {
    const binding = this.outline.bindings.get(node);
    return binding?.defs.every((definition) => isAmbient(definition.node)) ? undefined : binding;
  }

  variableOf(binding: Binding): Variable {
    return remember(this.variables, binding, () => ({
      name: binding.name,
      owner: this.ownerOf(binding),
      initializer: initializerOf(this, binding),
    }));
  }

  /** A global that stands for an expression's value, wherever it is needed. */
  constantFor(
    node: Node,
    lower: (frame: ScriptFrame) => Expression = (frame) => lowerExpression(frame, node),
  ): Variable {
    return remember(this.constants, node, () => ({ name: '', initializer: () => lower(new ScriptFrame(this)) }));
  }

  functionOf(node: FunctionNode): FunctionDefinition {
    return remember(this.functions, node, () => new ScriptFunction(this, node));
  }

  classOf(node: ClassNode | FunctionNode): ClassDefinition {
    return remember(this.classes, node, () => defineClass(this, node));
  }

  /** The function whose code a node is part of. */
  functionAround(node: Node): FunctionDefinition {
    const enclosing = enclosingFunction(node);
    return enclosing ? this.functionOf(enclosing) : this.topLevel.definition;
  }

  private ownerOf(binding: Binding): FunctionDefinition | undefined {
    const { type, variableScope } = binding.scope;
    if (type === 'function-expression-name' || type === 'class') return undefined;
    const block = variableScope.block as Node;
    if (block.type === 'Program' || block.type === 'TSModuleBlock' || block.type === 'TSModuleDeclaration') {
      return this.topLevel.owns(binding) ? this.topLevel.definition : undefined;
    }
    const [declared] = binding.identifiers;
    return declared && block.type !== 'StaticBlock' ? this.functionOf(block as FunctionNode) : undefined;
  }
}

function isAmbient(node: Node): boolean {
  if (node.type === 'VariableDeclarator') return node.parent.declare;
  return /^TS(DeclareFunction|Interface|TypeAlias)/.test(node.type) || ('declare' in node && node.declare);
}
