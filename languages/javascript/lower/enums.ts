/** TypeScript's enums and namespaces. Each member is evaluated by itself, so members may refer to one another. */
import type { TSESTree } from '@typescript-eslint/utils';
import type { Expression, Variable } from '../../../analysis/form/program.js';
import { binary, literal, variable } from '../../shared/build.js';
import { declaredNames } from '../imports/exports.js';
import { namespace } from '../imports/namespace.js';
import { keyName } from './ast.js';
import { lowerExpression } from './expressions.js';
import type { Script } from './script.js';

export function lowerEnum(script: Script, node: TSESTree.TSEnumDeclaration): Expression {
  const members = new Map<string | undefined, Variable>();
  let [base, distance] = [literal(0), 0];
  for (const each of node.body.members) {
    const { initializer } = each;
    const counted = binary('+', base, literal(distance));
    const value = script.constantFor(each, (frame) => (initializer ? lowerExpression(frame, initializer) : counted));
    [base, distance] = initializer ? [variable(value), 1] : [base, distance + 1];
    members.set(keyName({ key: each.id, computed: false }), value);
  }
  return namespace(script.site(node), (name) => members.get(name));
}

export function lowerNamespace(script: Script, node: TSESTree.TSModuleDeclaration): Expression {
  const exported = (node.body?.body ?? []).flatMap((each) =>
    each.type === 'ExportNamedDeclaration' ? declaredNames(each) : [],
  );
  return namespace(script.site(node), (name) => {
    const identifier = exported.find((each) => each.name === name);
    const binding = identifier && script.bindingOf(identifier);
    return binding && script.variableOf(binding);
  });
}
