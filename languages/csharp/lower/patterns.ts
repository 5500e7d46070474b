/** Patterns become tests, which bind their variables on the way. */
import type { Expression, Site, Statement } from '../../../analysis/form/program.js';
import {
  assign,
  binary,
  builtin,
  conditional,
  declare,
  evaluate,
  isNull,
  literal,
  member,
  not,
  sequence,
  unknown,
  variable,
} from '../../shared/build.js';
import { endProcess } from '../../shared/models.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { isOfType } from '../library/core.js';
import { identifierOf, nameOf } from '../declarations.js';
import { termOf, type Term } from '../syntax/terms.js';
import { normalizeType, sizeOf, type Type } from '../syntax/types.js';
import { textOf } from '../../../analysis/form/sites.js';
import { lower, lowerTerm } from './expressions.js';
import { memberOf } from './names.js';
import { equality, siteOf } from './operators.js';
import type { CSharpScope, Typed } from './scope.js';

const TYPE_NODE = /_type$|^(generic_name|type_pattern)$/;
const TRUE = literal(true);

const and = (left: Expression, right: Expression): Expression => ({ kind: 'and', left, right });

export function lowerIs(subject: Typed, pattern: Term, scope: CSharpScope): Expression {
  if (subject.value.kind === 'variable') return match(pattern, subject, scope);
  const held = variable(scope.temporary());
  return sequence([evaluate(assign(held, subject.value))], match(pattern, { value: held, type: subject.type }, scope));
}

/** The label of a case or an arm: a pattern, and perhaps a `when` clause. */
export function lowerGuarded([pattern, when]: readonly Syntax[], subject: Typed, scope: CSharpScope): Expression {
  const test = pattern ? match(termOf(pattern), subject, scope) : TRUE;
  const guard = when?.children[0];
  return guard ? and(test, lower(guard, scope).value) : test;
}

export function lowerSwitchExpression(subject: Typed, node: Syntax, scope: CSharpScope, expected: Type): Typed {
  const held = variable(scope.temporary());
  const result = variable(scope.temporary());
  const label = `switch ${node.end}`;
  let type: Type;
  const arms = node.children.flatMap((arm): Statement[] => {
    const outcome = arm.children.at(-1);
    if (arm.type !== 'switch_expression_arm' || !outcome) return [];
    const inner = scope.nested();
    const test = lowerGuarded(arm.children.slice(0, -1), { value: held, type: subject.type }, inner);
    const lowered = lower(outcome, inner, expected);
    if (lowered.type !== 'null') type ??= lowered.type;
    const body = [evaluate(assign(result, lowered.value)), { kind: 'break', label, site: arm.site } as const];
    return [{ kind: 'if', test, then: { kind: 'block', body } }];
  });
  const body = [evaluate(assign(held, subject.value)), ...arms, evaluate(builtin(endProcess, node.site))];
  return { value: sequence([{ kind: 'block', label, body }], result), type };
}

/** Deconstructs a tuple into new variables. */
export function declareAll(pattern: Syntax, tuple: Expression, scope: CSharpScope): Statement[] {
  const held = scope.temporary();
  const parts = pattern.children.flatMap((part, index) => {
    const item = member(variable(held), `Item${index + 1}`);
    if (part.type === 'tuple_pattern') return scope.deeper(() => declareAll(part, item, scope));
    const name = part.descendants('identifier').at(-1);
    return name ? declare(scope.declare(identifierOf(name), undefined).variable, item) : [];
  });
  return [declare(held, tuple), ...parts];
}

function match(pattern: Term, subject: Typed, scope: CSharpScope): Expression {
  return scope.deeper(() => {
    if (pattern.kind === 'binary' && (pattern.operator === 'and' || pattern.operator === 'or')) {
      const [left, right] = [match(pattern.left, subject, scope), match(pattern.right, subject, scope)];
      return { kind: pattern.operator, left, right };
    }
    if (pattern.kind === 'prefix') {
      const { operator, operand } = pattern;
      if (operator === 'not') return not(match(operand, subject, scope));
      if (operator === '<' || operator === '<=' || operator === '>' || operator === '>=') {
        return and(not(isNull(subject.value)), binary(operator, subject.value, lowerTerm(operand, scope).value));
      }
    }
    return (
      (pattern.kind === 'atom' && matchShape(pattern.node, subject, scope)) || matchConstant(pattern, subject, scope)
    );
  });
}

/** A bare name may be a constant or a type. Only an object, or a value of that very type, is tested for a type. */
function matchConstant(pattern: Term, subject: Typed, scope: CSharpScope): Expression {
  const constant = lowerTerm(pattern, scope);
  const type = normalizeType(textOf(pattern));
  const isType =
    constant.names ?? (constant.path && (subject.type === 'object' || /^(RegistryKey|string)$/.test(type ?? '')));
  return isType ? hasType(subject, type, siteOf(pattern)) : equality(subject, constant);
}

function matchShape(node: Syntax, subject: Typed, scope: CSharpScope): Expression | undefined {
  if (node.type === 'discard') return TRUE;
  if (TYPE_NODE.test(node.type)) return hasType(subject, scope.typeOf(node), node.site);
  const [first] = node.children;
  if (first && node.type === 'parenthesized_pattern') return match(termOf(first), subject, scope);
  if (!node.type.endsWith('_pattern') && node.type !== 'tuple_expression') return undefined;

  const isVar = node.type === 'var_pattern' || node.field('type')?.text === 'var';
  const type = scope.typeOf(node.field('type')) ?? subject.type;
  const narrowed = { value: subject.value, type };
  const tests = [isVar ? TRUE : hasType(subject, type, node.site)];
  for (const {
    children: [name, inner],
  } of node.child('property_pattern_clause')?.children ?? []) {
    if (!name || !inner) continue;
    const property = name.text
      .split('.')
      .reduce((object: Typed, part) => memberOf(object, part, name.site, scope), narrowed);
    tests.push(lowerIs(property, termOf(inner), scope));
  }
  const isTakenApart = node.child('positional_pattern_clause', 'parenthesized_variable_designation');
  if (isTakenApart || /^(list|tuple)_/.test(node.type)) {
    for (const part of node.descendants('declaration_pattern', 'declaration_expression')) {
      tests.push(sequence([declare(scope.declare(nameOf(part), undefined).variable, unknown())], TRUE));
    }
    tests.push(conditional(unknown(subject.value), TRUE, literal(false)));
  }
  if (node.field('name')) {
    const bound = variable(scope.declare(nameOf(node), type).variable);
    tests.push(sequence([evaluate(assign(bound, subject.value))], TRUE));
  }
  return tests.reduce(and);
}

function hasType(subject: Typed, type: Type, site: Site): Expression {
  const exists = sizeOf(subject.type) ? TRUE : not(isNull(subject.value));
  const isCertain = type === subject.type || type === 'object' || type === 'RegistryKey' || type === 'IDisposable';
  return isCertain ? exists : and(exists, builtin(isOfType(type), site, subject.value));
}
