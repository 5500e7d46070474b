/**
 * Finds the functions and variables of a file that can reach the registry, by following references from a few seeds.
 *
 * A caller is worth checking while keys, sizes or statuses may flow between it and the registry. Each function on
 * the way makes that less likely, and adds to a distance. Without a bound on that, the largest functions of an
 * application would be explored because something far below them reads a setting.
 */
import type { TSESTree } from '@typescript-eslint/utils';
import {
  bare,
  identifiersIn,
  isClass,
  isFunction,
  keyName,
  memberName,
  pathOf,
  type Binding,
  type FunctionNode,
  type Node,
} from './ast.js';
import type { Outline } from './outline.js';

const FARTHEST = 3;
/** A function of up to this many statements that returns a value is taken to pass it on. */
const THIN_WRAPPER = 6;

export class Reach {
  /** The nodes that hold a seed, or a reference to something that does. */
  readonly nodes = new Set<Node>();
  readonly bindings: Set<Binding> = new Set();
  private readonly memberNames = new Set<string>();
  /** What is still to be followed, by its distance. Each node is first met at its least. */
  private readonly pending: Node[][];

  constructor(
    private readonly outline: Outline,
    seeds: readonly Node[],
  ) {
    this.pending = Array.from({ length: FARTHEST + 1 }, (_, distance) => (distance === 0 ? [...seeds] : []));
    for (const [distance, nodes] of this.pending.entries()) {
      for (let node = nodes.pop(); node; node = nodes.pop()) this.visit(node, distance);
    }
  }

  private visit(node: Node, distance: number): void {
    if (this.nodes.has(node)) return;
    this.nodes.add(node);
    const next = this.pending[isFunction(node) ? distance + this.distanceAcross(node) : distance];
    if (!next) return;
    if (node.parent) next.push(node.parent);
    if (isFunction(node) || isClass(node)) this.addNames(node.id, next);
    switch (node.type) {
      case 'VariableDeclarator':
      case 'TSImportEqualsDeclaration':
      case 'TSModuleDeclaration':
        return this.addNames(node.id, next);
      case 'ImportSpecifier':
      case 'ImportDefaultSpecifier':
      case 'ImportNamespaceSpecifier':
        return this.addNames(node.local, next);
      case 'ForOfStatement':
        if (node.left.type === 'VariableDeclaration' && this.nodes.has(node.right))
          this.addNames(node.left.declarations[0].id, next);
        break;
      case 'CallExpression': {
        // winreg's `keys` calls back with keys.
        const [callback] = node.arguments;
        if (callback && isFunction(callback) && memberName(node.callee) === 'keys')
          this.addNames(callback.params[1] ?? null, next);
        break;
      }
      case 'AssignmentExpression':
        return this.addTarget(node, next);
      case 'Property':
      case 'MethodDefinition':
      case 'PropertyDefinition':
        if (node.parent.type === 'ObjectPattern') this.addNames(node, next);
        else if (!node.value || this.mayLeadOn(node.value)) this.addMember(keyName(node), next);
        break;
      default:
    }
  }

  private distanceAcross(node: FunctionNode): number {
    const { parent, body } = node;
    if (parent.type === 'CallExpression' || parent.type === 'NewExpression') return 0;
    if (body.type === 'BlockStatement' && !this.outline.givers.has(node)) return 2;
    return (this.outline.statementCounts.get(node) ?? 0) <= THIN_WRAPPER ? 0 : 1;
  }

  private addTarget({ left, right }: TSESTree.AssignmentExpression, next: Node[]): void {
    const target = bare(left);
    const name = memberName(target);
    if (target.type !== 'MemberExpression') this.addNames(target, next);
    else if (name === undefined) this.addNames(pathOf(target.object).root, next);
    else if (this.mayLeadOn(right)) this.addMember(name, next);
  }

  private addNames(pattern: Node | null, next: Node[]): void {
    for (const identifier of identifiersIn(pattern)) {
      const binding = this.outline.bindings.get(identifier);
      if (!binding || this.bindings.has(binding)) continue;
      this.bindings.add(binding);
      for (const reference of binding.references) if (reference.isRead()) next.push(reference.identifier);
    }
  }

  private addMember(name: string | undefined, next: Node[]): void {
    if (name === undefined || this.memberNames.has(name)) return;
    this.memberNames.add(name);
    for (const use of this.outline.members.get(name) ?? []) next.push(use);
  }

  /** Whether a member with this value can be called, or be part of a command. */
  private mayLeadOn(value: Node): boolean {
    return this.outline.commands.length > 0 || !/Literal|Binary|Unary/.test(value.type);
  }
}
