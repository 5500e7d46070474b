/** Finds the functions and variables of a file that can reach the registry, by following references from a few seeds. */
import type { TSESTree } from '@typescript-eslint/utils';
import { bare, identifiersIn, isClass, isFunction, keyName, memberName, type Binding, type Node } from './ast.js';
import type { Outline } from './outline.js';

export class Reach {
  /** The nodes that hold a seed, or a reference to something that does. */
  readonly nodes = new Set<Node>();
  readonly bindings = new Set<Binding>();
  readonly memberNames = new Set<string>();
  private readonly pending: Node[];

  constructor(
    private readonly outline: Outline,
    seeds: readonly Node[],
  ) {
    this.pending = [...seeds];
    for (let node = this.pending.pop(); node; node = this.pending.pop()) this.climb(node);
  }

  private climb(start: Node): void {
    for (let node: Node | undefined = start; node && !this.nodes.has(node); node = node.parent) {
      this.nodes.add(node);
      if (isFunction(node) || isClass(node)) this.addNames(node.id);
      switch (node.type) {
        case 'VariableDeclarator':
        case 'TSImportEqualsDeclaration':
        case 'TSModuleDeclaration':
          this.addNames(node.id);
          break;
        case 'ImportSpecifier':
        case 'ImportDefaultSpecifier':
        case 'ImportNamespaceSpecifier':
          this.addNames(node.local);
          break;
        case 'AssignmentExpression':
          this.addTarget(node);
          break;
        case 'Property':
        case 'MethodDefinition':
        case 'PropertyDefinition':
          if (node.parent.type === 'ObjectPattern') this.addNames(node);
          else if (mayBeCallable(node.value)) this.addMember(keyName(node));
          break;
        default:
      }
    }
  }

  private addTarget({ left, right }: TSESTree.AssignmentExpression): void {
    const target = bare(left);
    if (target.type !== 'MemberExpression') this.addNames(target);
    else if (mayBeCallable(right)) this.addMember(memberName(target));
  }

  private addNames(pattern: Node | null): void {
    for (const identifier of identifiersIn(pattern)) {
      const binding = this.outline.bindings.get(identifier);
      if (!binding || this.bindings.has(binding)) continue;
      this.bindings.add(binding);
      for (const reference of binding.references) if (reference.isRead()) this.pending.push(reference.identifier);
    }
  }

  private addMember(name: string | undefined): void {
    if (name === undefined || this.memberNames.has(name)) return;
    this.memberNames.add(name);
    for (const use of this.outline.members.get(name) ?? []) this.pending.push(use);
  }
}

function mayBeCallable(value: Node | null): boolean {
  return value !== null && !/Literal|Binary|Unary/.test(value.type);
}
