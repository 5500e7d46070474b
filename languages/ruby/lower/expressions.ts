import type { Expression, Operator, Site } from '../../../analysis/form/program.js';
import {
  binary,
  builtin,
  callOf,
  evaluate,
  isNull,
  literal,
  lostEscape,
  member,
  not,
  sequence,
  stringLiteral,
  unknown,
  variable,
} from '../../shared/build.js';
import { inert, pure } from '../../shared/models.js';
import { asText, equality, unescape } from '../../shared/scripting/bytes.js';
import { container, joined, listOf, numberLiteral } from '../../shared/scripting/lowering.js';
import { byName } from '../../shared/tables.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { lowerAssignment, placeOf } from './assignments.js';
import { lowerClosure } from './blocks.js';
import { LAMBDA_JUMPS, lowerArguments, lowerCall, mutating } from './calls.js';
import { Locals, type RubyContext } from './context.js';
import { CONTROL } from './control.js';
import { add, makeRange, matches, multiply, shiftOrAppend, zeroedCell } from '../library/operators.js';

export type Lower = (node: Syntax, context: RubyContext) => Expression;

let table: ReadonlyMap<string, Lower> | undefined;

/** Missing code, such as an empty branch, is nil. */
export function lowerExpression(node: Syntax | undefined, context: RubyContext): Expression {
  if (!node) return literal(null);
  table ??= byName([...VALUES, ...CONTROL]);
  const lower = table.get(node.type) ?? lowerOpaque;
  return context.lowering.nested(() => lower(node, context));
}

export function selfIn({ isSingleton, program, home }: RubyContext): Expression {
  return isSingleton ? program.classOf(home) : { kind: 'this' };
}

const MODELLED_OPERATORS = new Map([
  ['+', add],
  ['*', multiply],
  ['<<', shiftOrAppend],
  ['=~', matches],
  ['!~', matches],
  ['==', equality('==')],
  ['!=', equality('!=')],
]);
const PLAIN_OPERATORS: readonly Operator[] = ['-', '/', '%', '&', '|', '^', '>>', '<', '<=', '>', '>='];

export function lowerOperator(operator: string, left: Expression, right: Expression, site: Site): Expression {
  if (operator === '&&' || operator === 'and') return { kind: 'and', left, right };
  if (operator === '||' || operator === 'or') return { kind: 'or', left, right };
  if (/^[=!]=$/.test(operator) && right.kind === 'literal' && right.value === null)
    return operator === '==' ? isNull(left) : not(isNull(left));
  const plain = PLAIN_OPERATORS.find((each) => each === operator);
  return plain ? binary(plain, left, right) : builtin(MODELLED_OPERATORS.get(operator) ?? pure, site, left, right);
}

const lowerOpaque: Lower = (node, context) =>
  container(
    node.children.map((child) => lowerExpression(child, context)),
    node.site,
  );

const lowerBinary: Lower = (node, context) => {
  const operator = node.field('operator')?.type ?? '';
  const left = lowerExpression(node.field('left'), context);
  const result = lowerOperator(operator, left, lowerExpression(node.field('right'), context), node.site);
  return operator === '<<' ? mutating(left, result, node.site, context) : result;
};

const lowerUnary: Lower = (node, context) => {
  const operator = node.field('operator')?.type;
  if (operator === 'defined?') return builtin(inert, node.site);
  const operand = lowerExpression(node.field('operand'), context);
  if (operator === '!' || operator === 'not') return not(operand);
  if (operator === '+' || node.field('operand')?.type === 'string') return operand;
  return binary('-', literal(operator === '~' ? -1 : 0), operand);
};

