/** Finds the syntax that a finding is about. */
import type { Site } from '../../../analysis/form/program.js';
import { contains } from '../../../analysis/form/sites.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { Outline } from '../outline.js';

/** The innermost node that is exactly this site, with its parents. Nothing for a site in another file. */
export function nodeAt({ root }: Outline, site: Site | undefined): Syntax | undefined {
  if (!site || !contains(root, site)) return undefined;
  let found = root;
  for (let inner: Syntax | undefined = root; inner; inner = inner.children.find((child) => contains(child, site)))
    found = inner;
  return found.start === site.start && found.end === site.end ? found : undefined;
}

/** The variable that a statement of its own assigns this value to. */
export function receiverOf(value: Syntax | undefined): { name: string; statement: Syntax } | undefined {
  const assignment = value?.parent?.type === 'assignment' ? value.parent : undefined;
  const [target, statement] = [assignment?.field('left'), assignment?.parent];
  return target?.type === 'identifier' && statement?.type === 'expression_statement'
    ? { name: target.text, statement }
    : undefined;
}

export function statementsAfter(statement: Syntax): Syntax[] {
  return statement.parent?.children.filter(({ start }) => start >= statement.end) ?? [];
}

/** How the file spells another name of the module that `sibling` comes from, if it can. */
export function spellBeside({ imports }: Outline, sibling: Syntax | undefined, name: string): string | undefined {
  if (sibling?.type === 'attribute') return `${sibling.field('object')?.text ?? ''}.${name}`;
  return imports.some((each) => (each.name === '*' && each.path.includes('winreg')) || each.name === name)
    ? name
    : undefined;
}
