/** Shorthands for building the program form. */
import type { Model } from '../../analysis/machine.js';
import type { Expression, Operator, Place, Primitive, Site, Statement, Variable } from '../../analysis/program.js';

export const literal = (value: Primitive): Expression => ({ kind: 'literal', value });
export const unknown = (...operands: Expression[]): Expression => ({ kind: 'unknown', operands });
export const external = (path: string): Expression => ({ kind: 'external', path });
export const variable = (target: Variable): Place => ({ kind: 'variable', variable: target });
export const member = (object: Expression, name: string): Place => ({ kind: 'member', object, name });
export const element = (object: Expression, index: Expression): Place => ({ kind: 'element', object, index });
export const assign = (place: Place, value: Expression): Expression => ({ kind: 'assign', place, value });
export const not = (operand: Expression): Expression => ({ kind: 'not', operand });
export const isNull = (operand: Expression): Expression => ({ kind: 'isNull', operand });

export const evaluate = (value: Expression): Statement => ({ kind: 'evaluate', value });
export const position = (site: Site): Statement => ({ kind: 'position', site });
export const block = (body: readonly Statement[]): Statement => ({ kind: 'block', body });

export function declare(target: Variable, value?: Expression): Statement {
  return { kind: 'declare', variable: target, value };
}

export function binary(operator: Operator, left: Expression, right: Expression): Expression {
  return { kind: 'binary', operator, left, right };
}

export function conditional(test: Expression, then: Expression, otherwise: Expression): Expression {
  return { kind: 'conditional', test, then, else: otherwise };
}

export function sequence(statements: readonly Statement[], value: Expression): Expression {
  return { kind: 'sequence', statements, value };
}

export function builtin(model: Model, site: Site, ...operands: Expression[]): Expression {
  return { kind: 'builtin', model, operands, site };
}

/** `++x`, `x--` and the like. */
export function increment(place: Place, by: number, yieldsOld: boolean): Expression {
  return { kind: 'assign', place, value: binary('+', place, literal(by)), yieldsOld };
}

export function isPlace(expression: Expression): expression is Place {
  return expression.kind === 'variable' || expression.kind === 'member' || expression.kind === 'element';
}
