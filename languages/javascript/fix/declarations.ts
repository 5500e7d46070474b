/** Corrects a mask, a direction or a constant. */
import type { Finding } from '../../../analysis/findings.js';
import { REGISTRY_CONSTANTS } from '../../../win32/constants.js';
import type { Edit, Fix } from '../../language.js';
import { keepReadRights } from '../../shared/fix/masks.js';
import { bare, lastName, memberName, stringIn, type Node } from '../lower/ast.js';
import { definitionAt } from '../lower/constants.js';
import { insert, replace, type Editor } from './editor.js';

const hex = (value: number): string => `0x${value.toString(16)}`;

export function addRight(editor: Editor, { evidence: { argument, right } }: Finding): Fix[] {
  const mask = editor.nodeAt(argument);
  const value = right === undefined ? undefined : REGISTRY_CONSTANTS.get(right);
  if (!mask || right === undefined || value === undefined) return [];
  const added = ` | ${spellRight(editor, mask, right) ?? `${hex(value)} /* ${right} */`}`;
  const isLoose = /^(Conditional|Logical|Assignment|Sequence|TSAs|TSSatisfies)Expression$/.test(mask.type);
  const edits = isLoose
    ? [insert(mask.range[0], '('), insert(mask.range[1], `)${added}`)]
    : [insert(mask.range[1], added)];
  return [{ description: `Open the key with ${right} as well`, edits, certain: false }];
}

/** The right's name, if it is in scope or belongs to the package's table that the mask is taken from. */
function spellRight(editor: Editor, mask: Node, right: string): string | undefined {
  if (editor.lookUp(right, mask)?.defs.length) return right;
  const operand = mask.type === 'BinaryExpression' ? mask.right : mask;
  if (operand.type !== 'MemberExpression' || operand.computed) return undefined;
  const table = editor.textOf(operand.object);
  const name = memberName(operand)?.startsWith('KEY_') ? right : right.replace(/^KEY_/, '');
  const isComplete =
    /(^|\.)(Access|KEY_ACCESS|RegKeyAccessRights)$/.test(table) &&
    /native-reg|windows-registry|bun-win32/.test(editor.text);
  return isComplete || editor.text.includes(`${table}.${name}`) ? `${table}.${name}` : undefined;
}

/** koffi's `_Out_` and `_Inout_`, in a prototype or in a list of types. */
export function markDirection(editor: Editor, { site, evidence: { parameter } }: Finding): Fix[] {
  const call = editor.nodeAt(site);
  const last = call?.type === 'CallExpression' ? call.arguments.at(-1) : undefined;
  if (!parameter || !last) return [];
  const { index, flow } = parameter;
  const mark = flow === 'out' ? '_Out_' : '_Inout_';
  const type = last.type === 'ArrayExpression' ? last.elements[index] : undefined;
  const edits = type ? directType(editor, bare(type), flow, mark) : directText(editor, last, index, mark);
  return edits.length > 0 ? [{ description: `Declare the parameter \`${mark}\``, edits, certain: false }] : [];
}

function directType(editor: Editor, type: Node, flow: string, mark: string): Edit[] {
  if (
    type.type === 'CallExpression' &&
    type.callee.type === 'MemberExpression' &&
    /^(in|out)$/.test(lastName(type.callee) ?? '')
  ) {
    return [replace(type.callee.property, flow)];
  }
  if (editor.lookUp('koffi', type)) return [insert(type.range[0], `koffi.${flow}(`), insert(type.range[1], ')')];
  return directText(editor, type, 0, mark);
}

function directText(editor: Editor, node: Node, index: number, mark: string): Edit[] {
  if (stringIn(node) === undefined) return [];
  const text = editor.textOf(node);
  const starts = [Math.max(text.indexOf('('), 0), ...Array.from(text.matchAll(/,/g), (match) => match.index)];
  const after = starts[index];
  const [, space = '', old = ''] = /^(\s*)(_(?:In|Out)_\s*)?/.exec(text.slice((after ?? 0) + 1)) ?? [];
  const start = node.range[0] + (after ?? 0) + 1 + space.length;
  return after === undefined ? [] : [{ start, end: start + old.length, text: `${mark} ` }];
}

export function correctConstant(editor: Editor, { site }: Finding): Fix[] {
  const name = editor.nodeAt(site);
  const value = name?.type === 'Identifier' ? REGISTRY_CONSTANTS.get(name.name) : undefined;
  const written = name?.type === 'Identifier' ? definitionAt(name)?.value : undefined;
  if (value === undefined || !written) return [];
  const old = editor.textOf(written);
  const text =
    (/0x/i.test(old) || value > 0xffff ? hex(value) : String(value)) + (/\dn|[a-f]n\b/i.test(old) ? 'n' : '');
  return [{ description: `Give it the value ${text}`, edits: [replace(written, text)], certain: false }];
}

export function askToRead(editor: Editor, { evidence: { argument } }: Finding): Fix[] {
  const mask = editor.nodeAt(argument);
  return argument && mask && editor.lookUp('KEY_READ', mask) && !editor.textOf(mask).includes('.')
    ? keepReadRights(argument)
    : [];
}
