/** The fix for a stale size: setting it to the buffer's capacity again. */
import type { Finding } from '../../../analysis/findings.js';
import type { Site } from '../../../analysis/form/program.js';
import { textOf } from '../../../analysis/form/sites.js';
import { SIZED_BUFFERS, type ApiFunction } from '../../../win32/api.js';
import type { Edit, Fix } from '../../language.js';
import { insertBefore, type Anchor } from '../../shared/fix/layout.js';
import { resetSize } from '../../shared/fix/remedies.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { Call } from '../lower/calls.js';
import type { Term } from '../lower/terms.js';
import type { SourceFile } from '../symbols.js';
import { bytesOf, constantIn, elementOf, sizeOf } from '../types.js';

/** A size that a registry call is given as `&size`. */
export interface RegistryUse {
  readonly call: Site;
  readonly argument: Site;
  readonly buffer: Term;
  readonly countsBytes: boolean;
  /** What the size was assigned last, in the order of the text. */
  readonly assigned?: Site;
  /** The statement that begins by making the call, and makes it once. */
  readonly anchor?: Anchor;
}

const SIZE_ARGUMENT = /^&\s*([A-Za-z_]\w*(?:(?:\.|->)\w+)*)$/;
const PASSES_THROUGH = /^((parenthesized|unary|cast|assignment)_expression|condition_clause|init_declarator)$/;

/** Whether a call runs whenever its parent does, and before anything else that could use the size. */
function runsFirst(node: Syntax, parent: Syntax): boolean {
  if (parent.type !== 'binary_expression') return PASSES_THROUGH.test(parent.type) && !parent.field('initializer');
  const [left] = parent.children;
  return left === node || (!/^(&&|\|\|)$/.test(parent.field('operator')?.type ?? '') && !left?.text.includes('('));
}

function anchorOf({ cx, node }: Call): Anchor | undefined {
  let [inner, statement] = [node, node.parent];
  while (statement && runsFirst(inner, statement)) [inner, statement] = [statement, statement.parent];
  if (!statement || !/^((expression|if|return|switch)_statement|declaration)$/.test(statement.type)) return undefined;
  const tokens = cx.fragment.tokensOf(statement);
  const holder = statement.parent?.type ?? '';
  if (tokens[0]?.from || (statement.type === 'declaration' && statement.fields('declarator').length > 1))
    return undefined;
  const { start, end } = cx.site(statement);
  if (/^(compound|case)_statement$/.test(holder)) return { start, end };
  const isLoneBody =
    /^(else_clause|(if|while|for|do)_statement)$/.test(holder) && statement.type.match(/^(expression|return)/);
  return isLoneBody && !tokens.at(-1)?.from && !cx.file.text.slice(start, end).includes('#')
    ? { start, end, wrap: ['{', '}'] }
    : undefined;
}

export function noteUse(call: Call, api: ApiFunction, args: readonly Term[]): void {
  const { cx, node, site } = call;
  const argumentFor = (role: string): Term | undefined =>
    args[api.parameters.findIndex((parameter) => parameter.role === role)];
  for (const roles of SIZED_BUFFERS) {
    const [buffer, size] = [argumentFor(roles.buffer), argumentFor(roles.size)];
    // A call inside a macro is shared by all its uses.
    if (!buffer || size?.code.kind !== 'address' || cx.fragment.tokensOf(node)[0]?.from) continue;
    const { place } = size.code;
    const assigned = place.kind === 'variable' ? cx.assigned.get(place.variable) : undefined;
    const countsBytes = roles.size === 'bufferSize' && !api.countsCharacters;
    cx.file.uses.push({ call: site, argument: size.site, buffer, countsBytes, assigned, anchor: anchorOf(call) });
  }
}

/** The capacity in terms of the buffer, less `spare` units that the program keeps back. */
function capacityOf(
  { buffer, countsBytes }: RegistryUse,
  capacity: Finding['evidence']['capacity'],
): string | undefined {
  const type = buffer.uncast ?? buffer.type;
  const text = textOf(buffer.site);
  const name = /^&?\s*([A-Za-z_]\w*(?:(?:\.|->)\w+)*)$/.exec(text)?.[1];
  const whole =
    type.kind === 'array' ? type : text.startsWith('&') && buffer.code.kind === 'address' ? elementOf(type) : undefined;
  if (name === undefined || !whole || whole.kind === 'object' || (!countsBytes && whole.kind !== 'array'))
    return undefined;
  const unit = countsBytes ? 1 : (bytesOf(elementOf(whole)) ?? 1);
  const all = countsBytes ? `sizeof(${name})` : `sizeof(${name}) / sizeof(${name}[0])`;
  if (!capacity || capacity.whole) return all;
  const spare = (constantIn(sizeOf(whole)) ?? 0) / unit - capacity.value;
  const isGeneric =
    elementOf(whole)?.kind === 'scalar' && countsBytes && spare === bytesOf(elementOf(whole)) && spare > 1;
  return spare > 0 ? `${all} - ${isGeneric ? `sizeof(${name}[0])` : String(spare)}` : spare === 0 ? all : undefined;
}

export function fixStaleSize({ fault, evidence }: Finding, file: SourceFile): Fix[] {
  const { argument, capacity } = evidence;
  if (!fault.startsWith('stale')) return [];
  const use = file.uses.find((one) => one.argument.start === argument?.start && one.argument.end === argument.end);
  const size = use && SIZE_ARGUMENT.exec(textOf(use.argument))?.[1];
  if (!use || size === undefined) return [];
  const derived = capacityOf(use, capacity);
  const value = (capacity ? derived : undefined) ?? (use.assigned && !derived ? textOf(use.assigned) : derived);
  if (value === undefined || /^0$|[{}\n]/.test(value)) return [];

  const { start, end } = use.argument;
  const inPlace: Edit[] = [{ start, end, text: `(${size} = ${value}, ${textOf(use.argument)})` }];
  const edits = use.anchor ? insertBefore(file.text, use.anchor, `${size} = ${value};`) : inPlace;
  return [resetSize(size, edits, capacity !== undefined && derived !== undefined)];
}
