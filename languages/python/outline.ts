/** What one pass over a file shows: its names, imports and fields, and the units of its call graph. */
import type { Node } from 'web-tree-sitter';
import type { Site } from '../../analysis/form/program.js';
import { contains } from '../../analysis/form/sites.js';
import type { Sharing, Unit } from '../../project/call-graph.js';
import { findFunction } from '../../win32/functions.js';
import { append } from '../shared/maps.js';
import { THIN_WRAPPER } from '../shared/scripting/outlines.js';
import { Tokens, type Token } from '../shared/scripting/tokens.js';
import type { Syntax } from '../tree-sitter/syntax.js';
import { importsOf, namesIn } from './declarations.js';
import { isWinregFunction } from './library/winreg.js';

export interface PythonUnit extends Unit {
  readonly node: Syntax;
}

export interface Import {
  /** The name that it binds, or `*`. */
  readonly name: string;
  /** The dotted path of what is imported. For `*`, that of the module. */
  readonly path: string;
  readonly node: Syntax;
}

export const LIBRARY_NAME = /^advapi32(\.dll)?$/i;

export function isRegistryName(name: string): boolean {
  return findFunction(name) !== undefined || LIBRARY_NAME.test(name) || isWinregFunction(name);
}

const ATTRIBUTE_TARGET = /^(pattern_list|(tuple|list)_pattern)$/;

function tokensOf({ node, source }: Syntax): Tokens {
  const tokens: Token[] = [];
  for (const found of node.descendantsOfType(['identifier', 'string_content'])) {
    const [start, end] = [found.startIndex, found.endIndex];
    const text = source.text.slice(start, end);
    // A function, a library or a module may be asked for by its name in a string.
    const isName =
      found.type === 'identifier' || findFunction(text) || LIBRARY_NAME.test(text) || /^_?winreg$/.test(text);
    if (isName) tokens.push({ start, end, text });
  }
  return new Tokens(tokens);
}

function importsIn(statement: Syntax): Import[] {
  const path = statement.field('module_name')?.text ?? '';
  if (statement.child('wildcard_import')) return [{ name: '*', path, node: statement }];
  return importsOf(statement).map(({ name, node, imports = '' }) => ({ name, node, path: imports }));
}

function fieldsIn(target: Syntax | undefined): string[] {
  if (target && ATTRIBUTE_TARGET.test(target.type)) return target.children.flatMap(fieldsIn);
  return target?.type === 'attribute' ? [target.field('attribute')?.text ?? ''] : [];
}

export class Outline {
  readonly tokens: Tokens;
  readonly imports: readonly Import[];
  /** Names that some function declares `global` or `nonlocal`. */
  readonly rebound: ReadonlySet<string>;
  /** The assignments to an attribute, by its name. */
  readonly fieldWrites = new Map<string, Syntax[]>();
  /** The last name of each class's first base. */
  readonly parents = new Map<string, string | undefined>();
  readonly units: PythonUnit[] = [];
  private readonly usesWinreg: boolean;

  /** @param wrappers The functions that the settings name. */
  constructor(
    readonly root: Syntax,
    private readonly wrappers: readonly string[] = [],
  ) {
    this.tokens = tokensOf(root);
    this.usesWinreg = this.tokens.has(/winreg/);
    this.imports = root.descendants('import_statement', 'import_from_statement').flatMap(importsIn);
    this.rebound = new Set(root.descendants('global_statement', 'nonlocal_statement').flatMap(namesIn));
    for (const { name, node, path } of this.imports) {
      const original = path.slice(path.lastIndexOf('.') + 1);
      if (name !== '*' && name !== original) this.addUnit(node, [name], [original], 'key');
    }
    const around: Syntax[] = [];
    for (const node of root.descendants(
      'class_definition',
      'function_definition',
      'assignment',
      'augmented_assignment',
    )) {
      while ((around.at(-1)?.end ?? Infinity) <= node.start) around.pop();
      if (node.type === 'function_definition') this.noteFunction(node, around);
      else if (node.type === 'class_definition') this.noteClass(node);
      else this.noteAssignment(node, around);
      if (node.type.endsWith('_definition')) around.push(node);
    }
  }

  readonly isSeed = (name: string): boolean =>
    (isRegistryName(name) && (this.usesWinreg || !isWinregFunction(name))) ||
    (this.usesWinreg && name === 'Close') ||
    this.wrappers.includes(name);

