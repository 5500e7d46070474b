/** Questions about ESTree nodes that need no context. */
import type { TSESLint, TSESTree } from '@typescript-eslint/utils';

export type Node = TSESTree.Node;
export type Binding = TSESLint.Scope.Variable;
export type FunctionNode =
  TSESTree.FunctionDeclaration | TSESTree.FunctionExpression | TSESTree.ArrowFunctionExpression;
export type ClassNode = TSESTree.ClassDeclaration | TSESTree.ClassExpression;
export type CallNode = TSESTree.CallExpression | TSESTree.NewExpression;

export function isFunction(node: Node | null | undefined): node is FunctionNode {
  const type = node?.type;
  return type === 'FunctionDeclaration' || type === 'FunctionExpression' || type === 'ArrowFunctionExpression';
}

export function isClass(node: Node | null | undefined): node is ClassNode {
  return node?.type === 'ClassDeclaration' || node?.type === 'ClassExpression';
}

function castOperand(node: Node): Node | undefined {
  switch (node.type) {
    case 'TSAsExpression':
    case 'TSNonNullExpression':
    case 'TSSatisfiesExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
      return node.expression;
    default:
      return undefined;
  }
}

/** The expression inside any casts. */
export function bare(node: Node): Node {
  let inner = node;
  for (let next = castOperand(inner); next; next = castOperand(inner)) inner = next;
  return inner;
}

/** The node that consumes an expression's value, past any casts. */
export function consumerOf(node: Node): Node | undefined {
  let { parent } = node;
  while (parent && (castOperand(parent) || parent.type === 'ChainExpression')) parent = parent.parent;
  return parent;
}

export function enclosingFunction(node: Node): FunctionNode | undefined {
  let { parent } = node;
  while (parent && !isFunction(parent)) parent = parent.parent;
  return parent ?? undefined;
}

/** The text of a string literal, or of a template without substitutions. */
export function stringIn(node: Node | null | undefined): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  if (node?.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}

function nameOfKey(key: Node, computed: boolean): string | undefined {
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  if (!computed) return key.type === 'Identifier' ? key.name : key.type === 'Literal' ? String(key.value) : undefined;
  if (key.type === 'MemberExpression' && isNamed(key.object, 'Symbol')) return `@@${memberName(key) ?? ''}`;
  return stringIn(key);
}

/** The name in `a.name`, `a['name']` or `a.#name`. `a[Symbol.dispose]` is named `@@dispose`. */
export function memberName(node: Node): string | undefined {
  return node.type === 'MemberExpression' ? nameOfKey(node.property, node.computed) : undefined;
}

/** The name of a property or class member. */
export function keyName(node: { readonly key: Node; readonly computed: boolean }): string | undefined {
  return nameOfKey(node.key, node.computed);
}

export function isNamed(node: Node, name: string): boolean {
  return node.type === 'Identifier' && node.name === name;
}

/** `f` in `f` and in `a.b.f`. */
export function lastName(node: Node): string | undefined {
  const inner = bare(node);
  return inner.type === 'Identifier' ? inner.name : memberName(inner);
}

/** `a.b.c` as its root and the names after it. */
export function pathOf(node: Node): { root: Node; names: string[] } {
  const names: string[] = [];
  let root = bare(node);
  for (let name = memberName(root); name !== undefined && root.type === 'MemberExpression'; name = memberName(root)) {
    names.unshift(name);
    root = bare(root.object);
  }
  return { root, names };
}

/** `null`, `undefined` or `void 0`. */
export function isNullish(node: Node): boolean {
  const inner = bare(node);
  if (inner.type === 'Literal') return inner.raw === 'null';
  if (inner.type === 'UnaryExpression') return inner.operator === 'void' && inner.argument.type === 'Literal';
  return isNamed(inner, 'undefined');
}

/** Whether the program waits for the promise that an expression gives, or leaves that to its caller. */
export function isAwaited(node: Node): boolean {
  const consumer = consumerOf(node);
  switch (consumer?.type) {
    case 'AwaitExpression':
    case 'ReturnStatement':
    case 'ArrowFunctionExpression':
      return true;
    case 'MemberExpression':
      return /^(then|catch|finally)$/.test(memberName(consumer) ?? '') && isAwaited(consumer.parent);
    default:
      return false;
  }
}

/** The identifiers that a declaration's pattern binds. */
export function identifiersIn(pattern: Node | null): TSESTree.Identifier[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern];
    case 'ObjectPattern':
      return pattern.properties.flatMap(identifiersIn);
    case 'ArrayPattern':
      return pattern.elements.flatMap(identifiersIn);
    case 'Property':
      return identifiersIn(pattern.value);
    case 'AssignmentPattern':
      return identifiersIn(pattern.left);
    case 'RestElement':
      return identifiersIn(pattern.argument);
    default:
      return [];
  }
}

export function contains(outer: Node, inner: Node): boolean {
  return outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1];
}

/** Svelte's parser puts the statements of a component under its `<script>` elements. */
export function holdsTopLevel(node: Node | undefined): node is TSESTree.Program {
  return node?.type === 'Program' || (node?.type as string) === 'SvelteScriptElement';
}

/** What a declarator or an assignment stores into. */
export function assignedBy(holder: Node | undefined): Node | undefined {
  if (holder?.type === 'VariableDeclarator') return holder.id;
  return holder?.type === 'AssignmentExpression' ? holder.left : undefined;
}
