/** The fix for a stale size. */
import type { Finding } from '../../../analysis/findings.js';
import type { Edit, Fix } from '../../language.js';
import { insertBefore } from '../../shared/fix/layout.js';
import { resetSize } from '../../shared/fix/remedies.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { SizedBuffer } from '../lower/marshalling.js';
import { initializerOf, nameOf } from '../declarations.js';
import { elementOf, isBuffer, sizeOf } from '../syntax/types.js';
import { anchorOf, statementAround } from './tree.js';

const NAME = /^@?\w+(\.\w+)*$/;

const mentions = (text: string, name: string) => text.split(/[^\w.]+/).filter((word) => word === name).length;

export function fixStaleSize({ fault, evidence }: Finding, sized: SizedBuffer): Fix[] {
  const { node, type } = sized.size;
  const name = node?.text.replace(/^&\s*/, '') ?? '';
  const statement = statementAround(node);
  if (!node || !statement || !NAME.test(name)) return [];

  const { capacity } = evidence;
  const allocation = capacity ? undefined : allocationFrom(name, sized, statement);
  if (allocation) return [resetSize(name, placeBefore(allocation.statement, `${name} = ${allocation.value};`), false)];
  const measured = capacity?.whole === false ? undefined : measure(sized);
  const cast = type === 'int' ? '' : `(${type?.replace('*', '') ?? 'uint'})`;
  const value = measured ? cast + (cast && measured.includes(' ') ? `(${measured})` : measured) : capacity?.value;
  if (value === undefined) return [];
  const reset = `${name} = ${value};`;
  const isCertain = capacity !== undefined && (type !== undefined || !measured);

  if (/^(while|for|do)_statement$/.test(statement.type)) {
    const body = statement.field('body');
    const last = body?.type === 'block' && !/\bcontinue\b/.test(body.text) ? body.child('}') : undefined;
    if (!last || (fault !== 'staleSizeInLoop' && statement.type !== 'do_statement')) return [];
    return [resetSize(name, placeLast(body?.children.at(-1), last, reset), isCertain)];
  }
  // Otherwise the reset would also reach an earlier use of the size, or run where the call does not.
  const lead = node.source.text.slice(statement.start, node.start);
  const isFirst = mentions(lead, name) === 0 && !/&&|\|\||\?/.test(lead);
  return mentions(lead, name) > 0 ? [] : [resetSize(name, placeBefore(statement, reset), isCertain && isFirst)];
}

/** The buffer's capacity as the program would write it. */
function measure({ buffer: { node, type }, width, countsBytes }: SizedBuffer): string | undefined {
  if (!node || !NAME.test(node.text) || (type !== 'StringBuilder' && !isBuffer(type))) return undefined;
  const isText = type === 'StringBuilder' || type === 'char[]';
  const item = isText ? width : sizeOf(elementOf(type));
  const scale = countsBytes ? item : elementOf(type) === 'byte' ? undefined : 1;
  const count = `${node.text}.${type === 'StringBuilder' ? 'Capacity' : 'Length'}`;
  return scale === undefined ? undefined : scale === 1 ? count : `${count} * ${scale}`;
}

/** Where the buffer is made from the stale size, the reset belongs before that, with the value that the size began with. */
function allocationFrom(
  size: string,
  { buffer }: SizedBuffer,
  call: Syntax,
): { statement: Syntax; value: string } | undefined {
  const earlier = call.parent?.children.filter(({ end }) => end <= call.start) ?? [];
  const statement = earlier.findLast(({ text }) => mentions(text, buffer.node?.text ?? '') > 0);
  if (!statement || !/\bnew\b/.test(statement.text) || mentions(statement.text, size) === 0) return undefined;
  const declarator = earlier
    .flatMap((each) => each.descendants('variable_declarator'))
    .find((each) => nameOf(each) === size);
  const value = declarator && initializerOf(declarator)?.text;
  return value && value !== '0' ? { statement, value } : undefined;
}

function placeBefore(anchor: Syntax, statement: string): Edit[] {
  return insertBefore(anchor.source.text, anchorOf(anchor), statement);
}

/** At the end of a block, indented like its last statement. */
function placeLast(previous: Syntax | undefined, brace: Syntax, statement: string): Edit[] {
  const indentOf = ({ source, start }: Syntax) => source.text.slice(source.text.lastIndexOf('\n', start) + 1, start);
  const [inner, outer] = [previous ? indentOf(previous) : '', indentOf(brace)];
  const step = !/\S/.test(inner + outer) && inner.startsWith(outer) ? inner.slice(outer.length) : '';
  return insertBefore(brace.source.text, brace, step + statement);
}
