/** Spells the capacity of a buffer, in the program's own words where it has any. */
import type { Evidence } from '../../../analysis/findings.js';
import { textOf } from '../../../analysis/form/sites.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { bytesOf, constantIn, elementOf, means, sizeOf, type CType } from '../types.js';
import { bare, contains, operatorOf, statementOf, type Editor } from './editor.js';
import type { Offer } from './offers.js';
import { changesBetween, isRepeatable, lastStored } from './variables.js';

/** A size variable at one call. */
export interface SizeAtCall {
  readonly editor: Editor;
  readonly call: Syntax;
  readonly offer: Offer;
  readonly size: Syntax;
  readonly buffer: Syntax;
}

const COUNTS_ITEMS = /\b(?:_countof|_?ARRAYSIZE|ARRAY_SIZE)(?=\s*\()/;
const ALLOCATES_BYTES = /^(:: )?(_?m?alloca?|(Local|Global|Heap|CoTaskMem)Alloc)$/;

function operand(editor: Editor, node: Syntax): string {
  return /^(binary|conditional)_expression$/.test(node.type) ? `(${editor.textOf(node)})` : editor.textOf(node);
}

function isByte(type: CType | undefined): boolean {
  return bytesOf(type) === 1 && !means(type, 'tchar');
}

/** The type of the items in the buffer's memory, whatever it is cast to. */
function itemOf({ buffer }: Offer): CType | undefined {
  return elementOf(buffer.uncast ?? buffer.type);
}

/** A capacity in the call's unit, given the number of items in the buffer. */
function fromItems({ offer }: SizeAtCall, items: string, itemSize: string): string | undefined {
  if (offer.countsBytes) return isByte(itemOf(offer)) ? items : `${items} * ${itemSize}`;
  return bytesOf(itemOf(offer)) === bytesOf(elementOf(offer.buffer.type)) ? items : undefined;
}

/** What the size was set to for this very buffer, if neither has changed since. */
function earlierOffer({ editor, call, offer, size, buffer }: SizeAtCall): string | undefined {
  const value = lastStored(editor, size.text, call);
  if (!value || editor.textOf(value) === '0' || !isRepeatable(editor, value, value, call)) return undefined;
  const { end } = editor.siteOf(value);
  const [first] = editor.file.offers
    .filter((each) => each.size.start >= end && textOf(each.size) === textOf(offer.size))
    .sort((a, b) => a.size.start - b.size.start);
  const isSame = first?.countsBytes === offer.countsBytes && textOf(first.buffer.site) === textOf(offer.buffer.site);
  const isVariable = /^(identifier|(field|pointer)_expression)$/.test(buffer.type);
  return isSame && isVariable && !changesBetween(editor, buffer.text, value, call) ? editor.textOf(value) : undefined;
}

/** The number of items in an array, by the macro that the file uses for that. */
function countOf({ text }: Editor, array: string): string {
  const macro = COUNTS_ITEMS.exec(text)?.[0];
  return macro ? `${macro}(${array})` : `sizeof(${array}) / sizeof(${array}[0])`;
}

/** An array, or a variable whose address is passed. `spare` is in the call's unit. */
function wholeVariable(at: SizeAtCall, spare: number): string | undefined {
  const { editor, offer, buffer } = at;
  const isAddress = operatorOf(buffer) === '&' && offer.buffer.code.kind === 'address';
  const target = isAddress ? buffer.field('argument') : buffer;
  const isArray = offer.buffer.uncast?.kind === 'array' || offer.buffer.type.kind === 'array';
  const item = itemOf(offer);
  if (!target || !/^(identifier|field_expression)$/.test(target.type)) return undefined;
  if (!isArray && (!isAddress || !offer.countsBytes || item?.kind === 'object')) return undefined;
  const name = editor.textOf(target);
  const all =
    offer.countsBytes || isByte(elementOf(offer.buffer.type))
      ? `sizeof(${name})`
      : fromItems(at, countOf(editor, name), '');
  if (spare === 0 || all === undefined) return all;
  return `${all} - ${offer.countsBytes && spare === bytesOf(item) && !isByte(item) ? `sizeof(${name}[0])` : String(spare)}`;
}

/** One item, if the program goes on to store a terminator at the size that it gets back. */
function roomForTerminator({ editor, call, offer, size, buffer }: SizeAtCall): number {
  const isBehindData = ({ parent, start }: Syntax): boolean => {
    const index = parent?.type === 'subscript_expression' && start > call.end ? parent.children[1] : undefined;
    return index !== undefined && editor.mentionsOf(size.text, index).length > 0 && !index.text.includes(' - ');
  };
  return offer.countsBytes && editor.mentionsOf(buffer.text).some(isBehindData) ? (bytesOf(itemOf(offer)) ?? 1) : 0;
}

/** The room that the program keeps back for a terminator, going by what it offered before. */
function spareRoom({ editor, call, offer, size }: SizeAtCall, known: Evidence['capacity']): number {
  const { uncast, type } = offer.buffer;
  const bytes = constantIn(sizeOf(uncast ?? type));
  if (known) return known.whole || bytes === undefined ? 0 : Math.max(0, bytes / known.unit - known.value);
  const value = lastStored(editor, size.text, call);
  return offer.countsBytes && value && operatorOf(bare(value)) === '-' ? (bytesOf(itemOf(offer)) ?? 1) : 0;
}

function dependsOnSize({ editor, size }: SizeAtCall, node: Syntax | undefined): boolean {
  return node !== undefined && editor.mentionsOf(size.text, node).length > 0;
}

/** What `CString::GetBuffer` was asked for. */
function lentLength(at: SizeAtCall): string | undefined {
  const { editor, buffer } = at;
  const isLent = / GetBuffer(SetLength)?$/.test(buffer.field('function')?.text ?? '');
  const length = isLent ? buffer.field('arguments')?.children[0] : undefined;
  return length && !dependsOnSize(at, length) ? fromItems(at, operand(editor, length), 'sizeof(TCHAR)') : undefined;
}

/** The declarator or the `resize` in which a container is given its size, if a mention of it is in one. */
function sizingAt({ parent }: Syntax): Syntax | undefined {
  if (parent?.type === 'init_declarator') return parent;
  return parent?.text.endsWith(' resize') ? parent.parent : undefined;
}

/** The size of a vector or a string. If that was taken from the size, it is as stale. */
function containerSize(at: SizeAtCall): string | undefined {
  const { editor, offer } = at;
  const container = editor.nodeAt(offer.buffer.container);
  if (!container || editor.mentionsOf(container.text).some((each) => dependsOnSize(at, sizingAt(each))))
    return undefined;
  const name = editor.textOf(container);
  const capacity = fromItems(at, `${name}.size()`, `sizeof(${name}[0])`);
  return capacity && `static_cast<DWORD>(${capacity})`;
}

/** How much `new` or an allocator is asked for, in items or in bytes. */
function amountIn(allocation: Syntax): Syntax | undefined {
  const isAllocator = ALLOCATES_BYTES.test(allocation.field('function')?.text ?? '');
  const amount = isAllocator
    ? allocation.field('arguments')?.children.at(-1)
    : allocation.field('declarator')?.field('length');
  return amount?.text.startsWith('++ ') ? amount.field('argument') : amount;
}

function allocatedSize(at: SizeAtCall): string | undefined {
  const { editor, call, offer, buffer } = at;
  const stored = lastStored(editor, buffer.text, call);
  const amount = stored && amountIn(bare(stored));
  if (!stored || !amount || dependsOnSize(at, amount)) return undefined;
  if (changesBetween(editor, buffer.text, stored, call) || !isRepeatable(editor, amount, stored, call))
    return undefined;
  // What was added to the size of data is room for a terminator, which the call must not be offered.
  if (offer.countsBytes && amount.text.includes('+')) return undefined;
  const itemSize = `sizeof(*${editor.textOf(buffer)})`;
  if (bare(stored).type === 'new_expression' || isByte(itemOf(offer)))
    return fromItems(at, offer.countsBytes ? operand(editor, amount) : editor.textOf(amount), itemSize);
  if (offer.countsBytes) return editor.textOf(amount);
  const [items, factor] = operatorOf(amount) === '*' ? amount.children : [];
  const isProduct = items && factor && editor.textOf(factor).startsWith('sizeof');
  return fromItems(at, isProduct ? editor.textOf(bare(items)) : `${operand(editor, amount)} / ${itemSize}`, itemSize);
}

/** The local array that a pointer was set to. */
function arrayBehind({ editor, call, offer, buffer }: SizeAtCall): string | undefined {
  const stored = lastStored(editor, buffer.text, call);
  const array = stored && bare(stored);
  if (!stored || array?.type !== 'identifier' || changesBetween(editor, buffer.text, stored, call)) return undefined;
  const declarators = editor
    .mentionsOf(array.text)
    .flatMap(({ parent }) =>
      parent?.type.endsWith('_declarator') && parent.children[0]?.text === array.text ? parent : [],
    );
  const [declarator] = declarators;
  const isArray =
    declarators.length === 1 && declarator?.type === 'array_declarator' && declarator.start < stored.start;
  return isArray && offer.countsBytes && contains(statementOf(declarator).parent, call)
    ? `sizeof(${editor.textOf(array)})`
    : undefined;
}

/** The capacity, from how the buffer was declared or allocated. */
export function wholeCapacity(at: SizeAtCall): string | undefined {
  const spare = roomForTerminator(at);
  return (
    wholeVariable(at, spare) ??
    (spare ? undefined : (lentLength(at) ?? containerSize(at) ?? allocatedSize(at) ?? arrayBehind(at)))
  );
}

/** What a size should be set to again. `known` is what the analysis found that to be. */
export function capacityToRestore(at: SizeAtCall, known: Evidence['capacity']): string | undefined {
  const earlier = earlierOffer(at);
  const declared = wholeVariable(at, spareRoom(at, known) || roomForTerminator(at));
  // A bare number says less than `sizeof` does.
  if (earlier !== undefined && !(known && declared !== undefined && /^\d/.test(earlier))) return earlier;
  return declared ?? wholeCapacity(at);
}
