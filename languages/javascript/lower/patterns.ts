/** Assignment targets and destructuring. */
import type { TSESTree } from '@typescript-eslint/utils';
import type { Expression, Place, Statement } from '../../../analysis/form/program.js';
import {
  assign,
  builtin,
  conditional,
  declare,
  element,
  evaluate,
  literal,
  member,
  unknown,
  variable,
} from '../../shared/build.js';
import { isLeftOut } from '../library/operators.js';
import { nameOfEntry } from '../library/tables.js';
import { bare, keyName, memberName, type Node } from './ast.js';
import { lowerExpression, readMember } from './expressions.js';
import type { ScriptFrame } from './frame.js';

/** Where an assignment stores. With `prologue`, the place can be used twice: its operands are evaluated there. */
export function lowerPlace(frame: ScriptFrame, target: Node, prologue?: Statement[]): Place | undefined {
  const node = bare(target);
  if (node.type === 'Identifier') {
    const binding = frame.script.bindingOf(node);
    return variable(binding ? frame.script.variableOf(binding) : frame.script.project.globalNamed(node.name));
  }
  if (node.type !== 'MemberExpression') return undefined;
  const operand = (part: Node): Expression => {
    const value = lowerExpression(frame, part);
    return prologue && value.kind !== 'literal' ? frame.hold(value, prologue) : value;
  };
  const name = memberName(node);
  const object = operand(node.object);
  if (name !== undefined) return member(object, name);
  const index = operand(node.property);
  const mayBeTable = frame.script.takesRoutes && object.kind === 'variable';
  return element(object, mayBeTable ? builtin(nameOfEntry, frame.site(node), object, index) : index);
}

/** Adds the statements that give `value` to a pattern. */
export function bindPattern(
  frame: ScriptFrame,
  pattern: Node,
  value: Expression,
  mode: 'declare' | 'assign',
  statements: Statement[],
): void {
  frame.enter();
  if (pattern.type === 'AssignmentPattern') {
    const given = frame.hold(value, statements);
    const missing = builtin(isLeftOut, frame.site(pattern), given);
    bindPattern(
      frame,
      pattern.left,
      conditional(missing, lowerExpression(frame, pattern.right), given),
      mode,
      statements,
    );
  } else if (pattern.type === 'ObjectPattern' || pattern.type === 'ArrayPattern') {
    for (const [part, partValue] of partsOf(frame, pattern, frame.hold(value, statements))) {
      bindPattern(frame, part, partValue, mode, statements);
    }
  } else {
    const place = lowerPlace(frame, pattern);
    if (place?.kind === 'variable' && mode === 'declare') statements.push(declare(place.variable, value));
    else statements.push(evaluate(place ? assign(place, value) : unknown(value)));
  }
  frame.leave(undefined);
}

function partsOf(
  frame: ScriptFrame,
  pattern: TSESTree.ObjectPattern | TSESTree.ArrayPattern,
  whole: Expression,
): [Node, Expression][] {
  const parts: readonly (Node | null)[] = pattern.type === 'ObjectPattern' ? pattern.properties : pattern.elements;
  return parts.flatMap((part, index): [Node, Expression][] => {
    if (!part) return [];
    if (part.type === 'RestElement') return [[part.argument, unknown(whole)]];
    if (part.type !== 'Property') return [[part, element(whole, literal(index))]];
    const name = keyName(part);
    return [
      [
        part.value,
        name === undefined ? element(whole, lowerExpression(frame, part.key)) : readMember(frame, part, whole, name),
      ],
    ];
  });
}
