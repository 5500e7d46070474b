/** How the source reads and writes the cell that an argument passes. */
import { bare, lastName, memberName, pathOf, type Node } from '../lower/ast.js';
import type { Editor } from './editor.js';

export interface Cell {
  /** The variable or member that holds it. */
  readonly node: Node;
  readonly kind: 'array' | 'buffer' | 'ref' | 'ctypes' | 'koffi';
  /** For a koffi cell: the `koffi` object and the type, as the source spells them. */
  readonly koffi?: { readonly library: string; readonly type: string };
}

/** `size` in `ptr(size)`, `size.ptr`, `koffi.as(size, ...)` and `new Uint8Array(size.buffer)`. */
export function memoryIn(argument: Node): Node {
  const node = bare(argument);
  if (node.type === 'MemberExpression')
    return /^(ptr|buffer)$/.test(memberName(node) ?? '') ? memoryIn(node.object) : node;
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return node;
  const [first, second] = node.arguments;
  const name = lastName(node.callee) ?? '';
  const isWrapper = name === 'as' || (!second && /^(ptr|address|of)$/.test(name) && !isTypedArray(node.callee));
  const isView = first && !second && name === 'Uint8Array' && memberName(first) === 'buffer';
  return first && (isWrapper || isView) ? memoryIn(first) : node;
}

function isTypedArray(callee: Node, pattern = /Array$/): boolean {
  return pattern.test(lastName(pathOf(callee).root) ?? '');
}

/** Undefined unless the declaration shows for certain what kind of cell it is. */
export function cellIn(editor: Editor, argument: Node, bytes: 4 | 8): Cell | undefined {
  const node = memoryIn(argument);
  if (
    node.type === 'CallExpression' &&
    node.callee.type === 'MemberExpression' &&
    memberName(node.callee) === 'address'
  ) {
    return node.callee.object.type === 'Identifier' ? { node: node.callee.object, kind: 'ctypes' } : undefined;
  }
  const value = editor.valueOf(node);
  if (value?.type === 'ArrayExpression') return { node, kind: 'array' };
  if (value?.type !== 'CallExpression' && value?.type !== 'NewExpression') return undefined;
  const library = lastName(pathOf(value.callee).root) ?? '';
  const [type] = value.arguments;
  if (isTypedArray(value.callee, bytes === 4 ? /^(Ui|I)nt32Array$/ : /^Big\w+Array$/)) return { node, kind: 'array' };
  if (library === 'Buffer') return { node, kind: 'buffer' };
  if (memberName(value.callee) === 'alloc' && type) {
    if (library === 'koffi') return { node, kind: 'koffi', koffi: { library, type: editor.textOf(type) } };
    return library === 'ref' ? { node, kind: 'ref' } : undefined;
  }
  // A second view on a cell, or its address, kept in a variable.
  const inner = memoryIn(value);
  const isVisible = inner.type === 'Identifier' && editor.lookUp(inner.name, node) === editor.script.bindingOf(inner);
  return isVisible &&
    inner.range[0] > (editor.script.bindingOf(inner)?.identifiers[0]?.range[0] ?? 0) &&
    inner.range[1] < node.range[0]
    ? cellIn(editor, inner, bytes)
    : undefined;
}

/** An expression that stores a 32-bit number. */
export function writeTo(editor: Editor, { node, kind, koffi }: Cell, value: string): string {
  const name = editor.textOf(node);
  if (koffi) return `${koffi.library}.encode(${name}, ${koffi.type}, ${value})`;
  if (kind === 'array') return `${name}[0] = ${value}`;
  return kind === 'ctypes' ? `${name}.value = ${value}` : `${name}.writeUInt32LE(${value}, 0)`;
}

/** An expression for the handle in a key's cell. */
export function handleIn(editor: Editor, { node, kind, koffi }: Cell): string {
  const name = editor.textOf(node);
  if (koffi) return `${koffi.library}.decode(${name}, ${koffi.type})`;
  if (kind === 'array') return `${name}[0]`;
  return kind === 'ctypes' ? name : kind === 'ref' ? `${name}.deref()` : `${name}.readBigUInt64LE(0)`;
}
