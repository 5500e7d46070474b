/** The file's own definitions of the registry's constants. */
import type { TSESTree } from '@typescript-eslint/utils';
import type { Module } from '../../../analysis/form/program.js';
import { REGISTRY_CONSTANTS } from '../../../win32/constants.js';
import { bare, type Node } from './ast.js';
import { lowerExpression } from './expressions.js';
import { ScriptFrame } from './frame.js';
import type { Script } from './script.js';

interface Definition {
  readonly name: TSESTree.Identifier;
  readonly value: Node;
  /** The object or enum that it is part of. */
  readonly table?: Node;
}

export function constantsOf(script: Script): Module['constants'] {
  const definitions = script.outline.constantNames.flatMap((name) => definitionAt(name) ?? []);
  const votes = new Map<Node | undefined, number>();
  for (const { name, value, table } of definitions) {
    if (value.type !== 'Literal' || (typeof value.value !== 'number' && typeof value.value !== 'bigint')) continue;
    const agrees =
      Number(BigInt.asUintN(32, BigInt(value.value.toString().replace(/\D.*/, '')))) ===
      REGISTRY_CONSTANTS.get(name.name);
    votes.set(table, (votes.get(table) ?? 0) + (agrees ? 1 : -1));
  }
  // A table that mostly disagrees is keyed by the names, and holds something else: sizes, or positions in a menu.
  return definitions
    .filter(({ table }) => !table || (votes.get(table) ?? 0) >= 0)
    .map(({ name, value }) => ({
      name: name.name,
      site: script.site(name),
      value: lowerExpression(new ScriptFrame(script), value),
    }));
}

export function definitionAt(name: TSESTree.Identifier): Definition | undefined {
  const { parent } = name;
  const define = (value: Node | null | undefined, table?: Node): Definition | undefined =>
    value && value !== name && /^(Literal|Unary|Binary)/.test(bare(value).type)
      ? { name, value: bare(value), table }
      : undefined;
  switch (parent.type) {
    case 'VariableDeclarator':
      return define(parent.init);
    case 'TSEnumMember':
      return define(parent.initializer, parent.parent);
    case 'Property':
    case 'PropertyDefinition':
      return parent.computed ? undefined : define(parent.value, parent.parent);
    case 'MemberExpression': {
      const write = parent.parent;
      const isDefinition = !parent.computed && parent.property === name && write.type === 'AssignmentExpression';
      return isDefinition && write.operator === '=' ? define(write.right, write.parent.parent) : undefined;
    }
    default:
      return undefined;
  }
}
