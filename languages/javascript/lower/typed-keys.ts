/** The parameters and fields that hold a key of winreg, wherever their value comes from. */
import type { TSESTree } from '@typescript-eslint/utils';
import { guessHoldsKey } from '../../../analysis/contracts/guesses.js';
import { NODE_WINREG } from '../../../win32/wrappers/npm.js';
import { loadsOf } from '../routes/seeds.js';
import { isFunction, isNamed, memberName, type Node } from './ast.js';
import type { Script } from './script.js';

/** Its type is winreg's `Registry`. */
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

/** `receiver.get(name, (error, item) => ...)`, or another of winreg's methods with a callback. */
function receivesKeyMethod(receiver: Node): boolean {
  const method = receiver.parent;
  const call = method?.parent;
  if (method?.type !== 'MemberExpression' || call?.type !== 'CallExpression' || call.callee !== method) return false;
  const callback = call.arguments.at(-1);
  return Object.hasOwn(NODE_WINREG, memberName(method) ?? '') && callback !== undefined && isFunction(callback);
}

/** A parameter without a type that is named and used like a key, in a file that loads winreg. */
export function isUsedAsKey(script: Script, node: Node): boolean {
  const binding = script.outline.bindings.get(node);
  const definition = binding?.defs[0];
  if (!binding || definition?.type !== 'Parameter' || definition.name.typeAnnotation) return false;
  return (
    guessHoldsKey(binding.name) &&
    binding.references.some(({ identifier }) => receivesKeyMethod(identifier)) &&
    loadsOf(script, (name) => name === 'winreg').length > 0
  );
}

/** The places where such parameters are used. */
export function keyParameterSeedsOf(script: Script): Node[] {
  return Object.keys(NODE_WINREG)
    .flatMap((name) => script.outline.members.get(name) ?? [])
    .filter((use) => use.type === 'MemberExpression' && isUsedAsKey(script, use.object));
}
