/** A parameter or a field whose type is winreg's `Registry` holds a key, wherever its value comes from. */
import type { TSESTree } from '@typescript-eslint/utils';
import { isNamed } from './ast.js';
import type { Script } from './script.js';

export function isTypedAsKey(script: Script, node: { readonly typeAnnotation?: TSESTree.TSTypeAnnotation }): boolean {
  const type = node.typeAnnotation?.typeAnnotation;
  if (type?.type !== 'TSTypeReference') return false;
  const { typeName } = type;
  const [root, last] = typeName.type === 'TSQualifiedName' ? [typeName.left, typeName.right] : [typeName, typeName];
  const definition = script.outline.bindings.get(root)?.defs[0];
  if (!isNamed(last, 'Registry')) return false;
  // The package's types also declare a global namespace.
  if (definition?.type !== 'ImportBinding') return !definition && isNamed(root, 'Winreg');
  const { parent } = definition;
  const from = parent.type === 'ImportDeclaration' ? parent.source : parent.moduleReference;
  return (
    (from.type === 'TSExternalModuleReference' ? from.expression.value : 'value' in from && from.value) === 'winreg'
  );
}
