import type { Expression, Operator, Site } from '../../../analysis/form/program.js';
import { textOf } from '../../../analysis/form/sites.js';
import {
  assign,
  binary,
  builtin,
  conditional,
  evaluate,
  increment,
  isNull,
  isPlace,
  literal,
  member,
  element,
  not,
  sequence,
  unknown,
  variable,
} from '../../shared/build.js';
import { discard } from '../../shared/models.js';
import { castOfObject } from '../library/casts.js';
import { viewedAs } from '../library/memory.js';
import { builderText } from '../library/string-builder.js';
import { termOf, type Term, type TermOf } from '../syntax/terms.js';
import { elementOf, normalizeType, sizeOf, type Type } from '../syntax/types.js';
import { lowerTerm } from './expressions.js';
import { lowerIs } from './patterns.js';
import type { CSharpScope, Typed } from './scope.js';

const COMPARISON = /^[<>]=?$/;
const ARITHMETIC = /^([-+*/%&|^]|<<|>>>?)$/;
const SHORT_CIRCUITS: Readonly<Record<string, 'and' | 'or'>> = { '&&': 'and', '||': 'or' };

export function siteOf({ source, start, end }: Site): Site {
  return { source, start, end };
}

export function lowerUnary(term: TermOf<'prefix' | 'postfix'>, scope: CSharpScope): Typed {
  const operand = lowerTerm(term.operand, scope);
  const { value, type } = operand;
  switch (term.operator) {
    case '++':
    case '--': {
      const step = term.operator === '++' ? 1 : -1;
      if (isPlace(value)) return { value: increment(value, step, term.kind === 'postfix'), type };
      return { value: store(operand, binary('+', value, literal(step))), type };
    }
    case '!':
      return term.kind === 'postfix' ? operand : { value: not(value), type: 'bool' };
    case '-':
      return { value: value.kind === 'literal' ? literal(-Number(value.value)) : binary('-', literal(0), value), type };
    case '~':
      return { value: binary('^', value, literal(-1)), type };
    case '*':
      return { value: element(value, literal(0)), type: elementOf(type) };
    case '&':
      return { value: addressOf(operand), type: type && `${type}*` };
    case 'ref':
      return { value: addressOf(operand), type };
    case 'await':
      return { value, type: /^(?:Value)?Task<(.+)>$/.exec(type ?? '')?.[1] };
    case '+':
      return operand;
    default:
      return { value: unknown(value) };
  }
}

export function addressOf({ value, type }: Typed): Expression {
  // A call that gives a reference, such as MemoryMarshal.GetReference, is modelled as giving the address.
  if (!isPlace(value)) return value;
  if (value.kind === 'element') {
    const isFirst = value.index.kind === 'literal' && value.index.value === 0;
    return isFirst ? value.object : { kind: 'address', place: value, width: sizeOf(type) };
  }
  // The marshaller makes a four-byte BOOL of a bool.
  const width = type === 'bool' ? undefined : sizeOf(type);
  return { kind: 'address', place: value, bytes: width ? literal(width) : undefined, width };
}

export function lowerCast({ value, type: from }: Typed, type: Type, site: Site, scope: CSharpScope): Typed {
  const width = type?.endsWith('*') ? sizeOf(elementOf(type)) : undefined;
  if (width) return { value: builtin(viewedAs(width), site, value), type };
  if (from !== 'object' || !type) return { value, type };
  const isHandled = scope.caught.has('InvalidCastException');
  return { value: builtin(castOfObject(type, { throws: true, isHandled }), site, value), type };
}

function lowerAs({ value, type: from }: Typed, type: Type, site: Site): Typed {
  const model = from === 'object' && type && castOfObject(type, { throws: false, isHandled: false });
  return { value: model ? builtin(model, site, value) : value, type };
}

export function equality(left: Typed, right: Typed): Expression {
  const isNothing = ({ value }: Typed) => value.kind === 'literal' && value.value === null;
  const [subject, other] = isNothing(left) ? [right, left] : [left, right];
  // A function that the settings name as opening a key fails with a null, whatever its type.
  if (other.type === 'nint' && other.value.kind === 'literal' && other.value.value === 0) return not(subject.value);
  if (!isNothing(other)) return binary('==', left.value, right.value);
  // Without a type, `default` may as well be a zero.
  return other.type === undefined ? not(subject.value) : isNull(subject.value);
}

