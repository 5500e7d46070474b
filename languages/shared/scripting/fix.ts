/** The fix for a stale size, in a language whose statements are lines. */
import type { Node } from 'web-tree-sitter';
import type { Finding } from '../../../analysis/findings.js';
import { textOf } from '../../../analysis/form/sites.js';
import type { Fix } from '../../language.js';
import { insertBefore } from '../fix/layout.js';
import { resetSize } from '../fix/remedies.js';

export interface ResetSyntax {
  /** The nodes whose children are statements. */
  readonly bodies: ReadonlySet<string>;
  /** Whether a statement placed before `parent` runs each time that `child` does, with nothing in between. */
  leadsTo(parent: Node, child: Node): boolean;
  /** The cell that a size argument names, and the statement that stores `capacity` in it. */
  reset(
    argument: string,
    capacity: number,
    text: string,
  ): { readonly cell: string; readonly statement: string } | undefined;
}

export function fixStaleSize(root: Node, text: string, { fault, evidence }: Finding, syntax: ResetSyntax): Fix[] {
  const { call, argument, capacity } = evidence;
  if (!fault.startsWith('stale') || !call || !argument || !capacity) return [];
  const reset = syntax.reset(textOf(argument), capacity.value, text);
  if (!reset || argument.start < call.start || argument.end > call.end) return [];

  let statement = root.descendantForIndex(call.start, call.end);
  while (statement?.parent && !syntax.bodies.has(statement.parent.type)) {
    if (!syntax.leadsTo(statement.parent, statement)) return [];
    statement = statement.parent;
  }
  if (!statement) return [];
  const anchor = { start: statement.startIndex, end: statement.endIndex };
  return [resetSize(reset.cell, insertBefore(text, anchor, reset.statement, '; '), true)];
}
