/** The types and members of a file, found from its tokens alone. That is enough to decide whether to parse it. */
import type { Range } from '../../shared/parsing.js';
import { depthChange, tokenize, type Token } from './tokens.js';

export interface TypeOutline {
  readonly name: string;
  readonly namespace: string;
  readonly outer?: TypeOutline;
  readonly isPartial: boolean;
  readonly isEnum: boolean;
  readonly bases: readonly string[];
  readonly members: MemberOutline[];
}

/** A method, property or declaration of fields, or a statement at the top level. */
export interface MemberOutline extends Range {
  readonly names: readonly string[];
  readonly owner?: TypeOutline;
  /** The modifiers and the type that come before the name. */
  readonly lead: readonly string[];
  /** The tokens of a method's parameters. */
  readonly parameters?: readonly string[];
  readonly tokens: readonly Token[];
}

const TYPE_KEYWORD = /^(class|struct|interface|enum|record)$/;
const MODIFIER = /^(public|private|protected|internal|static|async|override|virtual|readonly|unsafe|extern|new)$/;

export class Outline {
  readonly types: TypeOutline[] = [];
  readonly members: MemberOutline[] = [];
  readonly namespaces: string[] = [];
  /** The namespaces that `using` directives name. */
  readonly usings: string[] = [];
  readonly globalUsings: string[] = [];
  /** The last name of each `using static`. */
  readonly staticImports: string[] = [];
  readonly tokens: readonly Token[];

  constructor(text: string) {
    const tokens = (this.tokens = tokenize(text));
    const enclosing: { namespace: string; owner?: TypeOutline }[] = [];
    let current: (typeof enclosing)[number] = { namespace: '' };
    for (let at = 0; at < tokens.length;) {
      if (tokens[at]?.text === '}') {
        current = enclosing.pop() ?? current;
        at++;
        continue;
      }
      const { namespace, owner } = current;
      const first = skipAttributes(tokens, at);
      const headEnd = findOutside(tokens, first, /^([{};=]|=>)$/);
      const head = tokens.slice(first, headEnd);
      const type = typeIn(head, namespace, owner);
      const opens = tokens[headEnd]?.text === '{';
      if (type ?? /^(namespace|extension)$/.test(head[0]?.text ?? '')) {
        const inner = head[0]?.text === 'namespace' ? [namespace, joined(head.slice(1))].filter(Boolean).join('.') : '';
        if (type) this.types.push(type);
        if (inner) this.namespaces.push(inner);
        if (opens) enclosing.push(current);
        if (opens || inner) current = { namespace: inner || namespace, owner: type ?? owner };
        at = headEnd + 1;
      } else {
        const end = endOfMember(tokens, headEnd);
        const all = tokens.slice(at, end);
        if (owner ?? !this.addUsing(all)) this.addMember(all, head, owner);
        at = Math.max(end, at + 1);
      }
    }
  }

  private addUsing(tokens: readonly Token[]): boolean {
    const isGlobal = tokens[0]?.text === 'global';
    const directive = tokens.slice(Number(isGlobal), -1).map(({ text }) => text);
    const [, kind, target] =
      /^using (static |\w+ = )?(?:global : : )?(\w+(?: \. \w+)*)$/.exec(directive.join(' ')) ?? [];
    if (target === undefined) return false;
    const path = target.split(' . ');
    if (kind === 'static ') this.staticImports.push(...path.slice(-1));
    (isGlobal ? this.globalUsings : this.usings).push((kind ? path.slice(0, -1) : path).join('.'));
    return true;
  }

  private addMember(tokens: readonly Token[], head: readonly Token[], owner: TypeOutline | undefined): void {
    const [first, last] = [tokens[0], tokens.at(-1)];
    if (!first || !last) return;
    const { position, parameters } = signatureIn(head);
    const name = head[position]?.text ?? '';
    const member = {
      names: parameters ? [name] : [...new Set([name, ...declaratorsIn(tokens)])],
      owner,
      lead: head.slice(0, position).map(({ text }) => text),
      parameters,
      tokens,
      start: first.start,
      end: last.start + last.text.length,
    };
    this.members.push(member);
    owner?.members.push(member);
  }
}

const joined = (tokens: readonly Token[]): string => tokens.map(({ text }) => text).join('');

/** The position of the first token that matches and lies outside brackets, or else the end. */
function findOutside(tokens: readonly Token[], from: number, pattern: RegExp): number {
  let at = from;
  for (let depth = 0, token = tokens[at]; token; token = tokens[++at]) {
    if (depth <= 0 && !token.isName && pattern.test(token.text)) break;
    depth += depthChange(token.text);
  }
  return at;
}

function skipAttributes(tokens: readonly Token[], from: number): number {
  let at = from;
  while (tokens[at]?.text === '[') at = findOutside(tokens, at + 1, /^\]$/) + 1;
  return at;
}

/** A member ends with its body or a semicolon. The brace that closes its type is not part of it. */
function endOfMember(tokens: readonly Token[], headEnd: number): number {
  let at = headEnd;
  if (tokens[at]?.text === '{') {
    at = findOutside(tokens, at + 1, /^\}$/) + 1;
    if (tokens[at]?.text !== '=') return at;
  }
  at = findOutside(tokens, at, /^[;}]$/);
  return tokens[at]?.text === ';' ? at + 1 : at;
}

function typeIn(head: readonly Token[], namespace: string, outer: TypeOutline | undefined): TypeOutline | undefined {
  const words = head.slice(0, findOutside(head, 0, /^[(<:]$/)).map(({ text }) => text);
  const name = words.at(-1);
  if (!name || !TYPE_KEYWORD.test(words.at(-2) ?? '')) return undefined;
  const list = head.slice(findOutside(head, 0, /^:$/) + 1);
  const endsName = (next: Token | undefined) => !next || /^([,<(]|where)$/.test(next.text);
  const bases = list.filter(({ isName }, index) => isName && endsName(list[index + 1])).slice(0, 1);
  const [isPartial, isEnum] = [words.includes('partial'), words.includes('enum')];
  return { name, namespace, outer, isPartial, isEnum, bases: bases.map(({ text }) => text), members: [] };
}

/** Where the name stands in a member's head, and the parameters after it. A tuple's brackets come before the name. */
function signatureIn(head: readonly Token[]): { position: number; parameters?: string[] } {
  let [position, angles] = [0, 0];
  for (let at = 0, token = head[0]; token; token = head[++at]) {
    const { text, isName } = token;
    if (text === '<' || text === '>') angles += text === '<' ? 1 : -1;
    if (text === ',' && angles === 0) break;
    if (isName && angles === 0) position = at;
    if (text !== '(' && text !== '[') continue;
    const close = findOutside(head, at + 1, /^[)\]]$/);
    const isType = text === '[' || at === 0 || angles > 0 || MODIFIER.test(head[position]?.text ?? '');
    if (!isType) return { position, parameters: head.slice(at + 1, close).map((each) => each.text) };
    at = close;
  }
  return { position };
}

/** The names after the first in `int a = 1, b, c;` or among the members of an enum. */
function declaratorsIn(tokens: readonly Token[]): string[] {
  const names: string[] = [];
  for (let at = findOutside(tokens, 0, /^,$/); at < tokens.length; at = findOutside(tokens, at + 1, /^,$/)) {
    const position = skipAttributes(tokens, at + 1);
    const name = tokens[position];
    if (name?.isName && /^[=,;]?$/.test(tokens[position + 1]?.text ?? '')) names.push(name.text);
  }
  return names;
}
