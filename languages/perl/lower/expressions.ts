/** Lowers expressions. Scalars are followed; an array or hash is an unknown object whose elements can be stored. */
import type { Expression, Operator, Site, Statement } from '../../../analysis/form/program.js';
import { filePath } from '../../../analysis/state/values.js';
import {
  assign,
  binary,
  builtin,
  conditional,
  declare,
  element,
  evaluate,
  increment,
  isPlace,
  literal,
  member,
  not,
  sequence,
  stringLiteral,
  unknown,
  variable,
} from '../../shared/build.js';
import { inert, pure } from '../../shared/models.js';
import { lowerCall, lowerMethod } from './calls.js';
import { consume, emptyIfUnread, itemAt, lastError, unlessUndefined } from '../library/builtins.js';
import type { PerlScope } from './scope.js';
import { lowerEval, lowerValueOf } from './statements.js';
import type { Term } from '../syntax/tree.js';
import { fetchEntry, isTiedRoot, storeEntry, tiedRoot } from '../library/tie-registry.js';

type Infix = Term & { readonly kind: 'binary' | 'assign' };

const SHORT_CIRCUITS: Readonly<Record<string, 'and' | 'or' | 'orElse'>> = {
  ...{ and: 'and', '&&': 'and' },
  ...{ or: 'or', '||': 'or', '//': 'orElse' },
};
const OPERATORS = new Map<string, Operator>([
  ...(['+', '-', '*', '/', '%', '&', '|', '^', '<<', '>>', '==', '!=', '<', '<=', '>', '>='] as const).map(
    (operator) => [operator, operator] as const,
  ),
  ['.', 'concat'],
  ['eq', '=='],
  ['ne', '!='],
]);

export const UNDEF = literal(undefined);

export function lowerTerm(term: Term, scope: PerlScope): Expression {
  return scope.program.nesting.nested(() => lower(term, scope));
}

const asTest = (value: Expression, site: Site): Expression =>
  isPlace(value) ? builtin(emptyIfUnread, site, value) : value;

/** A term whose truth is asked for. */
export function lowerTest(term: Term, scope: PerlScope): Expression {
  const value = lowerTerm(term, scope);
  const site = scope.site(term);
  return value.kind === 'and' || value.kind === 'or'
    ? { ...value, right: asTest(value.right, site) }
    : asTest(value, site);
}

export const lowerAll = (terms: readonly Term[], scope: PerlScope): Expression[] =>
  terms.map((term) => lowerTerm(term, scope));

/** Whether a term may give any number of values in a list. */
export function spreads(term: Term): boolean {
  if (term.kind === 'list') return term.items.length !== 1 || term.items.some(spreads);
  return (
    (term.kind === 'variable' && /^[@%]/.test(term.name)) || (term.kind === 'dereference' && /[@%]/.test(term.sigil))
  );
}

