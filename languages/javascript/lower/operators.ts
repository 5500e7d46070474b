/** Unary, binary and assignment operators. */
import type { TSESTree } from '@typescript-eslint/utils';
import type { Expression, Operator, Statement } from '../../../analysis/form/program.js';
import {
  assign,
  binary,
  builtin,
  increment,
  isNull,
  literal,
  not,
  sequence,
  unknown,
  variable,
} from '../../shared/build.js';
import {
  comparison,
  dropOnPurpose,
  hasField,
  hasType,
  isInstance,
  loosely,
  power,
  typeOf,
} from '../library/operators.js';
import { bare, isNullish, stringIn, type Node } from './ast.js';
import { lowerExpression } from './expressions.js';
import type { ScriptFrame } from './frame.js';
import { bindPattern, lowerPlace } from './patterns.js';

export const SHORT_CIRCUITS = { '&&': 'and', '||': 'or', '??': 'orElse' } as const;

export function lowerUnary(frame: ScriptFrame, node: TSESTree.UnaryExpression): Expression {
  if (node.operator === 'delete') {
    const place = lowerPlace(frame, node.argument);
    return place ? unknown(assign(place, literal(undefined))) : unknown();
  }
  const operand = lowerExpression(frame, node.argument);
  switch (node.operator) {
    case '!':
      return not(operand);
    case '-':
      return operand.kind === 'literal' ? literal(-Number(operand.value)) : binary('-', literal(0), operand);
    case '~':
      return binary('^', operand, literal(-1));
    case 'void':
      return builtin(dropOnPurpose, frame.site(node), operand);
    case 'typeof':
      return builtin(typeOf, frame.site(node), operand);
    default:
      return frame.script.takesRoutes ? builtin(loosely, frame.site(node), operand) : operand;
  }
}

export function lowerUpdate(frame: ScriptFrame, node: TSESTree.UpdateExpression): Expression {
  const prologue: Statement[] = [];
  const place = lowerPlace(frame, node.argument, prologue);
  return after(prologue, place ? increment(place, node.operator === '++' ? 1 : -1, !node.prefix) : unknown());
}

export function lowerBinary(frame: ScriptFrame, node: TSESTree.BinaryExpression): Expression {
  const { operator, left, right } = node;
  const test = /^[!=]=/.test(operator) && (lowerTest(frame, node, left, right) ?? lowerTest(frame, node, right, left));
  if (test) return operator.startsWith('!') ? not(test) : test;
  // Loose equality makes a number of text such as '0x1'.
  const converts = frame.script.takesRoutes && (operator === '==' || operator === '!=');
  const lower = (side: Node): Expression => {
    const value = lowerExpression(frame, side);
    return converts && value.kind !== 'literal' ? builtin(loosely, frame.site(side), value) : value;
  };
  if (!frame.script.takesRoutes || !/^[!=]=/.test(operator))
    return operate(frame, node, operator, lower(left), lower(right));
  // A comparison that is wrong is reported where it stands.
  return builtin(comparison(operator.startsWith('!') ? '!=' : '=='), frame.site(node), lower(left), lower(right));
}

/** `x == null` and `typeof x === 'number'`. */
function lowerTest(
  frame: ScriptFrame,
  node: TSESTree.BinaryExpression,
  subject: Node,
  other: Node,
): Expression | undefined {
  if (node.operator.length === 2 && isNullish(other)) return isNull(lowerExpression(frame, subject));
  const type = stringIn(other);
  if (type === undefined || subject.type !== 'UnaryExpression' || subject.operator !== 'typeof') return undefined;
  return builtin(hasType, frame.site(node), lowerExpression(frame, subject.argument), literal(type));
}

function operate(frame: ScriptFrame, node: Node, operator: string, left: Expression, right: Expression): Expression {
  switch (operator) {
    case '===':
      return binary('==', left, right);
    case '!==':
      return binary('!=', left, right);
    case '**':
      return builtin(power, frame.site(node), left, right);
    case 'in':
      return builtin(hasField, frame.site(node), left, right);
    case 'instanceof':
      return builtin(isInstance, frame.site(node), left, right);
    case '|>':
      return unknown(left, right);
    default:
      return binary(operator as Operator, left, right);
  }
}

export function lowerAssignment(frame: ScriptFrame, node: TSESTree.AssignmentExpression): Expression {
  const target = bare(node.left);
  const operator = node.operator.slice(0, -1);
  const prologue: Statement[] = [];
  const place = lowerPlace(frame, target, operator ? prologue : undefined);
  const right = lowerExpression(frame, node.right);
  if (!place) {
    const value = frame.hold(right, prologue);
    bindPattern(frame, target, value, 'assign', prologue);
    return sequence(prologue, value);
  }
  const fixed = target.type === 'MemberExpression' ? frame.script.statics.variableAt(target) : undefined;
  const store = (value: Expression): Expression => assign(place, fixed ? assign(variable(fixed), value) : value);
  const current = fixed ? variable(fixed) : place;
  if (operator === '&&' || operator === '||' || operator === '??') {
    return after(prologue, { kind: SHORT_CIRCUITS[operator], left: current, right: store(right) });
  }
  return after(prologue, store(operator ? operate(frame, node, operator, current, right) : right));
}

function after(prologue: readonly Statement[], value: Expression): Expression {
  return prologue.length > 0 ? sequence(prologue, value) : value;
}
