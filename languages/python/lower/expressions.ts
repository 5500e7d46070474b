import type { Argument, Expression, Operator, Site } from '../../../analysis/form/program.js';
import {
  assign,
  binary,
  builtin,
  callOf,
  conditional,
  isNull,
  literal,
  member,
  not,
  sequence,
  unknown,
  variable,
} from '../../shared/build.js';
import { pure } from '../../shared/models.js';
import { asText, equality, unescape } from '../../shared/scripting/bytes.js';
import { container, joined, listOf, numberLiteral } from '../../shared/scripting/lowering.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { arityOfWinreg } from '../library/winreg.js';
import { dottedName } from '../declarations.js';
import { assignTo, lowerAssignment } from './assignments.js';
import type { PythonContext } from './context.js';
import { lowerComprehension, lowerSearch } from './iteration.js';
import { suspendedManager } from '../library/managers.js';
import { add, asBytes, getItem, getSlice, isIn, multiply, remainder, truth } from '../library/operators.js';

type Lower = (node: Syntax, context: PythonContext) => Expression;

export function lowerExpression(node: Syntax | undefined, context: PythonContext): Expression {
  if (!node) return unknown();
  return context.lowering.nested(() => (EXPRESSIONS.get(node.type) ?? lowerOpaque)(node, context));
}

/** An expression of which only the truth counts. */
export function lowerTest(node: Syntax | undefined, context: PythonContext): Expression {
  if (node?.type === 'boolean_operator') return context.lowering.nested(() => lowerBoolean(node, context, lowerTest));
  if (node?.type === 'parenthesized_expression')
    return context.lowering.nested(() => lowerTest(node.children[0], context));
  const value = lowerExpression(node, context);
  const isPlain = !node || /^(comparison_operator|not_operator|true|false|integer)$/.test(node.type);
  return isPlain ? value : builtin(truth, node.site, value);
}

export function lowerArguments(list: Syntax | undefined, context: PythonContext): Argument[] {
  const nodes = list?.type === 'generator_expression' ? [list] : (list?.children ?? []);
  return nodes.map((node) => {
    const name = node.type === 'keyword_argument' ? node.field('name')?.text : undefined;
    const value = (name === undefined ? undefined : node.field('value')) ?? node;
    return { name, value: lowerExpression(value, context), site: value.site };
  });
}

const MODELLED_OPERATORS = new Map([
  ['+', add],
  ['*', multiply],
  ['%', remainder],
  ['==', equality('==')],
  ['!=', equality('!=')],
  ['in', isIn],
]);
const PLAIN_OPERATORS: readonly Operator[] = ['-', '/', '&', '|', '^', '<<', '>>', '<', '<=', '>', '>='];

export function lowerOperator(operator: string, left: Expression, right: Expression, site: Site): Expression {
  if (operator === 'not in') return not(lowerOperator('in', left, right, site));
  if (operator === 'is not') return not(lowerOperator('is', left, right, site));
  if (/^(is|==|!=)$/.test(operator) && right.kind === 'literal' && right.value === null) {
    return operator === '!=' ? not(isNull(left)) : isNull(left);
  }
  if (operator === 'is') return binary('==', left, right);
  const plain = operator === '//' ? '/' : PLAIN_OPERATORS.find((each) => each === operator);
  return plain ? binary(plain, left, right) : builtin(MODELLED_OPERATORS.get(operator) ?? pure, site, left, right);
}

const lowerOpaque: Lower = (node, context) =>
  container(
    node.children.map((child) => lowerExpression(child, context)),
    node.site,
  );

const lowerInner: Lower = (node, context) => lowerExpression(node.children[0], context);

function lowerBoolean(node: Syntax, context: PythonContext, lower: typeof lowerExpression): Expression {
  const kind = node.field('operator')?.type === 'and' ? 'and' : 'or';
  return { kind, left: lower(node.field('left'), context), right: lower(node.field('right'), context) };
}

/** In a chain, each operand but the first is kept for the next link. */
const lowerComparison: Lower = (node, context) => {
  const [first = unknown(), ...rest] = node.children.map((child) => lowerExpression(child, context));
  const operators = node.fields('operators');
  const link = (left: Expression, index: number): Expression => {
    const [right = unknown(), operator] = [rest[index], operators[index]?.type ?? ''];
    if (index === rest.length - 1) return lowerOperator(operator, left, right, node.site);
    const middle = variable(context.lowering.temporary('operand'));
    const holds = lowerOperator(operator, left, assign(middle, right), node.site);
    return { kind: 'and', left: holds, right: context.lowering.nested(() => link(middle, index + 1)) };
  };
  return rest.length > 0 ? link(first, 0) : first;
};

const lowerUnary: Lower = (node, context) => {
  const operand = lowerExpression(node.field('argument'), context);
  if (node.text.startsWith('~')) return binary('-', literal(-1), operand);
  return node.text.startsWith('-') ? binary('-', literal(0), operand) : operand;
};

