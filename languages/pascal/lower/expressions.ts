/** Lowers expressions. */
import type { Expression, Operator } from '../../../analysis/form/program.js';
import {
  binary,
  builtin,
  conditional,
  declare,
  element,
  literal,
  not,
  sequence,
  unknown,
  variable,
} from '../../shared/build.js';
import { pure } from '../../shared/models.js';
import { lowerReference } from './calls.js';
import { noteTerminatorTest } from '../library/memory.js';
import { addressOf, asCharacter, asText, referenced, stored, type Operand } from './operands.js';
import { defineRoutine } from './routines.js';
import type { PascalScope } from './scope.js';
import type { Term } from '../syntax/tree.js';
import {
  BOOLEAN,
  characterWidth,
  isAggregate,
  itemOf,
  NUMBER,
  POINTER,
  stringOf,
  UNKNOWN,
  type Type,
} from './types.js';

type Binary = Term & { readonly kind: 'binary' };
type Lowered = Omit<Operand, 'site'>;

const ARITHMETIC: Readonly<Record<string, Operator>> = {
  ...{ '+': '+', '-': '-', '*': '*', '/': '/', div: '/', mod: '%' },
  ...{ shl: '<<', shr: '>>>', and: '&', or: '|', xor: '^' },
};
const COMPARISONS: Readonly<Record<string, Operator>> = {
  ...{ '=': '==', '<>': '!=' },
  ...{ '<': '<', '<=': '<=', '>': '>', '>=': '>=' },
};

/** `expected` settles whether `and`, `or` and `not` are logical when their operands' types are unknown. */
export function lowerTerm(term: Term, scope: PascalScope, expected: Type = UNKNOWN): Operand {
  return scope.nested(() => ({ ...lower(term, scope, expected), site: scope.site(term) }));
}

export const lowerTest = (term: Term, scope: PascalScope): Expression => lowerTerm(term, scope, BOOLEAN).value;

function lower(term: Term, scope: PascalScope, expected: Type): Lowered {
  switch (term.kind) {
    case 'literal': {
      const type = typeof term.value === 'string' ? stringOf(scope.unit.width) : term.value === null ? POINTER : NUMBER;
      return { value: literal(term.value), type };
    }
    case 'name':
    case 'member':
    case 'inherited':
      return lowerReference(term, undefined, scope, scope.site(term));
    case 'call':
      return lowerReference(term.callee, term.arguments, scope, scope.site(term));
    case 'index':
      return lowerIndex(lowerTerm(term.object, scope), lowerTerm(term.index, scope));
    case 'unary':
      return lowerUnary(term.operator, lowerTerm(term.operand, scope, expected), expected);
    case 'binary':
      return lowerBinary(term, scope, expected);
    case 'conditional': {
      const [then, otherwise] = [lowerTerm(term.then, scope, expected), lowerTerm(term.else, scope, expected)];
      return { value: conditional(lowerTest(term.test, scope), then.value, otherwise.value), type: then.type };
    }
    case 'set':
      return {
        value: { kind: 'list', items: term.items.map((item) => asText(lowerTerm(item, scope))) },
        type: UNKNOWN,
      };
    case 'anonymous':
      return { value: { kind: 'function', definition: defineRoutine(term.routine, scope) }, type: UNKNOWN };
  }
}

function lowerIndex(object: Operand, index: Operand): Lowered {
  const { type, value, site } = object;
  if (!('item' in type)) return { value: element(value, asText(index)), type: UNKNOWN };
  // Memory is followed to one level: the items of an array, or the fields of a record.
  if (isAggregate(type.item)) return { value: unknown(), type: type.item };
  const low = type.kind === 'array' ? type.low : literal(type.kind === 'string' ? 1 : 0);
  const first = low.kind === 'literal' ? low.value : undefined;
  if (index.value.kind === 'literal' && index.value.value === first) {
    return {
      ...referenced(value, type.item, site),
      textWidth: type.kind === 'string' ? characterWidth(type) : undefined,
    };
  }
  return stored(element(value, first === 0 ? index.value : binary('-', index.value, low)), type.item, site);
}

