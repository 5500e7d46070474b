/** Finds the code that a finding speaks of in the syntax tree of the linted file. */
import type { Site } from '../../../analysis/form/program.js';
import type { Anchor } from '../../shared/fix/layout.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { CSharpFile } from '../file.js';

const HOLDS_STATEMENTS = /^(block|switch_section|global_statement|labeled_statement)$/;

/** The smallest node around a site. Nothing for a site in another file. */
export function nodeAt(file: CSharpFile, site: Site | undefined): Syntax | undefined {
  if (site?.source !== file.source) return undefined;
  const isAround = ({ start, end }: Syntax) => start <= site.start && site.end <= end;
  let node = file.declarations.root;
  for (let inner = node.children.find(isAround); inner; inner = node.children.find(isAround)) node = inner;
  return node;
}

export function statementAround(node: Syntax | undefined): Syntax | undefined {
  let outer = node;
  while (outer && !/_statement$|^(lambda_expression|arrow_expression_clause)$/.test(outer.type)) outer = outer.parent;
  return outer?.type.endsWith('_statement') ? outer : undefined;
}

export function anchorOf({ start, end, parent }: Syntax): Anchor {
  return { start, end, wrap: HOLDS_STATEMENTS.test(parent?.type ?? '') ? undefined : ['{', '}'] };
}

export interface WrittenCall {
  readonly node: Syntax;
  readonly name: Syntax;
  readonly args: readonly Syntax[];
}

export function callAt(file: CSharpFile, site: Site | undefined): WrittenCall | undefined {
  const node = nodeAt(file, site);
  if (node?.type !== 'invocation_expression') return undefined;
  const [callee, list] = node.children;
  const name = callee?.descendants('identifier').at(-1);
  return name && list && { node, name, args: list.children };
}

/** The mentions of a variable in the statements after `statement`, as far as its block goes. */
export function laterMentions(name: string, statement: Syntax): Syntax[] {
  const pending = statement.parent?.children.filter(({ start }) => start >= statement.end) ?? [];
  for (const node of pending) pending.push(...node.children);
  return pending.filter(({ type, text }) => type === 'identifier' && text === name).sort((a, b) => a.start - b.start);
}
