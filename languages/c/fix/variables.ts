/** What the text of a function shows of a variable's value at a call. */
import type { Syntax } from '../../tree-sitter/syntax.js';
import { SIZE_OF } from '../syntax/repair.js';
import { ancestorsOf, bare, contains, LOOP, operatorOf, statementOf, valueStoredIn, type Editor } from './editor.js';

/** Calls whose result depends on the type of their argument alone. */
const MEASURES = new RegExp(`^(${SIZE_OF}|_countof|_?ARRAY_?SIZE|RTL_NUMBER_OF|std :: size) \\(|^sizeof `);

function mayChange(mention: Syntax): boolean {
  const { parent } = mention;
  if (parent?.type === 'assignment_expression') return parent.children[0] === mention;
  return parent?.type === 'update_expression' || (parent?.type === 'pointer_expression' && operatorOf(parent) === '&');
}

/** Whether an expression has been evaluated on every way to `call`, as far as the nesting of blocks tells. */
export function comesBefore(node: Syntax, call: Syntax): boolean {
  const statement = statementOf(node);
  const holder = ancestorsOf(statement).find(({ type }) => type !== 'labeled_statement');
  const isInBlock = /^(compound|case)_statement$/.test(holder?.type ?? '') && contains(holder, call);
  return (
    node.end <= call.start && !contains(statement.field('update'), node) && (isInBlock || contains(statement, call))
  );
}

/** What was last stored in a variable on every way to a call. */
export function lastStored(editor: Editor, name: string, call: Syntax): Syntax | undefined {
  const values = editor.mentionsOf(name).flatMap((mention) => valueStoredIn(mention) ?? []);
  return values.findLast((value) => comesBefore(value, call));
}

/** Whether a variable may change between the end of `from` and any turn of `call`. */
export function changesBetween(editor: Editor, name: string, from: Syntax, call: Syntax): boolean {
  const loop = ancestorsOf(call).findLast((node) => LOOP.test(node.type) && !contains(node.field('body'), from));
  const { end } = loop ?? call;
  return editor.mentionsOf(name).some((each) => each.start >= from.end && each.end <= end && mayChange(each));
}

/** Whether an expression has no effect, and gives at `call` what it gave at the end of `from`. */
export function isRepeatable(editor: Editor, node: Syntax, from: Syntax, call: Syntax): boolean {
  if (/^(call|sizeof)_expression$/.test(node.type) && MEASURES.test(node.text)) return true;
  if (/^(identifier|field_expression)$/.test(node.type)) return !changesBetween(editor, node.text, from, call);
  if (/^(number_literal|type_descriptor|qualified_identifier)$/.test(node.type)) return true;
  const isStaticCast = node.type === 'call_expression' && node.text.startsWith('static_cast');
  const holder = isStaticCast ? node.field('arguments') : node;
  const isArithmetic = isStaticCast || /^(binary|cast|parenthesized)_expression$/.test(node.type);
  return isArithmetic && (holder?.children ?? []).every((child) => isRepeatable(editor, child, from, call));
}

/** The variable that receives a call's result. */
export function receiverOf(call: Syntax): Syntax | undefined {
  const target = ancestorsOf(call).find((node) => bare(node) !== call)?.children[0];
  return target && valueStoredIn(target) ? target : undefined;
}
