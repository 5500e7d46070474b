import type { Body, Expression, FunctionDefinition, Statement, Variable } from '../../../analysis/program.js';
import { variable } from '../../shared/build.js';
import { consumerOf, isClass, keyName, lastName, pathOf, type FunctionNode, type Node } from './ast.js';
import { classAround, constructorPrologue, holderOf } from './classes.js';
import { lowerExpression } from './expressions.js';
import { Frame } from './frame.js';
import { bindPattern } from './patterns.js';
import type { Script } from './script.js';
import { hoistedVariables, lowerBlock } from './statements.js';

/** A function as a value. One that has methods on its prototype is a class. */
export function lowerFunction(script: Script, node: FunctionNode): Expression {
  const binding = node.type === 'FunctionDeclaration' && node.id ? script.bindingOf(node.id) : undefined;
  return binding && script.statics.isExtended(binding, 'prototype')
    ? { kind: 'class', definition: script.classOf(node) }
    : { kind: 'function', definition: script.functionOf(node) };
}

export function defineFunction(script: Script, node: FunctionNode): FunctionDefinition {
  const label = labelOf(node);
  const definition: FunctionDefinition = {
    name: (label && (lastName(label) ?? keyName({ key: label, computed: false }))) ?? 'this function',
    site: script.site(node),
    nameSite: label && script.site(label),
    get parent() {
      return script.functionAround(node);
    },
    get methodOf() {
      const owner = classAround(node) ?? prototypeOwner(script, node);
      return owner ? script.classOf(owner) : holderOf(script, node);
    },
    inheritsThis: node.type === 'ArrowFunctionExpression',
    get reachesRegistry() {
      return script.reach.nodes.has(node);
    },
    deferred: node.generator,
    lower: () => lowerBody(new Frame(script, definition), node),
  };
  return definition;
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

function lowerBody(frame: Frame, node: FunctionNode): Body {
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

function lowerParameter(frame: Frame, node: Node, prologue: Statement[]): Variable {
  if (node.type === 'TSParameterProperty') return lowerParameter(frame, node.parameter, prologue);
  if (node.type === 'RestElement') return lowerParameter(frame, node.argument, prologue);
  const binding = frame.script.bindingOf(node);
  if (binding) return frame.script.variableOf(binding);
  const whole = frame.temporary();
  bindPattern(frame, node, variable(whole), 'declare', prologue);
  return whole;
}