export function lowerBinary(term: TermOf<'binary'>, scope: CSharpScope, expected: Type): Typed {
  const { operator } = term;
  if (operator.endsWith('=') && !/^[=!<>]=$/.test(operator)) return lowerAssignment(term, scope);
  const left = lowerTerm(term.left, scope);
  if (operator === 'is') return { value: lowerIs(left, term.right, scope), type: 'bool' };
  if (operator === 'as') return lowerAs(left, normalizeType(textOf(term.right)), siteOf(term));
  const right = lowerTerm(term.right, scope, left.type ?? expected);
  const kind = SHORT_CIRCUITS[operator];
  if (kind) return { value: { kind, left: left.value, right: right.value }, type: 'bool' };
  if (operator === '??') {
    return {
      value: { kind: 'orElse', left: left.value, right: right.value },
      type: left.type?.replace(/\?$/, '') ?? right.type,
    };
  }
  if (operator === '==') return { value: equality(left, right), type: 'bool' };
  if (operator === '!=') return { value: not(equality(left, right)), type: 'bool' };
  if (!COMPARISON.test(operator)) return arithmetic(operator, left, right, siteOf(term));
  if (!left.type?.endsWith('?')) return { value: binary(operator as Operator, left.value, right.value), type: 'bool' };
  const held = variable(scope.temporary());
  const compared = binary(operator as Operator, held, right.value);
  return { value: conditional(isNull(assign(held, left.value)), literal(false), compared), type: 'bool' };
}

function arithmetic(operator: string, left: Typed, right: Typed, site: Site): Typed {
  if (operator === '+' && (left.type === 'string' || right.type === 'string')) {
    return { value: binary('concat', asText(left, site), asText(right, site)), type: 'string' };
  }
  // Such as subscribing to an event.
  if (!ARITHMETIC.test(operator) || right.value.kind === 'function') return { value: unknown(left.value, right.value) };
  const isWider = (sizeOf(right.type) ?? 0) > (sizeOf(left.type) ?? Infinity);
  return { value: binary(operator as Operator, left.value, right.value), type: isWider ? right.type : left.type };
}

export function asText({ value, type }: Typed, site: Site): Expression {
  if (type === 'StringBuilder') return builtin(builderText, site, value);
  if (type === 'object') return { kind: 'orElse', left: value, right: literal('') };
  return type === 'char' && value.kind === 'literal' ? literal(String.fromCharCode(Number(value.value))) : value;
}

function store(target: Typed, value: Expression): Expression {
  return target.store?.(value) ?? (isPlace(target.value) ? assign(target.value, value) : unknown(target.value, value));
}

function lowerAssignment(term: TermOf<'binary'>, scope: CSharpScope): Typed {
  const { operator, left, right } = term;
  if (operator === '=' && (isDiscard(left, scope) || (left.kind === 'atom' && left.node.type === 'tuple_expression'))) {
    return { value: assignTo(left, lowerTerm(right, scope).value, scope) };
  }
  const target = lowerTerm(left, scope);
  const given = lowerTerm(right, scope, target.type);
  const type = target.type ?? given.type;
  if (operator === '??=')
    return { value: { kind: 'orElse', left: target.value, right: store(target, given.value) }, type };
  return {
    value: store(
      target,
      operator === '=' ? given.value : arithmetic(operator.slice(0, -1), target, given, siteOf(term)).value,
    ),
    type,
  };
}

export function isDiscard(term: Term, scope: CSharpScope): boolean {
  return textOf(term) === '_' && !scope.local('_');
}

function assignTo(target: Term, value: Expression, scope: CSharpScope): Expression {
  if (isDiscard(target, scope)) return builtin(discard, siteOf(target), value);
  if (target.kind !== 'atom' || target.node.type !== 'tuple_expression') return store(lowerTerm(target, scope), value);
  const held = variable(scope.temporary());
  const steps = target.node.children.map((item, index) => {
    const part = termOf(item.children.at(-1) ?? item);
    return scope.deeper(() => assignTo(part, member(held, `Item${index + 1}`), scope));
  });
  return sequence([assign(held, value), ...steps].map(evaluate), held);
}
