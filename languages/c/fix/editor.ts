/** The syntax of one function, for working out edits. Findings are rare, so the function is parsed again for each. */
import type { Site } from '../../../analysis/form/program.js';
import { textOf } from '../../../analysis/form/sites.js';
import type { Edit, Fix } from '../../language.js';
import { indentAt, insertAfter, insertAt, insertBefore, type Anchor } from '../../shared/fix/layout.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { Routine } from '../routine.js';
import type { SourceFile } from '../symbols.js';
import { Fragment } from '../syntax/fragment.js';
import { repair } from '../syntax/repair.js';
import { invent } from '../syntax/tokens.js';

const HOLDS_STATEMENTS = /^(compound|case|labeled)_statement$/;
const HOLDS_ONE_STATEMENT = /^(else_clause|for_range_loop|(if|while|for|do)_statement)$/;
const CAST = /^(static|reinterpret|const)_cast </;

export const LOOP = /^(for_range_loop|(while|for|do)_statement)$/;
export const JUMP = /^(return|throw|goto|break|continue)_statement$/;

export function contains(outer: Syntax | undefined, inner: Syntax): boolean {
  return outer !== undefined && outer.start <= inner.start && inner.end <= outer.end;
}

/** From the parent outwards. */
export function ancestorsOf(node: Syntax): Syntax[] {
  return node.parent ? [node.parent, ...ancestorsOf(node.parent)] : [];
}

/** The statement or declaration that an expression is part of. */
export function statementOf(node: Syntax): Syntax {
  const { parent } = node;
  const isStatement = /_statement$|^(declaration|for_range_loop)$/.test(node.type) && node.type !== 'init_statement';
  const isInHead =
    parent?.field('initializer') === node || /^(condition_clause|init_statement)$/.test(parent?.type ?? '');
  return !parent || (isStatement && !isInHead) ? node : statementOf(parent);
}

/** Without the casts and parentheses around it. */
export function bare(node: Syntax): Syntax {
  const isCast = node.type === 'call_expression' && CAST.test(node.text);
  const holder = isCast ? node.field('arguments') : node;
  const inner = isCast || /^(cast|parenthesized)_expression$/.test(node.type) ? holder?.children.at(-1) : undefined;
  return inner ? bare(inner) : node;
}

export function operatorOf(node: Syntax | undefined): string | undefined {
  return node?.field('operator')?.type;
}

/** What is stored in a variable where it is mentioned, by `=` or by its initializer. */
export function valueStoredIn(mention: Syntax): Syntax | undefined {
  const { parent } = mention;
  if (parent?.type === 'pointer_declarator') return valueStoredIn(parent);
  if (parent?.children[0] !== mention) return undefined;
  if (parent.type !== 'init_declarator') return operatorOf(parent) === '=' ? parent.field('right') : undefined;
  const value = parent.field('value');
  return value?.type.endsWith('_list') ? value.children[0] : value;
}

export class Editor {
  readonly text: string;

  constructor(
    readonly file: SourceFile,
    readonly routine: Routine,
    private readonly fragment: Fragment,
    readonly body: Syntax,
  ) {
    this.text = file.source.text;
  }

  siteOf(node: Syntax): Site {
    return this.fragment.siteOf(node);
  }

  /** As it is written in the file. A node's own `text` is its tokens after macro expansion. */
  textOf(node: Syntax): string {
    return textOf(this.siteOf(node));
  }

  /** Whether a node begins and ends in the function's own text. What lies in a macro is shared by all its uses. */
  isWritten(node: Syntax): boolean {
    const tokens = this.fragment.tokensOf(node);
    return !tokens[0]?.from?.length && !tokens.at(-1)?.from?.length;
  }

  /** The innermost node that covers a site. */
  nodeAt(site: Site | undefined, within = this.body): Syntax | undefined {
    const { source, start, end } = this.siteOf(within);
    if (site?.source.path !== source.path || site.start < start || end < site.end) return undefined;
    for (const child of within.children) {
      const found = this.nodeAt(site, child);
      if (found) return found;
    }
    return within;
  }

  /** Each expression that is spelled as `name`, in the order of the text. */
  mentionsOf(name: string, within = this.body): Syntax[] {
    if (within.text === name) return within.type === 'field_identifier' ? [] : [within];
    return within.text.includes(name) ? within.children.flatMap((child) => this.mentionsOf(name, child)) : [];
  }

  insertBefore(statement: Syntax, addition: string): Edit[] {
    const anchor = this.anchorOf(statement);
    return anchor ? insertBefore(this.text, anchor, addition) : [];
  }

  insertAfter(statement: Syntax, addition: string): Edit[] {
    const anchor = this.anchorOf(statement);
    return anchor ? insertAfter(this.text, anchor, addition) : [];
  }

  /** Makes a statement the last one of the body of a loop or a branch. */
  append(body: Syntax, addition: string): Edit[] {
    const { end } = this.siteOf(body);
    if (body.text === ';') return [{ start: end - 1, end, text: ` ${addition}` }];
    if (body.type !== 'compound_statement') return this.insertAfter(body, addition);
    const last = body.children.at(-1);
    if (!last) return [insertAt(end - 1, ` ${addition} `)];
    if (JUMP.test(last.type)) return this.insertBefore(last, addition);
    return this.text.slice(this.siteOf(last).end, end).includes('#') ? [] : this.insertAfter(last, addition);
  }

  /** One level of indentation, as the function's first statement has it. */
  get indentation(): string {
    const [outer = '', inner = ''] = [this.body, ...this.body.children.slice(0, 1)].map((node) =>
      indentAt(this.text, this.siteOf(node).start),
    );
    return inner.slice(outer.length) || '    ';
  }

  private anchorOf(statement: Syntax): Anchor | undefined {
    const { start, end } = this.siteOf(statement);
    const holder = statement.parent?.type ?? '';
    if (!this.isWritten(statement)) return undefined;
    if (HOLDS_STATEMENTS.test(holder)) return { start, end };
    const head = this.siteOf(statement.parent ?? statement).start;
    const hasDirective = /^\s*#/m.test(this.text.slice(head, end));
    return HOLDS_ONE_STATEMENT.test(holder) && !hasDirective ? { start, end, head, wrap: ['{', '}'] } : undefined;
  }
}

/** Runs `edit` on the function that holds a site. */
export function withEditor(file: SourceFile, site: Site, edit: (editor: Editor) => Fix[]): Fix[] {
  const unit = file.sketch.functionAt(site.start);
  if (!unit?.braces) return [];
  const routine = file.routineAt(unit);
  const tokens = repair(file.tokensOf(unit.braces, file.sketch.buildFor(site.start)), file);
  const fragment = new Fragment([...invent('void f()', unit.braces), ...tokens], file.source);
  return fragment.parse(file.isCpp, (root) => {
    const body = root.node.hasError ? undefined : root.children[0]?.field('body');
    return body ? edit(new Editor(file, routine, fragment, body)) : [];
  });
}