const lowerString: Lower = (node, context) => {
  const strings = node.type === 'string' ? [node] : node.children;
  const prefixOf = (string: Syntax | undefined) => string?.children[0]?.text.toLowerCase() ?? '';
  const pieces = strings.flatMap((string) =>
    string.children.slice(1, -1).map((part) => {
      if (part.type === 'interpolation') {
        const value = lowerExpression(part.field('expression'), context);
        return builtin(part.children.length === 1 ? asText : pure, part.site, value);
      }
      const text = prefixOf(string).includes('f') ? part.text.replace(/([{}])\1/g, '$1') : part.text;
      return literal(prefixOf(string).includes('r') ? text : unescape(text, (c) => (/[\\'"]/.test(c) ? c : `\\${c}`)));
    }),
  );
  const text = joined(pieces, node.site);
  return prefixOf(strings[0]).includes('b') ? builtin(asBytes, node.site, text) : text;
};

const lowerList: Lower = ({ children, site }, context) =>
  listOf(
    children.map((each) => lowerExpression(each, context)),
    children.some(({ type }) => /splat/.test(type)),
    site,
  );

const lowerCall: Lower = (node, context) => {
  const search = lowerSearch(node, context);
  if (search) return search;
  const [target, list] = [node.field('function'), node.field('arguments')];
  const callee = lowerExpression(target, context);
  const args = lowerArguments(list, context);
  const splat = list?.children.findIndex(({ type }) => /splat|keyword/.test(type)) ?? -1;
  if (list?.children.some(({ type }) => /splat/.test(type))) {
    const arity = arityOfWinreg(/winreg\.(\w+)$/.exec(context.scope.externalPathOf(target) ?? '')?.[1] ?? '');
    if (arity === undefined) return unknown(callee, ...args.map(({ value }) => value));
    // From the first argument that is not in its plain position on, each may be anything.
    const rest = unknown(...args.slice(splat).map(({ value }) => value));
    const unknowns = Array.from({ length: arity - splat }, (_, index) => ({
      value: index ? unknown() : rest,
      site: node.site,
    }));
    return callOf(callee, [...args.slice(0, splat), ...unknowns], node.site);
  }
  const constructs = context.scope.definitionAt(target)?.value.type === 'class_definition';
  return { kind: 'call', callee, arguments: args, site: node.site, constructs };
};

const lowerAttribute: Lower = (node, context) => {
  const dotted = dottedName(node);
  if (dotted !== undefined) return context.scope.resolve(dotted);
  return member(lowerExpression(node.field('object'), context), node.field('attribute')?.text ?? '');
};

const lowerSubscript: Lower = (node, context) => {
  const object = lowerExpression(node.field('value'), context);
  const index = node.field('subscript');
  if (index?.type !== 'slice') return builtin(getItem, node.site, object, lowerExpression(index, context));
  const [colon, ...more] = index.parts.filter(({ type }) => type === ':');
  if (!colon || more.length > 0) return builtin(pure, node.site, object);
  const bounds = [
    index.children.find(({ end }) => end <= colon.start),
    index.children.find(({ start }) => start >= colon.end),
  ];
  return builtin(
    getSlice,
    node.site,
    object,
    ...bounds.map((each) => (each ? lowerExpression(each, context) : literal(null))),
  );
};

const lowerYield: Lower = (node, context) => {
  const { scope, stopsAtYield, consumer } = context;
  if (consumer) return sequence([consumer.take(lowerInner(node, context))], unknown());
  if (!stopsAtYield) return lowerOpaque(node, context);
  const locals = [...scope.bindings.byName.keys()].map((name) => scope.resolve(name));
  const value = builtin(suspendedManager, node.site, lowerInner(node, context), ...locals);
  return sequence([{ kind: 'return', value, site: node.site }], unknown());
};

const lowerDefinition: Lower = (node, { file, scope }) => file.valueOf(node, scope);

const EXPRESSIONS = new Map<string, Lower>(
  Object.entries<Lower>({
    identifier: (node, { scope }) => scope.resolve(node.text),
    dotted_name: (node, context) =>
      node.children.slice(1).reduce<Expression>((object, { text }) => member(object, text), lowerInner(node, context)),
    attribute: lowerAttribute,
    integer: ({ text }) => numberLiteral(text),
    true: () => literal(true),
    false: () => literal(false),
    none: () => literal(null),
    string: lowerString,
    concatenated_string: lowerString,
    list: lowerList,
    tuple: lowerList,
    set: lowerList,
    expression_list: lowerList,
    list_comprehension: lowerComprehension,
    set_comprehension: lowerComprehension,
    dictionary_comprehension: lowerComprehension,
    generator_expression: lowerComprehension,
    parenthesized_expression: lowerInner,
    list_splat: lowerInner,
    await: lowerInner,
    yield: lowerYield,
    call: lowerCall,
    subscript: lowerSubscript,
    assignment: lowerAssignment,
    augmented_assignment: lowerAssignment,
    named_expression: (node, context) =>
      assignTo(node.field('name'), lowerExpression(node.field('value'), context), context),
    binary_operator: (node, context) => {
      const [left, right] = [
        lowerExpression(node.field('left'), context),
        lowerExpression(node.field('right'), context),
      ];
      return lowerOperator(node.field('operator')?.type ?? '', left, right, node.site);
    },
    boolean_operator: (node, context) => lowerBoolean(node, context, lowerExpression),
    comparison_operator: lowerComparison,
    unary_operator: lowerUnary,
    not_operator: (node, context) => not(lowerTest(node.field('argument'), context)),
    conditional_expression: ({ children: [then, test, otherwise] }, context) =>
      conditional(lowerTest(test, context), lowerExpression(then, context), lowerExpression(otherwise, context)),
    lambda: lowerDefinition,
    function_definition: lowerDefinition,
    class_definition: lowerDefinition,
  }),
);
