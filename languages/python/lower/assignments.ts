import type { Expression } from '../../../analysis/form/program.js';
import { assign, builtin, isPlace, member, unknown } from '../../shared/build.js';
import { discard } from '../../shared/models.js';
import { unpack } from '../../shared/scripting/lowering.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { SEQUENCE } from '../declarations.js';
import type { PythonContext } from './context.js';
import { CONFIGURES } from '../library/ctypes.js';
import { lowerExpression, lowerOperator } from './expressions.js';
import { setItem } from '../library/operators.js';

export function assignTo(target: Syntax | undefined, value: Expression, context: PythonContext): Expression {
  if (!target) return unknown(value);
  if (target.type.includes('splat')) return assignTo(target.children[0], value, context);
  if (SEQUENCE.test(target.type)) {
    const rest = target.children.findIndex(({ type }) => type.includes('splat'));
    return unpack(context.lowering, target.children, rest, value, (each, item) => assignTo(each, item, context));
  }
  if (target.type === 'subscript') {
    const [object, index] = [target.field('value'), target.field('subscript')];
    return builtin(setItem, target.site, value, lowerExpression(object, context), lowerExpression(index, context));
  }
  if (target.type === 'attribute') {
    const [object, name] = [target.field('object'), target.field('attribute')?.text ?? ''];
    if (!CONFIGURES.has(name)) return assign(member(lowerExpression(object, context), name), value);
    const configure = context.file.program.ctypes.configure(name, object?.field('attribute')?.text);
    return builtin(configure, (target.parent ?? target).site, value, lowerExpression(object, context));
  }
  const place = lowerExpression(target, context);
  return isPlace(place) ? assign(place, value) : unknown(value);
}

export function lowerAssignment(node: Syntax, context: PythonContext): Expression {
  const [left, right] = [node.field('left'), node.field('right')];
  if (!right) return unknown();
  const value = lowerExpression(right, context);
  if (node.type === 'assignment') {
    if (right.type === 'call' && left && context.scope.isNeverRead(left.text))
      context.file.program.ctypes.noteDroppedResult(right.site);
    return left?.text === '_' ? builtin(discard, node.site, value) : assignTo(left, value, context);
  }
  const operator = node.field('operator')?.type.slice(0, -1) ?? '';
  return assignTo(left, lowerOperator(operator, lowerExpression(left, context), value, node.site), context);
}
