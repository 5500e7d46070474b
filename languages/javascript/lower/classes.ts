import type { TSESTree } from '@typescript-eslint/utils';
import type {
  ClassDefinition,
  Expression,
  FunctionDefinition,
  Statement,
  Variable,
} from '../../../analysis/form/program.js';
import { assign, builtin, evaluate, literal, member, sequence, unknown, variable } from '../../shared/build.js';
import { remember } from '../../shared/maps.js';
import { preludeOf } from '../../shared/prelude.js';
import { callWithList } from '../library/functions.js';
import { asWinregKey } from '../routes/winreg.js';
import {
  bare,
  contains,
  identifiersIn,
  isClass,
  isFunction,
  keyName,
  memberName,
  stringIn,
  type CallNode,
  type ClassNode,
  type FunctionNode,
  type Node,
} from './ast.js';
import { lowerExpression, lowerSpread } from './expressions.js';
import { ScriptFrame } from './frame.js';
import { isLoaded, isPlaceholder } from './initializers.js';
import { slotName } from './outline.js';
import type { Script } from './script.js';
import { isTypedAsKey } from './typed-keys.js';

type Side = 'instance' | 'class';
const THIS: Expression = { kind: 'this' };
/** Aliases and superclasses are followed this far, which also ends a cycle. */
const MOST_LINKS = 16;

export function lowerClass(frame: ScriptFrame, node: ClassNode): Expression {
  const { script } = frame;
  const value: Expression = { kind: 'class', definition: script.classOf(node) };
  const scope = script.outline.tree.scopeManager.acquire(node);
  const captured = (scope?.through ?? [])
    .flatMap(({ identifier }) => script.bindingOf(identifier) ?? [])
    .map((binding) => script.variableOf(binding))
    .filter(({ owner }) => owner && owner === frame.owner);
  // Methods cannot capture, so whatever they do to the locals is out of sight.
  const handed = captured.map((each): Expression => ({ kind: 'address', place: variable(each) }));
  return handed.length > 0 ? sequence([evaluate(unknown(...handed))], value) : value;
}

export function defineClass(script: Script, node: ClassNode | FunctionNode): ClassDefinition {
  const members = new Map<string, Expression | undefined>();
  let construct: FunctionDefinition | undefined;
  return {
    name: node.id?.name ?? 'this class',
    get construct() {
      return (construct ??= isClass(node) ? constructorOf(script, node) : script.functionOf(node));
    },
    member(name, of) {
      return remember(members, `${of} ${name}`, () => {
        // A class that extends itself asks again before there is an answer.
        members.set(`${of} ${name}`, undefined);
        const own = isClass(node) ? declaredMember(script, node, name, of) : undefined;
        return own ?? assignedMember(script, node, name, of) ?? superclassOf(script, node)?.member(name, of);
      });
    },
  };
}

function sideOf(node: { readonly static: boolean }): Side {
  return node.static ? 'class' : 'instance';
}

function declaredMember(script: Script, node: ClassNode, name: string, of: Side): Expression | undefined {
  for (const each of node.body.body) {
    if (each.type !== 'MethodDefinition' || sideOf(each) !== of || !isFunction(each.value)) continue;
    if (slotName(each, keyName(each) ?? '') === name)
      return { kind: 'function', definition: script.functionOf(each.value) };
  }
  const field = fixedField(script, node, name, of);
  const values = field ? [variable(field)] : [];
  const typed = node.body.body.find(
    (each) => each.type === 'PropertyDefinition' && keyName(each) === name && isTypedAsKey(script, each),
  );
  return typed ? builtin(asWinregKey, script.site(typed), ...values) : values[0];
}

/** `Key.open = ...` and `Key.prototype.close = ...`. */
function assignedMember(
  script: Script,
  node: ClassNode | FunctionNode,
  name: string,
  of: Side,
): Expression | undefined {
  const root = node.id && script.bindingOf(node.id);
  const fixed = root && script.statics.memberOf({ root, names: of === 'class' ? '' : '.prototype' }, name);
  return fixed ? variable(fixed) : undefined;
}

