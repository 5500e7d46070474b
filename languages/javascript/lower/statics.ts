/**
 * Members that a file assigns once, on an object that it holds for good: `exports.open = ...`, `types.PHKEY = ...`,
 * `Key.prototype.close = ...`, `close.native ??= ...`. Each is treated as a constant of its own.
 */
import type { TSESTree } from '@typescript-eslint/utils';
import type { Variable } from '../../../analysis/form/program.js';
import { bare, enclosingFunction, isFunction, memberName, pathOf, type Binding, type Node } from './ast.js';
import { isLoaded, isPlaceholder } from './initializers.js';
import type { Script } from './script.js';

/** An object and the names that lead from it. A global object goes by its name, and `module.exports` by `exports`. */
export interface StaticPath {
  readonly root: Binding | string;
  readonly names: string;
}

export const EXPORTS: StaticPath = { root: 'exports', names: '' };

export class Statics {
  constructor(private readonly script: Script) {}

  pathOf(node: Node): StaticPath | undefined {
    const { root, names } = pathOf(node);
    if (root.type !== 'Identifier') return undefined;
    const binding = this.script.bindingOf(root);
    if (root.name === 'module' && names[0] === 'exports') return { root: 'exports', names: dotted(names.slice(1)) };
    if (!binding) return { root: root.name, names: dotted(names) };
    const [definition] = binding.defs;
    if (!definition || definition.type === 'Parameter') return undefined;
    const isShared = isFunction(definition.node) || !enclosingFunction(definition.node);
    return isShared ? { root: binding, names: dotted(names) } : undefined;
  }

  /** The constant that a member expression stands for. */
  variableAt(node: TSESTree.MemberExpression): Variable | undefined {
    const name = memberName(node);
    if (name === undefined || !this.script.outline.memberWrites.has(name)) return undefined;
    const object = this.pathOf(node.object);
    return object && this.memberOf(object, name);
  }

  memberOf(object: StaticPath, name: string): Variable | undefined {
    const value = this.valueOf({ root: object.root, names: `${object.names}.${name}` }, name);
    return value && this.script.constantFor(value);
  }

  /** The only value assigned to a path whose last name is `name`. */
  valueOf(path: StaticPath, name: string): Node | undefined {
    const [only, other] = (this.script.outline.memberWrites.get(name) ?? []).filter((write) => {
      const target = this.pathOf(write.left);
      return target?.root === path.root && target.names === path.names && !isPlaceholder(assignedValue(write));
    });
    if (!only || other || !/^(\?\?|\|\|)?=$/.test(only.operator)) return undefined;
    const isUnconditional = only.parent.parent?.type === 'Program' && name !== 'value';
    return isUnconditional || name === 'exports' || isLoaded(only.right) ? only.right : undefined;
  }

  /** Whether the file assigns members of this object. */
  isExtended(binding: Binding, through?: string): boolean {
    return binding.references.some(({ identifier }) => {
      let target: Node = identifier.parent;
      if (through !== undefined && memberName(target) !== through) return false;
      if (through !== undefined && target.parent?.type === 'MemberExpression') target = target.parent;
      return (
        target.type === 'MemberExpression' &&
        target.parent.type === 'AssignmentExpression' &&
        target.parent.left === target
      );
    });
  }
}

function dotted(names: readonly string[]): string {
  return names.map((name) => `.${name}`).join('');
}

/** The value at the end of `a = b = value`. */
export function assignedValue(node: Node): Node {
  let value = bare(node);
  while (value.type === 'AssignmentExpression') value = bare(value.right);
  return value;
}