  /** The fields that `method` assigns, and no other code of the file. */
  fieldsSetOnlyBy(method: Site): string[] {
    const fields = [...this.fieldWrites].filter(([, writes]) => writes.every((write) => contains(method, write)));
    return fields.map(([name]) => name);
  }

  /** The names of the calls that are spelled like those of Windows or of `winreg`. */
  namedCalls(): Site[] {
    if (!this.tokens.all.some(({ text }) => isRegistryName(text))) return [];
    const fromWinreg = new Set(this.imports.flatMap(({ name, path }) => (/winreg/.test(path) ? name : [])));
    const own = new Set(this.units.flatMap(({ node, names }) => (node.type === 'function_definition' ? names : [])));
    // Without ctypes or pywin32, a name such as RegDeleteKey belongs to some other library.
    const callsWindows = this.tokens.has(/^(ctypes|cffi|win32api|advapi32(\.dll)?)$/i);
    const isParameter = (name: string, call: Syntax): boolean =>
      this.units.some(
        ({ node }) => contains(node, call) && node.field('parameters')?.children.some(({ text }) => text === name),
      );
    return this.root.descendants('call').flatMap((call) => {
      const callee = call.field('function');
      const name = callee?.field('attribute') ?? callee;
      if (name?.type !== 'identifier') return [];
      const holder = callee?.field('object')?.text ?? (fromWinreg.has('*') ? '*' : name.text);
      const isNative = callsWindows && findFunction(name.text) && !own.has(name.text);
      return isNative || (isWinregFunction(name.text) && fromWinreg.has(holder) && !isParameter(holder, call))
        ? name.site
        : [];
    });
  }

  private addUnit(node: Syntax, names: string[], uses: string[], shares: Sharing): void {
    this.units.push({ node, names, uses, shares, isSeed: uses.some(this.isSeed) });
  }

  private basesOf(node: Syntax | undefined): string[] {
    const bases = node?.field('superclasses');
    return bases ? this.tokens.namesIn(bases) : [];
  }

  private noteClass(node: Syntax): void {
    const name = node.field('name')?.text ?? '';
    const [first] = node.field('superclasses')?.children ?? [];
    this.parents.set(name, first && this.tokens.namesIn(first).at(-1));
    this.addUnit(node, [name], this.basesOf(node), 'key');
  }

  /** A method is reached through its class too, and may call what that inherits. */
  private noteFunction(node: Syntax, around: readonly Syntax[]): void {
    const name = node.field('name');
    const home = around.at(-1)?.type === 'class_definition' ? around.at(-1) : undefined;
    const names = [name?.text ?? '', ...(home ? [home.field('name')?.text ?? ''] : [])];
    const own = this.tokens.namesIn({ start: name?.end ?? node.start, end: node.end });
    const uses = own.includes('self') ? [...own, ...this.basesOf(home)] : own;
    const isSeed = uses.some(this.isSeed);
    // Most functions never reach the registry, and are never asked.
    let shares: Sharing | undefined;
    this.units.push({
      node,
      names,
      uses,
      isSeed,
      get shares() {
        return (shares ??= sharingOf(node, isSeed));
      },
    });
  }

  private noteAssignment(node: Syntax, around: readonly Syntax[]): void {
    const [left, right] = [node.field('left'), node.field('right')];
    if (!right) return;
    const fields = fieldsIn(left);
    for (const field of fields) append(this.fieldWrites, field, node);
    const isLocal = around.at(-1)?.type === 'function_definition';
    const variables = namesIn(left).filter((name) => !isLocal || this.rebound.has(name));
    if (fields.length + variables.length === 0) return;
    const uses = this.tokens.namesIn(right);
    this.addUnit(node, [...fields, ...variables], uses, uses.some(this.isSeed) ? 'key' : 'data');
  }
}

function sharingOf(node: Syntax, isSeed: boolean): Sharing {
  const isCode = (statement: Node | null) =>
    statement?.type !== 'comment' && statement?.firstNamedChild?.type !== 'string';
  const statements = node.node.descendantsOfType('block').flatMap((block) => block.namedChildren.filter(isCode));
  if (statements.length === 1 && /^(return|expression)_statement$/.test(statements[0]?.type ?? '')) return 'key';
  if (!isSeed && statements.length > THIN_WRAPPER) return 'nothing';
  if (node.field('parameters')?.children.length) return 'data';
  const ways = node.node.descendantsOfType(['return_statement', 'yield', 'global_statement', 'nonlocal_statement']);
  return ways.some((way) => way.namedChildCount > 0) ? 'data' : 'nothing';
}