/** A field that only ever gets one value, which is the same for every instance. */
function fixedField(script: Script, node: ClassNode, name: string, of: Side): Variable | undefined {
  const declared = node.body.body.flatMap((each) =>
    each.type === 'PropertyDefinition' && sideOf(each) === of && keyName(each) === name && each.value
      ? [each.value]
      : [],
  );
  const writes = script.outline.memberWrites.get(name) ?? [];
  const values = [...declared, ...writes.map(({ right }) => right)];
  const [only, other] = values.filter((value) => !isPlaceholder(value));
  if (!only || other || !contains(node, only)) return undefined;
  if (writes.some(({ left, operator }) => left.type !== 'MemberExpression' || !/^(\?\?|\|\|)?=$/.test(operator)))
    return undefined;
  const isSetOnce = values.length === 1 && !script.outline.changedFields.has(name);
  const isValue =
    declared.length === 1 ? of === 'class' || !/^(Array|New|Object)/.test(bare(only).type) : isString(only);
  return (isSetOnce && isValue) || isLoaded(only) ? script.constantFor(only) : undefined;
}

/** What a constructor makes of literals and its parameters, such as the path of a key. */
function isString(expression: Node): boolean {
  const node = bare(expression);
  if (node.type === 'ConditionalExpression') return isString(node.consequent) || isString(node.alternate);
  if (node.type === 'BinaryExpression') return isString(node.left) || isString(node.right);
  if (node.type === 'CallExpression') return memberName(node.callee) === 'join';
  return node.type === 'TemplateLiteral' || node.type === 'TaggedTemplateExpression' || stringIn(node) !== undefined;
}

/** `this.name` in an initializer, which has no `this`. */
export function fieldOfThis(script: Script, node: Node, name: string): Variable | undefined {
  const part = memberAround(node);
  const owner = part?.parent.parent;
  const value = owner && script.classOf(owner).member(name, part.type === 'StaticBlock' ? 'class' : sideOf(part));
  return value && (value.kind === 'variable' ? value.variable : { name, initializer: () => value });
}

/** The part of a class that gives a node its `this`. */
function memberAround(
  node: Node,
): TSESTree.MethodDefinition | TSESTree.PropertyDefinition | TSESTree.StaticBlock | undefined {
  for (let inner: Node | undefined = node; inner; inner = inner.parent) {
    if (inner.type === 'MethodDefinition' || inner.type === 'PropertyDefinition' || inner.type === 'StaticBlock')
      return inner;
    const bindsThis = isFunction(inner) && inner.type !== 'ArrowFunctionExpression';
    if (bindsThis && inner.parent?.type !== 'MethodDefinition') return undefined;
  }
  return undefined;
}

/** The class of which `this` is an instance at a node. */
export function classAround(node: Node): ClassNode | undefined {
  const part = memberAround(node);
  return part && part.type !== 'StaticBlock' && !part.static ? part.parent.parent : undefined;
}

/** The class or object literal that `this` is in one of its own methods. */
export function holderOf(script: Script, method: FunctionNode): ClassDefinition | undefined {
  const owner = memberAround(method)?.parent.parent;
  if (owner) return { name: '', member: (name) => script.classOf(owner).member(name, 'class') };
  const object = method.type === 'FunctionExpression' ? method.parent.parent : undefined;
  if (object?.type !== 'ObjectExpression') return undefined;
  return {
    name: '',
    member(name) {
      const found = object.properties.find(
        (each) => each.type === 'Property' && slotName(each, keyName(each) ?? '') === name,
      );
      const isFixed = found?.type === 'Property' && isLoaded(found.value) && !script.outline.changedFields.has(name);
      return isFixed ? variable(script.constantFor(found.value)) : undefined;
    },
  };
}

function superclassOf(script: Script, node: Node): ClassDefinition | undefined {
  if (!isClass(node) || !node.superClass) return undefined;
  let value: Expression | undefined = lowerExpression(new ScriptFrame(script), node.superClass);
  for (let links = 0; value?.kind === 'variable' && links < MOST_LINKS; links++) value = value.variable.initializer?.();
  return value?.kind === 'class' ? value.definition : undefined;
}