function lowerUnary(operator: string, operand: Operand, expected: Type): Lowered {
  const { value, type, site, textWidth } = operand;
  switch (operator) {
    case '@':
      return { value: addressOf(operand), type: POINTER, textWidth };
    case '^':
      return { ...referenced(value, itemOf(type), site), textWidth };
    case 'not':
      return isLogical([type], expected)
        ? { value: not(value), type: BOOLEAN }
        : { value: binary('^', value, literal(-1)), type };
    default:
      return { value: operator === '-' ? binary('-', literal(0), value) : value, type };
  }
}

function isLogical(types: readonly Type[], expected: Type): boolean {
  return (types.find(({ kind }) => kind !== 'unknown') ?? expected).kind === 'boolean';
}

function lowerBinary(term: Binary, scope: PascalScope, expected: Type): Lowered {
  const { operator } = term;
  const isConnective = operator === 'and' || operator === 'or' || operator === 'xor';
  const left = lowerTerm(term.left, scope, isConnective ? expected : UNKNOWN);
  if (operator === 'in' && term.right.kind === 'set') {
    const subject = scope.variable('in');
    const test = isAmong(variable(subject), term.right.items, scope);
    return { value: sequence([declare(subject, left.value)], test), type: BOOLEAN };
  }
  if (operator === 'as') {
    return {
      value: left.value,
      type: lowerTerm({ ...term, kind: 'call', callee: term.right, arguments: [] }, scope).type,
    };
  }
  const right = lowerTerm(term.right, scope, isConnective ? expected : UNKNOWN);
  const types = [left.type, right.type];
  if (isConnective && isLogical(types, expected)) {
    const value: Expression =
      operator === 'xor'
        ? binary('!=', left.value, right.value)
        : { kind: operator, left: left.value, right: right.value };
    return { value, type: BOOLEAN };
  }
  const text = types.find(({ kind }) => kind === 'string');
  const comparison = COMPARISONS[operator];
  if (comparison) return { value: compare(comparison, left, right), type: BOOLEAN };
  if (operator === '+' && text) return { value: binary('concat', asText(left), asText(right)), type: text };
  const arithmetic = ARITHMETIC[operator];
  if (!arithmetic) return { value: builtin(pure, scope.site(term), left.value, right.value), type: BOOLEAN };
  const type = left.type.kind === 'pointer' && right.type.kind !== 'pointer' ? left.type : NUMBER;
  const isKnown = types.some(({ kind }) => kind !== 'unknown');
  return { value: binary(arithmetic, left.value, right.value), type: isKnown ? type : UNKNOWN };
}

function compare(operator: Operator, left: Operand, right: Operand): Expression {
  const [one, other] = [left, right].map(asCharacter);
  const isNil = (value: Expression | undefined): boolean => value?.kind === 'literal' && value.value === null;
  if (isNil(one) || isNil(other)) {
    const isNull = not((isNil(one) ? right : left).value);
    return operator === '==' ? isNull : not(isNull);
  }
  if (one && other && (one !== left.value || other !== right.value)) {
    // A character is compared with #0.
    const character = one === left.value ? one : other;
    const tested =
      character.kind === 'element'
        ? element(builtin(noteTerminatorTest, left.site, character.object), character.index)
        : character;
    return binary(operator, tested, literal(0));
  }
  const isText = left.type.kind === 'string' || right.type.kind === 'string';
  return isText ? binary(operator, asText(left), asText(right)) : binary(operator, left.value, right.value);
}

/** Whether `subject` is one of the values or lies in one of the ranges. */
export function isAmong(subject: Expression, labels: readonly Term[], scope: PascalScope): Expression {
  const [label] = labels;
  if (!label) return literal(false);
  if (labels.length > 1) {
    const half = labels.length >> 1;
    const [left, right] = [isAmong(subject, labels.slice(0, half), scope), isAmong(subject, labels.slice(half), scope)];
    return { kind: 'or', left, right };
  }
  const against = (operator: Operator, term: Term): Expression =>
    binary(operator, subject, asCharacter(lowerTerm(term, scope)));
  if (label.kind !== 'binary' || label.operator !== '..') return against('==', label);
  return { kind: 'and', left: against('>=', label.left), right: against('<=', label.right) };
}
