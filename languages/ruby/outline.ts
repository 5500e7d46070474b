/** What one pass over a file shows: its names, what it requires, and the units of its call graph. */
import type { Site } from '../../analysis/form/program.js';
import type { Sharing, Unit } from '../../project/call-graph.js';
import { findFunction } from '../../win32/functions.js';
import { THIN_WRAPPER } from '../shared/scripting/outlines.js';
import { Tokens, type Token } from '../shared/scripting/tokens.js';
import type { Syntax } from '../tree-sitter/syntax.js';
import { DISTINCTIVE } from './library/registry.js';

export interface RubyUnit extends Unit {
  readonly node: Syntax;
}

/** A call without a receiver, such as `require` or `attach_function`, with its symbols and strings. */
export interface Command {
  readonly name: string;
  readonly words: readonly string[];
}

const NAMES = ['identifier', 'constant', 'instance_variable', 'class_variable', 'global_variable', 'simple_symbol'];
const COMMANDS = /^(require(_relative)?|typedef|typealias|attr_(writer|accessor)|\w*attach_function\w*)$/;
const REGISTRY_NAME = /Registry|HKEY_|KEY_[A-Z]/;
/** Other classes have methods of these names too. */
const COMMON_METHODS = /^(open|create|close|each_key|each_value)$/;

function tokensOf({ node, source }: Syntax): Tokens {
  const tokens: Token[] = [];
  for (const found of node.descendantsOfType([...NAMES, 'string_content'])) {
    const [start, end] = [found.startIndex, found.endIndex];
    const text = source.text.slice(start, end);
    // A string may be the name of a foreign function, or its prototype.
    const name =
      found.type === 'string_content'
        ? findFunction(/(\w+)\s*(?:\(|$)/.exec(text.slice(0, 200))?.[1] ?? '')?.name
        : text.replace(/^:/, '');
    if (name !== undefined) tokens.push({ start, end, text: name });
  }
  return new Tokens(tokens);
}

function wordOf({ type, text, children }: Syntax): string {
  if (type === 'simple_symbol') return text.slice(1);
  return type === 'string' && children.length === 1 ? (children[0]?.text ?? '') : '';
}

/** Every method returns something. One that only makes a call is taken to pass a key on. */
function sharingOf(method: Syntax, isSeed: boolean): Sharing {
  const [only, ...others] = method.field('body')?.children ?? [];
  if (only?.type === 'call' && others.length === 0 && !only.field('block')) return 'key';
  const statements = () =>
    method.descendants('body_statement', 'block_body', 'then', 'else', 'do').flatMap(({ children }) => children);
  return isSeed || statements().length <= THIN_WRAPPER ? 'data' : 'nothing';
}

export class Outline {
  readonly tokens: Tokens;
  readonly commands: Command[] = [];
  readonly units: RubyUnit[] = [];
  /** The instance variables that code other than an `initialize` may assign. */
  readonly changedFields = new Set<string>();
  /** The last name of each class's superclass. */
  readonly parents = new Map<string, string | undefined>();
  private readonly calls: Syntax[] = [];
  private readonly usesRegistry: boolean;

  /** @param wrappers The methods that the settings name. */
  constructor(
    readonly root: Syntax,
    private readonly wrappers: readonly string[] = [],
  ) {
    this.tokens = tokensOf(root);
    this.usesRegistry = this.tokens.has(REGISTRY_NAME);
    const around: Syntax[] = [];
    const types = ['class', 'module', 'method', 'singleton_method', 'assignment', 'operator_assignment', 'call'];
    for (const node of root.descendants(...types).filter((each) => each.node.isNamed)) {
      while ((around.at(-1)?.end ?? Infinity) <= node.start) around.pop();
      if (node.type === 'call') this.noteCall(node, around);
      else if (node.type.endsWith('assignment')) this.noteAssignment(node, around);
      else {
        this.noteDefinition(node, around);
        around.push(node);
      }
    }
  }

  readonly isSeed = (name: string): boolean =>
    REGISTRY_NAME.test(name) ||
    DISTINCTIVE.test(name) ||
    findFunction(name) !== undefined ||
    (this.usesRegistry && COMMON_METHODS.test(name)) ||
    this.wrappers.includes(name);

  /** The names of the calls that are spelled like those of Windows, or that open a key under a predefined one. */
  namedCalls(): Site[] {
    const own = new Set(this.units.flatMap(({ node, names }) => (node.type.endsWith('method') ? names : [])));
    return this.calls.flatMap((call) => {
      const [method, receiver] = [call.field('method'), call.field('receiver')];
      if (!method) return [];
      const holder = receiver?.field('name') ?? receiver;
      if (/^(open|create)$/.test(method.text)) return /^HKEY_\w+$/.test(holder?.text ?? '') ? method.site : [];
      const name = /^call$/i.test(method.text) ? holder : method;
      return name && findFunction(name.text) && !own.has(name.text) ? name.site : [];
    });
  }

  private lastNameIn(node: Syntax | undefined): string | undefined {
    return node && this.tokens.namesIn(node).at(-1);
  }

  private addUnit(node: Syntax, around: readonly Syntax[], names: string[], uses: string[], shares: Sharing): void {
    const home = this.lastNameIn(around.findLast(({ type }) => !type.endsWith('method'))?.field('name'));
    // Making an instance runs `initialize`.
    const all = names[0] === 'initialize' && home !== undefined ? [home] : names;
    this.units.push({ node, names: all, uses, shares, isSeed: uses.some(this.isSeed) });
  }

  private noteDefinition(node: Syntax, around: readonly Syntax[]): void {
    const name = node.field('name');
    if (!name) return;
    if (!node.type.endsWith('method'))
      return void this.parents.set(this.lastNameIn(name) ?? '', this.lastNameIn(node.field('superclass')));
    const uses = this.tokens.namesIn({ start: name.end, end: node.end });
    this.addUnit(node, around, [name.text], uses, sharingOf(node, uses.some(this.isSeed)));
  }

  private noteAssignment(node: Syntax, around: readonly Syntax[]): void {
    const [left, right] = [node.field('left'), node.field('right')];
    const targets = left ? this.tokens.namesIn(left).filter((name) => /^[@$A-Z]/.test(name)) : [];
    if (!right || targets.length === 0 || left?.type === 'element_reference' || left?.type === 'call') return;
    const isConstructor = around.at(-1)?.field('name')?.text === 'initialize';
    for (const name of isConstructor ? [] : targets) this.changedFields.add(name);
    const uses = this.tokens.namesIn(right);
    const names = targets.flatMap((name) => (name.startsWith('@') ? [name, name.slice(1)] : name));
    this.addUnit(node, around, names, uses, uses.some(this.isSeed) ? 'key' : 'data');
  }

  private noteCall(node: Syntax, around: readonly Syntax[]): void {
    const names = this.tokens.namesIn(node);
    if (names.some(this.isSeed)) this.calls.push(node);
    const [name = ''] = names;
    if (!COMMANDS.test(name) || node.field('receiver')) return;
    const words = node.field('arguments')?.children.map(wordOf) ?? [];
    this.commands.push({ name, words });
    if (name.startsWith('attr')) for (const word of words) this.changedFields.add(`@${word}`);
    if (name.includes('attach_function')) this.addUnit(node, around, words.slice(0, 1), names, 'key');
  }
}
