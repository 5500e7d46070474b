import type {
  Body,
  ClassDefinition,
  Expression,
  FunctionDefinition,
  Site,
  Statement,
  Variable,
} from '../../../analysis/form/program.js';
import { assign, builtin, evaluate, variable } from '../../shared/build.js';
import { asWinregKey } from '../routes/winreg.js';
import { consumerOf, isClass, keyName, lastName, pathOf, type FunctionNode, type Node } from './ast.js';
import { classAround, constructorPrologue, holderOf, preludeFor } from './classes.js';
import { lowerExpression } from './expressions.js';
import { ScriptFrame } from './frame.js';
import { bindPattern } from './patterns.js';
import type { Script } from './script.js';
import { hoistedVariables, lowerBlock } from './statements.js';
import { isTypedAsKey, isUsedAsKey } from './typed-keys.js';

/** A function as a value. One that has methods on its prototype is a class. */
export function lowerFunction(script: Script, node: FunctionNode): Expression {
  const binding = node.type === 'FunctionDeclaration' && node.id ? script.bindingOf(node.id) : undefined;
  return binding && script.statics.isExtended(binding, 'prototype')
    ? { kind: 'class', definition: script.classOf(node) }
    : { kind: 'function', definition: script.functionOf(node) };
}

export class ScriptFunction implements FunctionDefinition {
  readonly name: string;
  readonly site: Site;
  readonly nameSite: Site | undefined;
  readonly inheritsThis: boolean;
  readonly deferred: boolean;

  constructor(
    private readonly script: Script,
    private readonly node: FunctionNode,
  ) {
    const label = labelOf(node);
    this.name = (label && (lastName(label) ?? keyName({ key: label, computed: false }))) ?? 'this function';
    this.site = script.site(node);
    this.nameSite = label && script.site(label);
    this.inheritsThis = node.type === 'ArrowFunctionExpression';
    this.deferred = node.generator;
  }

  get parent(): FunctionDefinition {
    return this.script.functionAround(this.node);
  }

  get methodOf(): ClassDefinition | undefined {
    const owner = classAround(this.node) ?? prototypeOwner(this.script, this.node);
    return owner ? this.script.classOf(owner) : holderOf(this.script, this.node);
  }

  prelude(): FunctionDefinition | undefined {
    const owner = classAround(this.node);
    return owner && preludeFor(this.script, owner, this);
  }

  get reachesRegistry(): boolean {
    return this.script.reach.nodes.has(this.node) || this.script.mayStartCommand(this.node);
  }

  lower(): Body {
    return lowerBody(new ScriptFrame(this.script, this), this.node);
  }
}

/** The node that gives a function its name. */
function labelOf(node: FunctionNode): Node | undefined {
  if (node.id) return node.id;
  const holder = consumerOf(node);
  switch (holder?.type) {
    case 'VariableDeclarator':
      return holder.id;
    case 'AssignmentExpression':
      return holder.left;
    case 'Property':
    case 'MethodDefinition':
    case 'PropertyDefinition':
      return holder.key;
    default:
      return undefined;
  }
}

/** `Key` in `Key.prototype.close = function () {}`. */
function prototypeOwner(script: Script, node: FunctionNode): FunctionNode | undefined {
  if (node.parent.type !== 'AssignmentExpression') return undefined;
  const { root, names } = pathOf(node.parent.left);
  const owner = names[0] === 'prototype' ? script.bindingOf(root)?.defs[0]?.node : undefined;
  return owner?.type === 'FunctionDeclaration' ? owner : undefined;
}

function lowerBody(frame: ScriptFrame, node: FunctionNode): Body {
  const statements = hoistedVariables(frame, node);
  const declared = node.params.filter((parameter) => !(parameter.type === 'Identifier' && parameter.name === 'this'));
  const parameters = declared.map((parameter) => lowerParameter(frame, parameter, statements));
  if (node.parent.type === 'MethodDefinition' && node.parent.kind === 'constructor') {
    const owner = node.parent.parent.parent;
    if (isClass(owner) && !owner.superClass) statements.push(...constructorPrologue(frame, owner));
  }
  statements.push(
    node.body.type === 'BlockStatement'
      ? lowerBlock(frame, node.body.body)
      : { kind: 'return', value: lowerExpression(frame, node.body), site: frame.site(node.body) },
  );
  return { parameters, hasRest: declared.at(-1)?.type === 'RestElement', statements };
}

function lowerParameter(frame: ScriptFrame, node: Node, prologue: Statement[]): Variable {
  if (node.type === 'TSParameterProperty') return lowerParameter(frame, node.parameter, prologue);
  if (node.type === 'RestElement') return lowerParameter(frame, node.argument, prologue);
  const binding = frame.script.bindingOf(node);
  if (binding) {
    const parameter = frame.script.variableOf(binding);
    if (node.type === 'Identifier' && (isTypedAsKey(frame.script, node) || isUsedAsKey(frame.script, node)))
      prologue.push(evaluate(assign(variable(parameter), builtin(asWinregKey, frame.site(node), variable(parameter)))));
    return parameter;
  }
  const whole = frame.temporary();
  bindPattern(frame, node, variable(whole), 'declare', prologue);
  return whole;
}
