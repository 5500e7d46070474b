import type { TSESTree } from '@typescript-eslint/utils';
import type { Expression } from '../../../analysis/form/program.js';
import { findFunction } from '../../../win32/functions.js';
import { builtin, element, literal, member, unknown, variable } from '../../shared/build.js';
import { orDeclared } from '../bindings/declare.js';
import { pushAll } from '../library/collections.js';
import { callWith, callWithList } from '../library/functions.js';
import { textOfUnits } from '../library/text.js';
import { lowerLoad } from '../imports/imports.js';
import {
  bare,
  isAwaited,
  isFunction,
  lastName,
  memberName,
  pathOf,
  stringIn,
  type CallNode,
  type Node,
} from './ast.js';
import { lowerCallbackCall } from './callbacks.js';
import { lowerSuperCall } from './classes.js';
import { lowerExpression, lowerLink, lowerObjectOf, lowerSpread, unlessNull, type Rest } from './expressions.js';
import type { ScriptFrame } from './frame.js';
import { lowerPromiseCall } from './promises.js';
import type { Script } from './script.js';

export function lowerCall(frame: ScriptFrame, node: CallNode, rest: Rest): Expression {
  const special =
    lowerLoad(frame, node) ??
    lowerSuperCall(frame, node) ??
    lowerPromiseCall(frame, node) ??
    lowerCallbackCall(frame, node) ??
    lowerCharacterCodes(frame, node);
  if (special) return rest(special);

  const callee = calleeOf(node);
  if (callee.type === 'MemberExpression') return lowerMethodCall(frame, node, callee, rest);
  const finish: Rest = (target) => rest(invoke(frame, node, askedForByName(frame, node, target)));
  const isOptional = node.type === 'CallExpression' && node.optional;
  return lowerLink(frame, callee, isOptional ? (target) => unlessNull(frame, node, target, finish) : finish);
}

/** In `load('RegCloseKey')(key)`, a function that cannot be seen is the one that was asked for. */
function askedForByName(frame: ScriptFrame, node: CallNode, target: Expression): Expression {
  const loader = calleeOf(node);
  const name = loader.type === 'CallExpression' && loader.arguments.length === 1 && stringIn(loader.arguments[0]);
  if (!name || findFunction(name)?.api.parameters.length !== node.arguments.length) return target;
  return builtin(orDeclared(name), frame.site(loader), target);
}

/** Compilers write an imported function's call as `(0, module.name)()`. */
function calleeOf(node: CallNode): Node {
  const callee = bare(node.callee);
  const [first, second, third] = callee.type === 'SequenceExpression' ? callee.expressions : [];
  return first?.type === 'Literal' && second && !third ? second : callee;
}

function lowerMethodCall(
  frame: ScriptFrame,
  node: CallNode,
  callee: TSESTree.MemberExpression,
  rest: Rest,
): Expression {
  const name = memberName(callee);
  const { statics, project } = frame.script;
  const fixed = statics.variableAt(callee);
  const isIndirect =
    callee.object.type === 'Super' ||
    (callee.object.type === 'ThisExpression' && !frame.owner) ||
    project.hasAccessor(`get ${name ?? ''}`);
  if (isIndirect)
    return rest(invoke(frame, node, lowerExpression(frame, callee), lowerExpression(frame, callee.object)));
  if (fixed) {
    const usesThis = /\bthis\b/.test(sourceOfCallee(frame.script, callee));
    return rest(invoke(frame, node, variable(fixed), usesThis ? lowerExpression(frame, callee.object) : undefined));
  }
  return lowerObjectOf(frame, callee, (object) => {
    const method = (from: Expression): Expression =>
      name === undefined ? element(from, lowerExpression(frame, callee.property)) : member(from, name);
    const isOptional = node.type === 'CallExpression' && node.optional;
    if (!isOptional && !node.arguments.some(isSpread)) return rest(invoke(frame, node, method(object)));
    return frame.sharing(object, (held) => {
      const call = rest(invoke(frame, node, method(held), node.arguments.some(isSpread) ? held : undefined));
      return isOptional ? unlessNull(frame, node, method(held), () => call) : call;
    });
  });
}

function sourceOfCallee(script: Script, callee: Node): string {
  return definitionsOf(script, callee)
    .map(({ range }) => script.source.text.slice(...range))
    .join();
}

/** The functions of this file that a callee may stand for. */
export function definitionsOf(script: Script, callee: Node): readonly Node[] {
  if (isFunction(callee)) return [callee];
  if (callee.type === 'MemberExpression') return script.outline.methods.get(memberName(callee) ?? '') ?? [];
  const node = script.bindingOf(callee)?.defs.at(-1);
  if (!node || node.type === 'Parameter') return [];
  const value = node.node.type === 'VariableDeclarator' && node.node.init ? bare(node.node.init) : node.node;
  return isFunction(value) ? [value] : [];
}

function isSpread(node: Node): boolean {
  return node.type === 'SpreadElement';
}

function invoke(frame: ScriptFrame, node: CallNode, callee: Expression, receiver?: Expression): Expression {
  const site = frame.site(node);
  const constructs = node.type === 'NewExpression';
  if (isLeftRunning(frame.script, node) || (constructs && node.arguments.some(isSpread))) {
    const object = callee.kind === 'member' ? callee.object : callee;
    return unknown(object, ...node.arguments.map((argument) => lowerExpression(frame, argument)));
  }
  if (node.arguments.some(isSpread)) {
    if (callee.kind === 'member' && callee.name === 'push')
      return builtin(pushAll, site, callee.object, lowerSpread(frame, node, node.arguments));
    if (callee.kind === 'member' && /^(unshift|add|log)$/.test(callee.name)) {
      return unknown(callee.object, lowerSpread(frame, node, node.arguments));
    }
    return builtin(
      callWithList,
      site,
      callee,
      receiver ?? literal(undefined),
      lowerSpread(frame, node, node.arguments),
    );
  }
  const args = node.arguments.map((argument) => ({
    value: lowerExpression(frame, argument),
    site: frame.site(argument),
  }));
  if (receiver && !constructs) return builtin(callWith, site, callee, receiver, ...args.map(({ value }) => value));
  return { kind: 'call', callee, arguments: args, site, constructs };
}

/** An async function that nobody waits for ends after its caller has moved on, and cannot throw into it. */
function isLeftRunning(script: Script, node: CallNode): boolean {
  const definitions = script.takesRoutes ? [] : definitionsOf(script, calleeOf(node));
  return definitions.length > 0 && definitions.every((each) => isFunction(each) && each.async) && !isAwaited(node);
}

/** `String.fromCharCode(...units)`, and the same through `apply`. */
function lowerCharacterCodes(frame: ScriptFrame, node: CallNode): Expression | undefined {
  const name = lastName(node.callee);
  const [first, second] = node.arguments;
  let units: Node | undefined;
  if (name === 'apply' && pathOf(node.callee).names[0] === 'fromCharCode') units = second;
  else if ((name === 'fromCharCode' || name === 'fromCodePoint') && first?.type === 'SpreadElement')
    units = first.argument;
  return units && builtin(textOfUnits, frame.site(node), lowerExpression(frame, units));
}