function lower(term: Term, scope: PerlScope): Expression {
  const site = scope.site(term);
  switch (term.kind) {
    case 'literal':
      return typeof term.value === 'string' ? stringLiteral(term.value) : literal(term.value);
    case 'interpolation':
      return lowerAll(term.parts, scope).reduce((left, right) => binary('concat', left, right));
    case 'variable':
      if (term.name === '$^X' || term.name === '$0') return builtin(filePath, site);
      if (term.name === '$^E') return builtin(lastError, site);
      if (isTiedRoot(term.name, scope)) return builtin(tiedRoot, site);
      if (term.name === '@_') return unknown(variable(scope.frame.arguments));
      return term.name.startsWith('$') && /^\$[A-Za-z_@:]/.test(term.name)
        ? variable(scope.lookup(term.name))
        : builtin(inert, site);
    case 'dereference': {
      const operand = lowerTerm(term.operand, scope);
      return term.sigil === '$'
        ? element(operand, literal(0))
        : builtin(unlessUndefined(pure), site, operand, unknown());
    }
    case 'subscript': {
      const place = lowerSubscript(term, scope);
      return fetchEntry(term, place, scope) ?? place;
    }
    case 'list': {
      const items = lowerAll(term.items, scope);
      return items.length > 1
        ? term.items.some(spreads)
          ? unknown(...items)
          : { kind: 'list', items }
        : (items[0] ?? UNDEF);
    }
    case 'array':
    case 'opaque':
      return unknown(...lowerAll(term.kind === 'opaque' ? term.operands : term.items, scope));
    case 'hash':
      return lowerHash(term.items, scope);
    case 'call':
      return lowerCall(term, scope);
    case 'method':
      return lowerMethod(term, scope);
    case 'my':
      return lowerDeclaration(term, scope);
    case 'prefix':
    case 'postfix':
      return lowerUnary(term, scope);
    case 'binary':
      return lowerBinary(term, scope);
    case 'assign':
      return lowerAssignment(term, scope);
    case 'conditional':
      return conditional(lowerTest(term.test, scope), lowerTerm(term.then, scope), lowerTerm(term.else, scope));
    case 'pattern':
      return unknown();
    case 'do':
      return lowerValueOf(term.body, scope);
    case 'eval':
      return lowerEval(term.body, scope, site);
    case 'anonymous':
      return { kind: 'function', definition: scope.program.define(term.sub, scope) };
  }
}

/** The array or hash itself, which is also what a reference to it is. */
function lowerContainer(term: Term, scope: PerlScope): Expression {
  if (term.kind !== 'variable' || term.name.startsWith('$') || isTiedRoot(term.name, scope))
    return lowerTerm(term, scope);
  return variable(term.name === '@_' ? scope.frame.arguments : scope.lookup(term.name));
}

function lowerSubscript({ container, key }: Term & { kind: 'subscript' }, scope: PerlScope): Expression {
  const object = lowerContainer(container, scope);
  if (key.kind === 'literal' && typeof key.value === 'string') return member(object, key.value);
  const index = lowerTerm(key, scope);
  const isArgument = container.kind === 'variable' && container.name === '@_';
  return element(object, isArgument ? binary('+', index, literal(scope.frame.shifted)) : index);
}

function lowerHash(items: readonly Term[], scope: PerlScope): Expression {
  const values = lowerAll(items, scope);
  const fields = items.flatMap((key, index) => {
    const value = values[index + 1];
    return index % 2 === 0 && key.kind === 'literal' && value ? [{ name: String(key.value), value }] : [];
  });
  return fields.length * 2 === items.length ? { kind: 'record', fields, partial: true } : unknown(...values);
}

function lowerDeclaration({ keyword, target }: Term & { kind: 'my' }, scope: PerlScope): Expression {
  if (keyword === 'local') return lowerTerm(target, scope);
  const statements = (target.kind === 'list' ? target.items : [target]).flatMap((item): Statement[] => {
    if (item.kind !== 'variable') return [];
    const declared = scope.declare(item.name, keyword);
    const value = item.name.startsWith('$') ? UNDEF : unknown();
    if (keyword !== 'my') return [];
    return [declared.owner ? declare(declared, value) : evaluate(assign(variable(declared), value))];
  });
  return sequence(statements, UNDEF);
}

/** Evaluates a term that can be assigned to, such as `my $key` or `$size = 0`, and then `use` of its place. */
export function withPlace(term: Term, scope: PerlScope, use: (place: Expression) => Expression): Expression {
  if (term.kind === 'subscript') return use(lowerSubscript(term, scope));
  if (term.kind === 'list' && term.items.length === 1 && term.items[0]) return withPlace(term.items[0], scope, use);
  if (term.kind !== 'my' && term.kind !== 'assign') return use(lowerContainer(term, scope));
  const first = evaluate(lowerTerm(term, scope));
  const target = term.kind === 'my' ? term : term.left;
  return sequence([first], withPlace(target.kind === 'my' ? target.target : target, scope, use));
}

