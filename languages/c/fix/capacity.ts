/** Spells the capacity of a buffer, in the program's own words where it has any. */
import type { Evidence } from '../../../analysis/findings.js';
import { textOf } from '../../../analysis/form/sites.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { bytesOf, constantIn, elementOf, means, sizeOf, type CType } from '../types.js';
import { bare, operatorOf, statementOf, type Editor } from './editor.js';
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
  const counter = COUNTS_ITEMS.exec(editor.text)?.[0];
  const items = isByte(item)
    ? `sizeof(${name})`
    : counter
      ? `${counter}(${name})`
      : `sizeof(${name}) / sizeof(${name}[0])`;
  const all = offer.countsBytes ? `sizeof(${name})` : fromItems(at, items, '');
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

/** A vector, a string or a `CString`, unless its own size was taken from the size. */
function container(at: SizeAtCall): string | undefined {
  const { editor, size, buffer } = at;
  const lent =
    buffer.type === 'call_expression' && / GetBuffer(SetLength)?$/.test(buffer.field('function')?.text ?? '');
  const length = lent ? buffer.field('arguments')?.children[0] : undefined;
  if (length)
    return editor.mentionsOf(size.text, length).length
      ? undefined
      : fromItems(at, operand(editor, length), 'sizeof(TCHAR)');
  const mention = editor.nodeAt(at.offer.buffer.container);
  if (!mention) return undefined;
  const isSizedByIt = editor.mentionsOf(mention.text).some((each) => {
    const sizing = each.parent?.text.endsWith('resize')
      ? each.parent.parent
      : statementOf(each).type === 'declaration'
        ? each.parent
        : undefined;
    return sizing && !sizing.text.includes(buffer.text) && editor.mentionsOf(size.text, sizing).length > 0;
  });
  const name = editor.textOf(mention);
  const capacity = isSizedByIt ? undefined : fromItems(at, `${name}.size()`, `sizeof(${name}[0])`);
  return capacity && `static_cast<DWORD>(${capacity})`;
}

/** The size that memory was allocated with. */
function allocation(at: SizeAtCall): string | undefined {
  const { editor, call, offer, size, buffer } = at;
  const stored = lastStored(editor, buffer.text, call);
  if (!stored || changesBetween(editor, buffer.text, stored, call)) return undefined;
  const made = bare(stored);
  const [callee, args] = [made.field('function')?.text ?? '', made.field('arguments')?.children ?? []];
  const count = made.type === 'new_expression' ? made.field('declarator')?.field('length') : undefined;
  const given = count ?? (ALLOCATES_BYTES.test(callee) ? args.at(-1) : undefined);
  const amount = given?.text.startsWith('++ ') ? given.field('argument') : given;
  if (!amount || editor.mentionsOf(size.text, amount).length || !isRepeatable(editor, amount, stored, call))
    return undefined;
  // What was added to the size of data is room for a terminator, which the call must not be offered.
  if (offer.countsBytes && amount.text.includes('+')) return undefined;
  const itemSize = `sizeof(*${editor.textOf(buffer)})`;
  const isInItems = count !== undefined || isByte(itemOf(offer));
  if (isInItems)
    return fromItems(at, offer.countsBytes && count ? operand(editor, amount) : editor.textOf(amount), itemSize);
  if (offer.countsBytes) return editor.textOf(amount);
  const [items, factor] = operatorOf(amount) === '*' ? amount.children : [];
  const isProduct = items && factor && editor.textOf(factor).startsWith('sizeof');
  return fromItems(at, isProduct ? editor.textOf(bare(items)) : `${operand(editor, amount)} / ${itemSize}`, itemSize);
}

/** The capacity, from how the buffer was declared or allocated. */
export function wholeCapacity(at: SizeAtCall): string | undefined {
  const spare = roomForTerminator(at);
  return wholeVariable(at, spare) ?? (spare ? undefined : (container(at) ?? allocation(at)));
}

/** What a size should be set to again. `known` is what the analysis found that to be. */
export function capacityToRestore(at: SizeAtCall, known: Evidence['capacity']): string | undefined {
  const earlier = earlierOffer(at);
  const declared = wholeVariable(at, spareRoom(at, known) || roomForTerminator(at));
  // A bare number says less than `sizeof` does.
  if (earlier !== undefined && !(known && declared !== undefined && /^\d/.test(earlier))) return earlier;
  return declared ?? wholeCapacity(at);
}
