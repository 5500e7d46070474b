/** One walk over a file, which notes all that lowering will want to look up. It depends on the text alone. */
import type { TSESLint, TSESTree } from '@typescript-eslint/utils';
import { REGISTRY_CONSTANTS } from '../../../win32/constants.js';
import { NATIVE_NAME_PATTERN } from '../../../win32/functions.js';
import { append } from '../../shared/maps.js';
import { COMMAND, SETS_CODE_PAGE } from '../routes/glance.js';
import {
  bare,
  enclosingFunction,
  holdsTopLevel,
  isFunction,
  keyName,
  memberName,
  stringIn,
  type Binding,
  type Node,
} from './ast.js';

export interface Tree {
  readonly ast: TSESTree.Program;
  readonly scopeManager: TSESLint.Scope.ScopeManager;
  readonly visitorKeys: Readonly<Record<string, readonly string[] | undefined>>;
}

/** No function of the API has a shorter name. */
const SHORTEST_NAME = 'RegOpenKey'.length;

export class Outline {
  /** The variable that each identifier declares or refers to. */
  readonly bindings: Map<Node, Binding> = new Map();
  /** Identifiers that the file does not declare, by name. */
  readonly globals = new Map<string, Node[]>();
  /** Names and strings that spell a function of the API. */
  readonly apiNames: Node[] = [];
  /** Strings that name reg.exe, setx or a command of PowerShell for the registry. */
  readonly commands: Node[] = [];
  /** A string runs `chcp`, or its like in PowerShell. */
  setsCodePage = false;
  /** Member expressions and destructured properties, by name. */
  readonly members = new Map<string, Node[]>();
  /** Assignments to a named member, by that name. */
  readonly memberWrites = new Map<string, TSESTree.AssignmentExpression[]>();
  /** Members that change after their object is built. */
  readonly changedFields = new Set<string>();
  /** Calls whose first argument is a string, by that string: `require`, `import()` and named FFI types. */
  readonly callsByText = new Map<string, (TSESTree.CallExpression | TSESTree.ImportExpression)[]>();
  /** The functions of classes and object literals, by name. A getter is under `get name`. */
  readonly methods = new Map<string, Node[]>();
  /** Identifiers spelled like a registry constant. */
  readonly constantNames: TSESTree.Identifier[] = [];
  /** Calls outside any function. */
  readonly topLevelCalls: (TSESTree.CallExpression | TSESTree.NewExpression)[] = [];

  /** The functions that return something other than a literal. */
  readonly givers = new Set<Node | undefined>();

  /** The statements of each function, without those of the functions in it. */
  readonly statementCounts = new Map<Node | undefined, number>();

  /** Objects written to under names that the text does not show. */
  private readonly changedObjects: Node[] = [];

  constructor(readonly tree: Tree) {
    this.walk();
    for (const scope of tree.scopeManager.scopes) {
      for (const binding of scope.variables) {
        // A class's name is declared twice, and the outer scope comes first.
        for (const name of binding.identifiers) if (!this.bindings.has(name)) this.bindings.set(name, binding);
      }
      for (const { identifier, resolved } of scope.references) {
        const declared = resolved?.identifiers[0];
        if (declared) this.bindings.set(identifier, this.bindings.get(declared) ?? resolved);
        else append(this.globals, identifier.name, identifier);
      }
    }
    for (const name of this.changedObjects) this.noteAllFieldsChange(name);
  }

  /** The statements at the top level. */
  get statements(): Node[] {
    return this.tree.ast.body.flatMap((node: Node): Node[] => (holdsTopLevel(node) ? node.body : [node]));
  }

  private walk(): void {
    const pending: Node[] = [this.tree.ast];
    for (let node = pending.pop(); node; node = pending.pop()) {
      this.note(node);
      for (const key of this.tree.visitorKeys[node.type] ?? []) {
        const child = (node as unknown as Record<string, Node | (Node | null)[] | null | undefined>)[key];
        if (!child) continue;
        for (const each of Array.isArray(child) ? child : [child]) {
          if (!each) continue;
          // Only ESLint sets this, and it never sees an imported file.
          each.parent ??= node;
          pending.push(each);
        }
      }
    }
  }

