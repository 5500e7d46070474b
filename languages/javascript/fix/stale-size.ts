/** Resets a size to its buffer's capacity, just before the call. */
import type { Evidence, Finding } from '../../../analysis/findings.js';
import type { Edit, Fix } from '../../language.js';
import { resetSize } from '../../shared/fix/remedies.js';
import { bare, lastName, pathOf, type Node } from '../lower/ast.js';
import { cellIn, memoryIn, writeTo, type Cell } from './cells.js';
import { insert, siblingsOf, statementOf, type Editor } from './editor.js';

export function resetStaleSize(editor: Editor, { evidence }: Finding): Fix[] {
  const argument = editor.nodeAt(evidence.argument);
  const cell = argument && cellIn(editor, argument, 4);
  const allocation = cell && !evidence.capacity ? allocationFrom(editor, cell, evidence) : undefined;
  if (cell && allocation) return resetBeforeAllocation(editor, cell, allocation);
  const capacity = cell && capacityOf(editor, evidence, argument);
  if (!capacity) return [];
  const reset = writeTo(editor, cell, capacity);
  const statement = statementStartingWith(argument);
  const edits: Edit[] = statement
    ? [editor.insertBefore(statement, reset)]
    : [insert(argument.range[0], `(${reset}, `), insert(argument.range[1], ')')];
  return [resetSize(editor.textOf(cell.node), edits, evidence.capacity !== undefined)];
}

/** The statement that makes the buffer from the stale size itself. */
function allocationFrom(editor: Editor, cell: Cell, { buffer }: Evidence): Node | undefined {
  const argument = editor.nodeAt(buffer);
  const maker = argument && editor.valueOf(memoryIn(argument));
  const size = editor.textOf(cell.node);
  return maker &&
    editor
      .textOf(maker)
      .split(/[^\w$]+/)
      .includes(size)
    ? statementOf(maker)
    : undefined;
}

/** The buffer's capacity is then as stale as the size, which has to go back to the number that it began with. */
function resetBeforeAllocation(editor: Editor, cell: Cell, allocation: Node): Fix[] {
  const declared = editor.valueOf(cell.node);
  const first = declared && /\[\s*([\w$.* ]+?)\s*\]\)?$|\.of\(([\w$.* ]+)\)$/.exec(editor.textOf(declared));
  const value = first?.[1] ?? first?.[2];
  if (!value || value === '0' || !siblingsOf(allocation) || allocation.range[0] < (declared?.range[1] ?? 0)) return [];
  return [resetSize(editor.textOf(cell.node), [editor.insertBefore(allocation, writeTo(editor, cell, value))], false)];
}

/** The capacity as source text: in terms of the buffer where that is possible, so that it follows a change there. */
function capacityOf(editor: Editor, { capacity, buffer }: Evidence, size: Node): string | undefined {
  const argument = editor.nodeAt(buffer);
  const memory = argument && argument.parent === size.parent ? memoryIn(argument) : undefined;
  const maker = memory && editor.valueOf(memory);
  const type = maker && 'callee' in maker ? (lastName(pathOf(maker.callee).root) ?? '') : '';
  const width = type === 'Buffer' ? 1 : Number(/^(?:Big)?(?:Ui|I)nt(\d+)Array$/.exec(type)?.[1]) / 8;
  if (!memory || !width || (capacity && !capacity.whole)) return capacity && String(capacity.value);
  const name = editor.textOf(memory);
  const unit = capacity?.unit ?? (countsCharacters(size) ? 2 : 1);
  if (unit === width) return `${name}.length`;
  return unit === 1 ? `${name}.byteLength` : `${name}.${width === 1 ? 'length' : 'byteLength'} / ${String(unit)}`;
}

/** The sizes of names come before the last argument; a data size that is followed by others belongs to shlwapi. */
function countsCharacters(size: Node): boolean {
  const args: readonly Node[] = size.parent?.type === 'CallExpression' ? size.parent.arguments : [];
  return args.indexOf(size) === 3 && args.length > 4;
}

/** The statement that always makes this call once, with nothing before it that could use the size. */
function statementStartingWith(argument: Node): Node | undefined {
  const call = argument.parent;
  if (
    call?.type !== 'CallExpression' ||
    !call.arguments.every((each) => each === argument || !mentions(each, argument))
  )
    return undefined;
  let node: Node = call;
  for (let { parent } = node as Node; parent && !siblingsOf(node); node = parent, parent = parent.parent) {
    if (firstEvaluated(parent) !== node) return undefined;
  }
  return siblingsOf(node) ? node : undefined;
}

function mentions(other: Node, argument: Node): boolean {
  const inner = bare(other);
  return inner.type === 'MemberExpression' && lastName(inner.object) === lastName(memoryIn(argument));
}

function firstEvaluated(node: Node): Node | null | undefined {
  switch (node.type) {
    case 'ExpressionStatement':
    case 'TSAsExpression':
    case 'TSNonNullExpression':
      return node.expression;
    case 'IfStatement':
    case 'ConditionalExpression':
      return node.test;
    case 'SwitchStatement':
      return node.discriminant;
    case 'ReturnStatement':
    case 'UnaryExpression':
    case 'AwaitExpression':
      return node.argument;
    case 'BinaryExpression':
    case 'LogicalExpression':
      return node.left;
    case 'AssignmentExpression':
      return node.operator === '=' ? node.right : undefined;
    case 'VariableDeclaration':
      return node.declarations[0];
    case 'VariableDeclarator':
      return node.init;
    case 'CallExpression':
      return pathOf(node.callee).root.type === 'Identifier' && !node.optional ? node.arguments[0] : undefined;
    default:
      return undefined;
  }
}