export const addressOf = (place: Expression): Expression => (isPlace(place) ? { kind: 'address', place } : place);

function lowerUnary(term: Term & { kind: 'prefix' | 'postfix' }, scope: PerlScope): Expression {
  const { operator, operand } = term;
  if (operator === '\\') return withPlace(operand, scope, spreads(operand) ? (place) => place : addressOf);
  if (operator === '++' || operator === '--') {
    return withPlace(operand, scope, (place) =>
      isPlace(place) ? increment(place, operator === '++' ? 1 : -1, term.kind === 'postfix') : unknown(),
    );
  }
  if (operator === '!') return not(lowerTest(operand, scope));
  const value = lowerTerm(operand, scope);
  if (operator === '-') return binary('-', literal(0), value);
  return operator === '~' ? binary('^', value, literal(-1)) : value;
}

function combine(operator: string, left: Expression, right: Expression, term: Term, scope: PerlScope): Expression {
  const kind = SHORT_CIRCUITS[operator];
  const tested = asTest(left, scope.site(term));
  if (kind) return { kind, left: tested, right };
  const known = OPERATORS.get(operator);
  if (!known) return builtin(operator.endsWith('~') ? consume : pure, scope.site(term), left, right);
  // Undef and false are equal to both 0 and '', so such a comparison is a test of truth.
  const isEmpty = right.kind === 'literal' && right.value === (/[a-z]/.test(operator) ? '' : 0);
  if (isEmpty && (known === '==' || known === '!=')) return known === '==' ? not(tested) : not(not(tested));
  return binary(known, left, right);
}

function lowerBinary(term: Infix, scope: PerlScope): Expression {
  const { operator, left, right } = term;
  if (right.kind !== 'pattern' || !right.replaces) {
    return combine(operator, lowerTerm(left, scope), lowerTerm(right, scope), term, scope);
  }
  return withPlace(left, scope, (place) =>
    sequence([evaluate(put(place, builtin(pure, scope.site(term), place)))], unknown()),
  );
}

export const put = (place: Expression, value: Expression): Expression =>
  isPlace(place) ? assign(place, value) : unknown(value);

function lowerAssignment(term: Infix, scope: PerlScope): Expression {
  const { operator, left, right } = term;
  const target = left.kind === 'my' ? left.target : left;
  if (target.kind === 'list') return lowerListAssignment(term, target.items, scope);
  const value = lowerTerm(right, scope);
  if (spreads(target))
    return withPlace(left, scope, (place) => sequence([evaluate(put(place, unknown(value)))], unknown()));
  if (left.kind === 'my' && target.kind === 'variable' && left.keyword !== 'local') {
    const declared = scope.declare(target.name, left.keyword);
    return declared.owner
      ? sequence([declare(declared, value)], variable(declared))
      : assign(variable(declared), value);
  }
  return withPlace(left, scope, (place) => {
    if (operator !== '=') return put(place, combine(operator.slice(0, -1), place, value, term, scope));
    return storeEntry(target, place, value, scope) ?? put(place, value);
  });
}

function lowerListAssignment({ left, right }: Infix, targets: readonly Term[], scope: PerlScope): Expression {
  const takesArguments = right.kind === 'variable' && right.name === '@_';
  const { frame } = scope;
  const values = scope.temporary('list');
  const statements = [declare(values, takesArguments ? variable(frame.arguments) : lowerTerm(right, scope))];
  if (left.kind === 'my') statements.push(evaluate(lowerDeclaration(left, scope)));
  targets.forEach((target, index) => {
    const item = takesArguments
      ? element(variable(values), literal(index + frame.shifted))
      : builtin(itemAt, scope.site(target), variable(values), literal(index));
    statements.push(
      evaluate(withPlace(target, scope, (place) => put(place, spreads(target) ? unknown(variable(values)) : item))),
    );
  });
  // In a test, the assignment is true when the list was not empty.
  return sequence(statements, builtin(itemAt, scope.site(right), variable(values), literal(-1)));
}