  private note(node: Node): void {
    if (node.type === 'BlockStatement') {
      const owner = enclosingFunction(node);
      this.statementCounts.set(owner, (this.statementCounts.get(owner) ?? 0) + node.body.length);
    }
    switch (node.type) {
      case 'Identifier':
        this.noteText(node, node.name);
        if (REGISTRY_CONSTANTS.has(node.name)) this.constantNames.push(node);
        break;
      case 'Literal':
        if (typeof node.value === 'string') this.noteString(node, node.value);
        break;
      case 'TemplateElement':
        this.noteString(node, node.value.raw);
        break;
      case 'MemberExpression':
        append(this.members, memberName(node) ?? '', node);
        break;
      case 'Property':
      case 'MethodDefinition':
      case 'PropertyDefinition':
        this.noteProperty(node);
        break;
      case 'AssignmentExpression':
        this.noteWrite(node);
        break;
      case 'UpdateExpression':
        this.changedFields.add(memberName(bare(node.argument)) ?? '');
        break;
      case 'ReturnStatement':
        if (node.argument && node.argument.type !== 'Literal') this.givers.add(enclosingFunction(node));
        break;
      case 'ImportExpression':
        append(this.callsByText, stringIn(node.source) ?? '', node);
        break;
      case 'CallExpression':
      case 'NewExpression': {
        const text = stringIn(node.arguments[0]);
        if (text && node.type === 'CallExpression') append(this.callsByText, text, node);
        if (node.arguments[0] && memberName(node.callee) === 'assign')
          this.changedObjects.push(bare(node.arguments[0]));
        if (!enclosingFunction(node)) this.topLevelCalls.push(node);
        break;
      }
      default:
    }
  }

  private noteAllFieldsChange(object: Node): void {
    const declaration = this.bindings.get(object)?.defs[0]?.node;
    const value = declaration?.type === 'VariableDeclarator' && declaration.init ? bare(declaration.init) : undefined;
    if (value?.type !== 'ObjectExpression') return;
    for (const each of value.properties) if (each.type === 'Property') this.changedFields.add(keyName(each) ?? '');
  }

  private noteString(node: Node, text: string): void {
    this.noteText(node, text);
    if (COMMAND.test(text)) this.commands.push(node);
    this.setsCodePage ||= SETS_CODE_PAGE.test(text);
  }

  private noteText(node: Node, text: string): void {
    if (text.length < SHORTEST_NAME || !NATIVE_NAME_PATTERN.test(text)) return;
    // A name or a prototype may declare a function. Prose, or a list of keywords, does not.
    if (!/\s/.test(text.trim()) || text.includes('(')) this.apiNames.push(node);
  }

  private noteProperty(node: TSESTree.Property | TSESTree.MethodDefinition | TSESTree.PropertyDefinition): void {
    const name = keyName(node);
    if (name === undefined) return;
    if (node.parent.type === 'ObjectPattern') append(this.members, name, node);
    else if (isFunction(node.value)) append(this.methods, slotName(node, name), node.value);
  }

  private noteWrite(node: TSESTree.AssignmentExpression): void {
    const target = bare(node.left);
    const name = memberName(target);
    if (target.type !== 'MemberExpression') return;
    if (name === undefined) return void this.changedObjects.push(bare(target.object));
    append(this.memberWrites, name, node);
    if (isFunction(node.right)) append(this.methods, name, node.right);
    const method = target.object.type === 'ThisExpression' ? enclosingFunction(node)?.parent : undefined;
    if (method?.type !== 'MethodDefinition' || method.kind !== 'constructor') this.changedFields.add(name);
  }
}

/** The field under which a member is stored. Accessors are kept apart from the value that they stand for. */
export function slotName(node: Node, name: string): string {
  return 'kind' in node && (node.kind === 'get' || node.kind === 'set') ? `${node.kind} ${name}` : name;
}