const lowerString: Lower = (node, context) => {
  const isRaw = /^('|%q)/.test(node.text);
  const pieces = node.children.map((part) => {
    if (part.type === 'string') return lowerExpression(part, context);
    if (part.type === 'interpolation') return builtin(asText, part.site, lowerExpression(part, context));
    return stringLiteral(isRaw ? part.text.replace(/\\([\\'])/g, '$1') : unescape(part.text, lostEscape));
  });
  // A string of four or eight NULs is a cell that a call will fill.
  const cell = /^"(?:\\(?:0|000|x00))+"$/.test(node.text) && [4, 8].includes(pieces.length);
  return cell ? builtin(zeroedCell, node.site, literal(pieces.length)) : joined(pieces, node.site);
};

export const lowerList: Lower = ({ children, site }, context) =>
  listOf(
    children.map((each) => lowerExpression(each, context)),
    children.some(({ type }) => /splat|heredoc|pair/.test(type)),
    site,
  );

/** All that matters of a pattern is whether it looks for a NUL at the end. */
const lowerPattern: Lower = (node, context) =>
  /\\(0|x00|u0000).*(\$|\\z)/i.test(node.text) ? literal('\0') : lowerOpaque(node, context);

const lowerName: Lower = (node, context) => {
  const local = context.locals.find(node.text);
  return local ? variable(local) : lowerCall(node, context);
};

const lowerConstant: Lower = (node, context) =>
  /^[\w:]+$/.test(node.text) && !/^[a-z]/.test(node.text)
    ? context.program.constantAt(node.text, context.home)
    : context.program.constantAt(node.field('name')?.text ?? '', context.home);

const lowerIndexing: Lower = (node, context) =>
  callOf(
    member(lowerExpression(node.field('object'), context), '[]'),
    lowerArguments(node.children.slice(1), context),
    node.site,
  );

const lowerRange: Lower = (node, context) =>
  builtin(
    makeRange,
    node.site,
    lowerExpression(node.field('begin'), context),
    lowerExpression(node.field('end'), context),
    literal(!node.child('...')),
  );

const lowerYield: Lower = (node, context) =>
  callOf(
    context.block ? variable(context.block) : unknown(),
    lowerArguments(node.child('argument_list')?.children ?? [], context),
    node.site,
  );

const lowerNamespace: Lower = (node, context) => {
  const name = node.field('name');
  const home = name ? context.home.open(name.text) : context.home;
  const locals = new Locals(context.lowering.owner);
  const body = lowerExpression(node.field('body'), { ...context, home, locals, isSingleton: true });
  return sequence([...locals.declarations(), evaluate(body)], literal(null));
};

const VALUES: readonly (readonly [types: string, lower: Lower])[] = [
  ['identifier', lowerName],
  // `name:` with no value is short for `name: name`.
  ['hash_key_symbol', (node, context) => (node.parent?.field('value') ? literal(node.text) : lowerName(node, context))],
  ['constant scope_resolution', lowerConstant],
  ['instance_variable class_variable global_variable', (node, context) => placeOf(node, context) ?? unknown()],
  ['self', (_node, context) => selfIn(context)],
  ['nil method singleton_method alias undef', () => literal(null)],
  ['true false', ({ type }) => literal(type === 'true')],
  ['integer', ({ text }) => numberLiteral(text)],
  ['simple_symbol', ({ text }) => literal(text.slice(1))],
  ['string chained_string bare_string bare_symbol delimited_symbol', lowerString],
  ['array string_array symbol_array right_assignment_list', lowerList],
  ['block_argument', (node, context) => (node.children[0] ? lowerExpression(node.children[0], context) : unknown())],
  ['regex', lowerPattern],
  ['range', lowerRange],
  ['binary', lowerBinary],
  ['unary', lowerUnary],
  ['assignment operator_assignment', (node, context) => lowerAssignment(node, context)],
  ['call super', (node, context) => lowerCall(node, context)],
  ['element_reference', lowerIndexing],
  ['yield', lowerYield],
  ['lambda', (node, context) => lowerClosure(node, LAMBDA_JUMPS, context)],
  ['class module singleton_class', lowerNamespace],
];
