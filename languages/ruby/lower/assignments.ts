import type { Expression, Place } from '../../../analysis/form/program.js';
import { assign, builtin, callOf, declare, evaluate, member, sequence, unknown, variable } from '../../shared/build.js';
import { discard } from '../../shared/models.js';
import { unpack } from '../../shared/scripting/lowering.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { lowerArguments } from './calls.js';
import type { RubyContext } from './context.js';
import { lowerExpression, lowerOperator, selfIn, type Lower } from './expressions.js';

/** The place that a variable of any kind names. A local is made if there is none yet. */
export function placeOf({ type, text }: Syntax, context: RubyContext): Place | undefined {
  const { program, home, locals, isSingleton } = context;
  if (type === 'identifier') return variable(locals.findOrAdd(text));
  if (type === 'global_variable' || type === 'class_variable') return variable(program.global(text));
  if (type !== 'instance_variable') return undefined;
  return isSingleton && !home.hasAttribute(text.slice(1))
    ? variable(program.global(home.name + text))
    : member(selfIn(context), text);
}

export function assignTo(target: Syntax | undefined, value: Expression, context: RubyContext): Expression {
  if (!target) return unknown(value);
  const place = placeOf(target, context);
  if (place) return assign(place, value);
  const { type, site, children } = target;
  if (type === 'constant') {
    const constant = context.program.constantAt(target.text, context.home);
    return constant.kind === 'variable' ? assign(constant, value) : unknown(value);
  }
  if (type === 'rest_assignment') return assignTo(children[0], unknown(value), context);
  if (type.endsWith('left_assignment_list') || type === 'destructured_left_assignment') {
    const rest = children.findIndex((each) => each.type === 'rest_assignment');
    return unpack(context.lowering, children, rest, value, (each, item) => assignTo(each, item, context));
  }
  const held = context.lowering.temporary('value');
  const object = lowerExpression(target.field('object') ?? target.field('receiver'), context);
  const name = type === 'call' ? `${target.field('method')?.text ?? ''}=` : '[]=';
  const args = [
    ...(type === 'call' ? [] : lowerArguments(children.slice(1), context)),
    { value: variable(held), site },
  ];
  return sequence([declare(held, value), evaluate(callOf(member(object, name), args, site))], variable(held));
}

export const lowerAssignment: Lower = (node, context) => {
  const left = node.field('left');
  if (!left) return unknown();
  if (left.type === 'identifier') placeOf(left, context);
  const value = lowerExpression(node.field('right'), context);
  if (node.type === 'assignment')
    return left.text === '_' ? builtin(discard, node.site, value) : assignTo(left, value, context);

  const operator = node.field('operator')?.type.slice(0, -1) ?? '';
  const current = lowerExpression(left, context);
  if (operator === '||' || operator === '&&')
    return lowerOperator(operator, current, assignTo(left, value, context), node.site);
  return assignTo(left, lowerOperator(operator, current, value, node.site), context);
};
