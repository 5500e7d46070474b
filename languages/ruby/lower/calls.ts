import type { Model } from '../../../analysis/machine.js';
import type { Argument, Expression, Site } from '../../../analysis/form/program.js';
import { constant } from '../../../analysis/state/values.js';
import {
  assign,
  builtin,
  callOf,
  conditional,
  declare,
  external,
  isNull,
  member,
  sequence,
  unknown,
  variable,
} from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { lowerClosure, lowerInline, lowerWithClosure } from './blocks.js';
import { BLOCK, RETURN, type RubyContext } from './context.js';
import { lowerRaise, NIL } from './control.js';
import { lowerExpression, selfIn, type Lower } from './expressions.js';
import { Namespace } from '../declarations.js';
import { afterMutation } from '../library/operators.js';

export interface MethodCall {
  readonly name: string;
  /** Absent for `self`. */
  readonly receiver?: Syntax;
  readonly args: readonly Syntax[];
  /** Without the block. */
  readonly site: Site;
}

export const LAMBDA_JUMPS = { return: RETURN, break: RETURN };

const isGiven: Model = (machine, [block]) =>
  block?.kind === 'unknown' ? machine.derive(block) : constant(block?.kind !== 'constant');

export function lowerArguments(nodes: readonly Syntax[], context: RubyContext): Argument[] {
  return nodes.map((node) => {
    const key = node.type === 'pair' ? node.field('key') : undefined;
    if (key?.type === 'hash_key_symbol')
      return { name: key.text, value: lowerExpression(node.field('value') ?? key, context), site: node.site };
    return {
      name: node.type === 'block_argument' ? BLOCK : undefined,
      value: lowerExpression(node, context),
      site: node.site,
    };
  });
}

function namespaceOf({ receiver }: MethodCall, { home }: RubyContext): Namespace | undefined {
  if (!receiver) return home;
  const found = /^(constant|scope_resolution)$/.test(receiver.type) ? home.resolve(receiver.text) : undefined;
  return found instanceof Namespace ? found : undefined;
}

function calleeOf(name: string, context: RubyContext): Expression {
  const { home, program, isSingleton } = context;
  if (home.method(name, isSingleton) ?? home.hasAttribute(name)) return member(selfIn(context), name);
  return home.top.method(name, true) ? member(program.classOf(home.top), name) : external(name);
}

function lowerPlain(
  call: MethodCall,
  object: Expression | undefined,
  block: Expression | undefined,
  context: RubyContext,
): Expression {
  const { name, site } = call;
  const args = lowerArguments(call.args, context).concat(block ? [{ name: BLOCK, value: block, site }] : []);
  const splat = call.args.findIndex(({ type }) => /splat|forward/.test(type));
  if (splat >= 0) {
    if (!object || !/^(open|create)$/.test(name)) return unknown(object ?? NIL, ...args.map(({ value }) => value));
    // The path, the mask and the options of a key may each be anything from there on.
    const rest = unknown(...args.slice(splat, call.args.length).map(({ value }) => value));
    const unknowns = [rest, unknown(), unknown()].slice(0, Math.max(1, 3 - splat)).map((value) => ({ value, site }));
    args.splice(splat, call.args.length - splat, ...unknowns);
  }
  const made = name === 'new' ? namespaceOf(call, context) : undefined;
  if (made?.method('initialize', false))
    return { kind: 'call', callee: context.program.classOf(made), arguments: args, site, constructs: true };
  const result = callOf(object ? member(object, name) : calleeOf(name, context), args, site);
  return object && /^(encode!|concat|force_encoding)$/.test(name) ? mutating(object, result, site, context) : result;
}

/** Strings are values here, so a method that changes one in place gives its variable a new value. */
export function mutating(object: Expression, change: Expression, site: Site, context: RubyContext): Expression {
  if (object.kind !== 'variable' || object.variable.initializer) return change;
  const result = context.lowering.temporary('result');
  const rebind = assign(object, builtin(afterMutation, site, object, variable(result)));
  return sequence([declare(result, change), { kind: 'evaluate', value: rebind }], variable(result));
}

function lowerKeywordLike(node: Syntax, { name, args }: MethodCall, context: RubyContext): Expression | undefined {
  const body = node.field('block');
  if (name === 'raise' || name === 'fail') return lowerRaise(node, args, context);
  if (name === 'block_given?') return context.block ? builtin(isGiven, node.site, variable(context.block)) : unknown();
  return body && (name === 'lambda' || name === 'proc') ? lowerClosure(body, LAMBDA_JUMPS, context) : undefined;
}

/** Also for a bare name that is not a variable. */
export const lowerCall: Lower = (node, context) => {
  const body = node.field('block');
  const receiver = node.field('receiver');
  const call: MethodCall = {
    name: node.type === 'call' ? (node.field('method')?.text ?? 'call') : node.text,
    receiver: receiver?.type === 'self' ? undefined : receiver,
    args: node.field('arguments')?.children.filter(({ type }) => type !== 'heredoc_body') ?? [],
    site: { ...node.site, end: body ? (node.parts.at(-2)?.end ?? node.end) : node.end },
  };
  if (call.name === 'nil?' && call.receiver) return isNull(lowerExpression(call.receiver, context));
  const isOwn = namespaceOf(call, context)?.method(call.name, context.isSingleton) !== undefined;
  const special = call.receiver || isOwn ? undefined : lowerKeywordLike(node, call, context);
  if (special) return special;

  const callWith = (block?: Expression) => {
    const object = call.receiver && lowerExpression(call.receiver, context);
    if (!object || !node.child('&.')) return lowerPlain(call, object, block, context);
    const held = context.lowering.temporary(call.receiver?.text ?? '');
    return sequence(
      [declare(held, object)],
      conditional(isNull(variable(held)), NIL, lowerPlain(call, variable(held), block, context)),
    );
  };
  if (!body) return callWith();
  return (isOwn ? undefined : lowerInline(call, body, callWith, context)) ?? lowerWithClosure(body, callWith, context);
};
