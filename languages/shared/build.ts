/** Shorthands for building the program form. */
import type { Model } from '../../analysis/machine.js';
import type {
  Argument,
  Body,
  Expression,
  FunctionDefinition,
  Operator,
  Place,
  Primitive,
  Site,
  Statement,
  Variable,
} from '../../analysis/form/program.js';
import { withoutMarks } from '../../analysis/state/spelling.js';
import { LOST_BACKSLASH } from '../../analysis/state/values.js';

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

/** For a language in which an escape that means nothing stands for its character alone. */
export function lostEscape(character: string): string {
  return /[\w{.]/.test(character) ? LOST_BACKSLASH + character : character;
}

/** A string that may hold what `lostEscape` gives. */
export function stringLiteral(written: string): Expression & { kind: 'literal'; value: string } {
  const value = withoutMarks(written);
  return { kind: 'literal', value, written: value === written ? undefined : written };
}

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

export function callOf(callee: Expression, args: readonly Argument[], site: Site): Expression {
  return { kind: 'call', callee, arguments: args, site };
}

/** The numbers that a counted loop steps through. Without `to` they never end. */
export interface Count {
  readonly from: Expression;
  readonly to?: Expression;
  readonly step: number;
  readonly inclusive?: boolean;
}

/** Steps `counter` through the numbers. The last one is worked out once, and kept in `limit`. */
export function countedLoop(counter: Place, limit: Variable, count: Count, body: Statement, label?: string): Statement {
  const operator = count.step > 0 ? (count.inclusive ? '<=' : '<') : count.inclusive ? '>=' : '>';
  const test = count.to && binary(operator, counter, variable(limit));
  return block([
    declare(limit, count.to ?? literal(null)),
    evaluate(assign(counter, count.from)),
    { kind: 'loop', label, test, body, update: increment(counter, count.step, false) },
  ]);
}

/** An entry point that stands for no function: declarations to check, or code that could not be checked. */
export function synthetic(name: string, site: Site, body: Partial<Body>): FunctionDefinition {
  return { name, site, reachesRegistry: true, lower: () => ({ parameters: [], statements: [], ...body }) };
}

/** `++x`, `x--` and the like. */
export function increment(place: Place, by: number, yieldsOld: boolean): Expression {
  return { kind: 'assign', place, value: binary('+', place, literal(by)), yieldsOld };
}

export function isPlace(expression: Expression): expression is Place {
  return expression.kind === 'variable' || expression.kind === 'member' || expression.kind === 'element';
}
