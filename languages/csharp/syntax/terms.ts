/**
 * Expressions and patterns with C#'s own precedence. The grammar groups many of them wrongly: it takes `a + b?.c` for
 * `(a + b)?.c`, `x is null || y` for `x is (null || y)` and `&a[0]` for `(&a)[0]`. So a tree is laid flat and regrouped.
 */
import { LimitReached, LIMITS } from '../../../analysis/limits.js';
import type { Site } from '../../../analysis/form/program.js';
import type { Syntax } from '../../tree-sitter/syntax.js';

export type Term = Site &
  (
    | { readonly kind: 'atom'; readonly node: Syntax }
    | { readonly kind: 'prefix' | 'postfix'; readonly operator: string; readonly operand: Term }
    | { readonly kind: 'cast'; readonly type: Syntax; readonly operand: Term }
    /** `operator` is `.`, `->` or `?.`. */
    | { readonly kind: 'member'; readonly operator: string; readonly operand: Term; readonly name: Syntax }
    /** `operator` is `(`, `[`, `?[` or `switch`, and `list` holds the arguments or arms. */
    | { readonly kind: 'applied'; readonly operator: string; readonly operand: Term; readonly list: Syntax }
    | { readonly kind: 'binary'; readonly operator: string; readonly left: Term; readonly right: Term }
    | { readonly kind: 'ternary'; readonly test: Term; readonly then: Syntax; readonly else: Term }
  );

export type TermOf<Kind> = Term & { readonly kind: Kind };

interface Token {
  readonly kind: Term['kind'];
  readonly operator: string;
  /** The atom, the operator, or what goes with the operator. */
  readonly node: Syntax;
  readonly start?: number;
}

const LEVELS = '= ? ?? || && | ^ & ==,!= <,>,<=,>=,is,as or and not <<,>>,>>> +,- *,/,% switch'.split(' ');
const PRECEDENCE = new Map(LEVELS.flatMap((level, rank) => level.split(',').map((operator) => [operator, rank])));
const UNARY = LEVELS.length;
/** The compound assignments are not listed. */
const rankOf = (operator: string) => PRECEDENCE.get(operator) ?? 0;
const GROUPS_RIGHT = new Set(['=', '??'].map(rankOf));

export function termOf(node: Syntax): Term {
  const tokens = flatten(node);
  const { source } = node;
  let next = 0;

  const operand = (depth: number): Term => {
    const { kind, operator, node: part, start = part.start } = tokens[next++] ?? token('atom', node);
    if (kind !== 'prefix' && kind !== 'cast') return { kind: 'atom', node: part, source, start, end: part.end };
    const inner = group(/^(not|[<>]=?)$/.test(operator) ? rankOf('not') : UNARY, depth + 1);
    const site = { source, start, end: inner.end };
    return kind === 'cast'
      ? { kind, type: part, operand: inner, ...site }
      : { kind, operator, operand: inner, ...site };
  };

  const group = (lowest: number, depth: number): Term => {
    if (depth > LIMITS.nesting) throw new LimitReached('an expression is nested too deeply');
    let left = operand(depth);
    for (let ahead = tokens[next]; ahead; ahead = tokens[next]) {
      const { kind, operator, node: part } = ahead;
      const isInfix = kind === 'binary' || kind === 'ternary';
      const rank = isInfix || operator === 'switch' ? rankOf(operator) : UNARY;
      if (rank < lowest) break;
      next++;
      const right = isInfix
        ? group(kind === 'ternary' ? 0 : GROUPS_RIGHT.has(rank) ? rank : rank + 1, depth + 1)
        : undefined;
      const site = { source, start: left.start, end: (right ?? part).end };
      if (right && kind === 'ternary') left = { kind, test: left, then: part, else: right, ...site };
      else if (right) left = { kind: 'binary', operator, left, right, ...site };
      else if (kind === 'member') left = { kind, operator, operand: left, name: part, ...site };
      else if (kind === 'applied') left = { kind, operator, operand: left, list: part, ...site };
      else left = { kind: 'postfix', operator, operand: left, ...site };
    }
    return left;
  };
  return group(0, 0);
}

function token(kind: Token['kind'], node: Syntax, operator = node.type): Token {
  return { kind, operator, node };
}

function flatten(root: Syntax): Token[] {
  const tokens: Token[] = [];
  const pending: (Syntax | Token)[] = [root];
  for (let item = pending.pop(); item; item = pending.pop()) {
    if ('kind' in item) tokens.push(item);
    else pending.push(...(piecesOf(item) ?? [token('atom', item)]).reverse());
  }
  return tokens;
}

/** The operands and operators of a node, in the order of the text. */
function piecesOf(node: Syntax): (Syntax | Token)[] | undefined {
  if (!/_(expression|pattern)$|^qualified_name$/.test(node.type)) return undefined;
  const [first, second, third, fourth, fifth] = node.parts;
  if (first && node.type === 'constant_pattern') return [first];
  if (!first || !second) return undefined;
  switch (node.type) {
    case 'binary_expression':
    case 'assignment_expression':
    case 'is_pattern_expression':
    case 'and_pattern':
    case 'or_pattern':
      return third && [first, token('binary', second), third];
    case 'is_expression':
    case 'as_expression':
      return third && [first, token('binary', second), token('atom', third)];
    case 'conditional_expression':
      return third && fifth && [first, token('ternary', third, '?'), fifth];
    case 'prefix_unary_expression':
    case 'await_expression':
    case 'ref_expression':
    case 'negated_pattern':
    case 'relational_pattern':
      return [token('prefix', first), second];
    case 'postfix_unary_expression':
      return [first, token('postfix', second)];
    case 'cast_expression':
      return fourth && castPieces(node, second, fourth);
    case 'member_access_expression':
    case 'qualified_name':
      return third && [first, token('member', third, second.type)];
    case 'conditional_access_expression': {
      const name = third?.field('name');
      return third && [first, name ? token('member', name, '?.') : token('applied', third, '?[')];
    }
    case 'invocation_expression':
      return [first, token('applied', second, '(')];
    case 'element_access_expression':
      return [first, token('applied', second, '[')];
    case 'switch_expression':
      return [first, token('applied', node, 'switch')];
    case 'declaration_expression': {
      // As an argument, `a * b` is taken for the declaration of a pointer.
      const [factor, star] = first.type === 'pointer_type' && !node.parent?.child('out') ? first.parts : [];
      return factor && star && [factor, token('binary', star), second];
    }
    default:
      return undefined;
  }
}

/** In `(n) - 1` the name is no type. */
function castPieces(node: Syntax, type: Syntax, value: Syntax): (Syntax | Token)[] {
  const [sign, operand] = value.type === 'prefix_unary_expression' ? value.parts : [];
  const isName = type.type === 'identifier' || type.type === 'qualified_name';
  if (isName && sign && operand && /^[-+]$/.test(sign.type)) return [type, token('binary', sign), operand];
  return [{ ...token('cast', type, 'cast'), start: node.start }, value];
}