function constructorOf(script: Script, node: ClassNode): FunctionDefinition {
  const written = writtenConstructor(node);
  if (written) return script.functionOf(written);
  const definition: FunctionDefinition = {
    name: node.id?.name ?? 'this class',
    site: script.site(node.id ?? node),
    parent: script.functionAround(node),
    methodOf: script.classOf(node),
    reachesRegistry: script.reach.nodes.has(node),
    lower() {
      const frame = new ScriptFrame(script, definition);
      const args = frame.temporary();
      const inherited = node.superClass ? [evaluate(constructSuper(frame, node, node, variable(args)))] : [];
      return { parameters: [args], hasRest: true, statements: [...inherited, ...constructorPrologue(frame, node)] };
    },
  };
  return definition;
}

function writtenConstructor(node: ClassNode): FunctionNode | undefined {
  return node.body.body
    .map((each) => (each.type === 'MethodDefinition' && each.kind === 'constructor' ? each.value : undefined))
    .find((value): value is TSESTree.FunctionExpression => isFunction(value));
}

/** What a constructor that uses the registry leaves in the fields that nothing else assigns. */
export function preludeFor(
  script: Script,
  node: ClassNode,
  method: FunctionDefinition,
): FunctionDefinition | undefined {
  const owner = script.classOf(node);
  const { memberWrites, changedFields } = script.outline;
  const declared = node.body.body.flatMap(
    (each) => (each.type === 'PropertyDefinition' && !each.static && keyName(each)) || [],
  );
  const fields = [...new Set([...declared, ...memberWrites.keys()])].filter((name) => !changedFields.has(name));
  const isWorthRunning = method !== owner.construct && fields.some((name) => holdsRegistryValue(script, node, name));
  // A fixed field is known in any case, while a copy on `this` is forgotten once unseen code has had the object.
  const isCopied = (name: string): boolean =>
    holdsRegistryValue(script, node, name) || !fixedField(script, node, name, 'instance');
  return isWorthRunning ? preludeOf(owner, fields.filter(isCopied)) : undefined;
}

function holdsRegistryValue({ outline, reach }: Script, node: ClassNode, name: string): boolean {
  const writes = outline.memberWrites.get(name)?.filter((write) => contains(node, write)) ?? [];
  const declared = node.body.body.filter((each) => each.type === 'PropertyDefinition' && keyName(each) === name);
  const constructor = writtenConstructor(node);
  return (
    declared.some((each) => reach.nodes.has(each)) ||
    (writes.length > 0 && constructor !== undefined && reach.nodes.has(constructor))
  );
}

/** Sets the parameter properties and the fields. */
export function constructorPrologue(frame: ScriptFrame, node: ClassNode): Statement[] {
  const properties = (writtenConstructor(node)?.params ?? [])
    .flatMap((each) => (each.type === 'TSParameterProperty' ? identifiersIn(each.parameter) : []))
    .map((name) => assign(member(THIS, name.name), lowerExpression(frame, name)));
  const fields = node.body.body.flatMap((each) => {
    if ((each.type !== 'PropertyDefinition' && each.type !== 'AccessorProperty') || each.static || each.declare)
      return [];
    return assign(
      member(THIS, keyName(each) ?? ''),
      each.value ? lowerExpression(frame, each.value) : literal(undefined),
    );
  });
  return [...properties, ...fields].map(evaluate);
}

function constructSuper(frame: ScriptFrame, owner: ClassNode, at: Node, args: Expression): Expression {
  const definition = superclassOf(frame.script, owner)?.construct;
  return definition
    ? builtin(callWithList, frame.site(at), { kind: 'function', definition }, THIS, args)
    : unknown(THIS, args);
}

export function lowerSuperCall(frame: ScriptFrame, node: CallNode): Expression | undefined {
  const owner = node.callee.type === 'Super' ? classAround(node) : undefined;
  if (!owner) return undefined;
  const inherited = evaluate(constructSuper(frame, owner, node, lowerSpread(frame, node, node.arguments)));
  return sequence([inherited, ...constructorPrologue(frame, owner)], THIS);
}

export function superMember(frame: ScriptFrame, node: Node, name: string): Expression {
  const owner = classAround(node);
  return (owner && superclassOf(frame.script, owner)?.member(name, 'instance')) ?? unknown();
}
