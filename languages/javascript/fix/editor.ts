/** What every fix needs of the file: its nodes, its names and its layout. */
import type { TSESLint, TSESTree } from '@typescript-eslint/utils';
import type { Site } from '../../../analysis/form/program.js';
import type { Edit } from '../../language.js';
import { bare, contains, isFunction, keyName, memberName, type Binding, type Node } from '../lower/ast.js';
import { classAround } from '../lower/classes.js';
import { onlyWriteOf } from '../lower/initializers.js';
import type { Script } from '../lower/script.js';

export class Editor {
  readonly text: string;
  readonly newline: string;

  constructor(
    readonly script: Script,
    readonly sourceCode: Readonly<TSESLint.SourceCode>,
  ) {
    this.text = script.source.text;
    this.newline = /\r\n|\n|\r/.exec(this.text)?.[0] ?? '\n';
  }

  /** The innermost node that covers a site, unless that lies in another file. */
  nodeAt(site: Site | undefined): Node | undefined {
    if (site?.source !== this.script.source) return undefined;
    let node = this.sourceCode.getNodeByRangeIndex(site.start) ?? undefined;
    while (node && node.range[1] < site.end) node = node.parent;
    return node;
  }

  textOf(node: Node): string {
    return this.text.slice(...node.range);
  }

  /** The variable that a name would refer to at a node. */
  lookUp(name: string, at: Node): Binding | undefined {
    for (let scope: TSESLint.Scope.Scope | null = this.sourceCode.getScope(at); scope; scope = scope.upper) {
      const binding = scope.set.get(name);
      if (binding) return binding;
    }
    return undefined;
  }

  /** A name that neither hides another nor is taken in the function around a node. */
  freshName(wanted: string, at: Node): string {
    const code = this.textOf(this.sourceCode.getScope(at).variableScope.block);
    const isTaken = (name: string): boolean => !!this.lookUp(name, at) || new RegExp(`\\b${name}\\b`).test(code);
    let name = wanted;
    for (let count = 2; isTaken(name); count++) name = `${wanted}${String(count)}`;
    return name;
  }

  /** The expression that a variable or field is given, if it is given only one. */
  valueOf(node: Node): Node | undefined {
    if (node.type === 'MemberExpression') return this.valueOfField(node);
    const binding = this.script.bindingOf(bare(node));
    const declarator = binding && onlyWriteOf(binding)?.parent;
    return declarator?.type === 'VariableDeclarator' && declarator.init ? bare(declarator.init) : undefined;
  }

  private valueOfField(node: TSESTree.MemberExpression): Node | undefined {
    const { changedFields, memberWrites } = this.script.outline;
    const name = memberName(node);
    const isOwn = node.object.type === 'ThisExpression';
    const holder = isOwn ? classAround(node)?.body : this.valueOf(bare(node.object));
    if (name === undefined || changedFields.has(name) || !holder) return undefined;
    const fields =
      holder.type === 'ClassBody' ? holder.body : holder.type === 'ObjectExpression' ? holder.properties : [];
    const [only, other] = [
      ...fields.flatMap((field) => ('value' in field && keyName(field) === name && field.value) || []),
      ...(memberWrites.get(name) ?? []).flatMap((write) => (contains(holder, write) ? write.right : [])),
    ];
    return only && !other ? bare(only) : undefined;
  }

  lineStart(offset: number): number {
    let start = offset;
    while (start > 0 && !'\r\n'.includes(this.text.charAt(start - 1))) start--;
    return start;
  }

  lineEnd(offset: number): number {
    let end = offset;
    while (end < this.text.length && !'\r\n'.includes(this.text.charAt(end))) end++;
    return end;
  }

  indentOf(node: Node): string {
    return /^[ \t]*/.exec(this.text.slice(this.lineStart(node.range[0]), node.range[0]))?.[0] ?? '';
  }

  /** One level of indentation, as it is used around a statement. */
  indentStep(statement: Node): string {
    return (statement.parent && this.indentOf(statement).slice(this.indentOf(statement.parent).length)) || '  ';
  }

  startsLine(node: Node): boolean {
    return this.lineStart(node.range[0]) + this.indentOf(node).length === node.range[0];
  }

  /** Whether only a comment follows a node on its line. */
  endsLine(node: Node): boolean {
    return /^\s*(\/\/.*|\/\*.*\*\/\s*)?$/.test(this.text.slice(node.range[1], this.lineEnd(node.range[1])));
  }

  /** The semicolon of a new statement beside this one, in the file's style. */
  semicolonLike(statement: Node): string {
    const usesNone = !/;[ \t]*(\/\/.*)?$/m.test(this.textOf(statement.parent ?? statement));
    return usesNone && !this.textOf(statement).endsWith(';') ? '' : ';';
  }

  /** Adds a statement on a line of its own after another, and after that one's comment. */
  insertAfter(statement: Node, code: string): Edit {
    const line = code + this.semicolonLike(statement);
    if (this.endsLine(statement)) {
      return insert(this.lineEnd(statement.range[1]), this.newline + this.indentOf(statement) + line);
    }
    return insert(statement.range[1], `${/[;}]$/.test(this.textOf(statement)) ? '' : ';'} ${code};`);
  }

  /** Likewise for a statement with a block, such as an `if`. */
  insertBlockAfter(statement: Node, head: string, body: readonly string[]): Edit {
    if (!this.endsLine(statement)) return this.insertAfter(statement, `${head} { ${body.join('; ')}; }`);
    const inner = body.map((code) => this.indentStep(statement) + code + this.semicolonLike(statement));
    const lines = [`${head} {`, ...inner, '}'].map((line) => this.newline + this.indentOf(statement) + line);
    return insert(this.lineEnd(statement.range[1]), lines.join(''));
  }

  /** Adds a statement before another, and before the comments on the lines above that one. */
  insertBefore(statement: Node, code: string): Edit {
    if (!this.startsLine(statement)) return insert(statement.range[0], `${code}; `);
    let start = this.lineStart(statement.range[0]);
    for (const { range } of this.sourceCode.getCommentsBefore(statement).toReversed()) {
      const line = this.lineStart(range[0]);
      const isAttached = /^[ \t]*(\r\n|[\r\n])$/.test(this.text.slice(range[1], start));
      if (!isAttached || this.text.slice(line, range[0]).trim()) break;
      start = line;
    }
    const semicolon = /^[([`+\-/]/.test(this.textOf(statement)) ? ';' : this.semicolonLike(statement);
    return insert(start, this.indentOf(statement) + code + semicolon + this.newline);
  }
}

export function insert(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function replace({ range: [start, end] }: Node, text: string): Edit {
  return { start, end, text };
}

/** The statements among which a statement stands, if it is in a list of them. */
export function siblingsOf(statement: Node): readonly Node[] | undefined {
  const { parent } = statement;
  if (parent?.type === 'SwitchCase') return parent.consequent;
  return parent?.type === 'BlockStatement' || parent?.type === 'Program' ? parent.body : undefined;
}

/** The nearest statement around an expression, within its function. */
export function statementOf(expression: Node): Node | undefined {
  let node: Node | undefined = expression;
  while (node && !isFunction(node) && !/Statement$|^VariableDeclaration$/.test(node.type)) node = node.parent;
  return isFunction(node) ? undefined : node;
}
