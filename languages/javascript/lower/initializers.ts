/** The value that a variable has wherever its assignment is out of sight: in another function, or another file. */
import type { Expression, Variable } from '../../../analysis/form/program.js';
import { builtin, element, literal, member, variable } from '../../shared/build.js';
import { unlessPrimitive } from '../library/operators.js';
import { lowerImport } from '../imports/imports.js';
import { bare, isClass, isFunction, isNullish, keyName, lastName, stringIn, type Binding, type Node } from './ast.js';
import { lowerEnum, lowerNamespace } from './enums.js';
import { lowerExpression } from './expressions.js';
import { ScriptFrame } from './frame.js';
import { lowerFunction } from './functions.js';
import type { Script } from './script.js';

export function initializerOf(script: Script, binding: Binding): Variable['initializer'] {
  const definition = binding.defs.findLast(({ node }) => !/^TS(Interface|TypeAlias|DeclareFunction)/.test(node.type));
  if (!definition || definition.type === 'CatchClause') return undefined;
  // A closure keeps a parameter's value, although nothing says beforehand what that is.
  if (definition.type === 'Parameter')
    return binding.references.every((each) => !each.isWrite() || each.init) ? () => undefined : undefined;
  const { node } = definition;
  if (definition.type === 'ImportBinding') return () => lowerImport(script, node);
  if (node.type === 'TSEnumDeclaration') return () => lowerEnum(script, node);
  if (node.type === 'TSModuleDeclaration') return () => lowerNamespace(script, node);
  if (isFunction(node) || isClass(node)) {
    if (binding.references.some((reference) => reference.isWrite())) return undefined;
    return () => (isClass(node) ? { kind: 'class', definition: script.classOf(node) } : lowerFunction(script, node));
  }
  const write = onlyWriteOf(binding);
  if (!write) return undefined;
  const isLate = !binding.references.some(({ identifier, init }) => init && identifier === write);
  return () => {
    const value = valueGivenTo(script, write);
    return value && isLate ? builtin(unlessPrimitive, script.site(write), value) : value;
  };
}

/** The identifier through which a variable gets its only value. A placeholder before a loader has run is no value. */
export function onlyWriteOf(binding: Binding): Node | undefined {
  const writes = binding.references.filter((reference) => reference.isWrite());
  const [first] = writes;
  if (first?.init && writes.every(({ identifier }) => identifier === first.identifier)) return first.identifier;
  const [only, other] = writes.filter(({ writeExpr }) => !writeExpr || !isPlaceholder(writeExpr));
  return only?.writeExpr && !other && isLoaded(only.writeExpr) ? only.identifier : undefined;
}

export function isPlaceholder(node: Node): boolean {
  return isNullish(node) || (node.type === 'Literal' && node.value === false);
}

/** Whether an expression looks like what a lazy loader stores: a module, a library, a declaration or a table of them. */
export function isLoaded(expression: Node): boolean {
  const node = bare(expression);
  switch (node.type) {
    case 'AwaitExpression':
      return isLoaded(node.argument);
    case 'MemberExpression':
      return !node.computed && node.property.name !== 'value' && node.object.type !== 'ThisExpression';
    case 'LogicalExpression':
      return isLoaded(node.right);
    case 'ConditionalExpression':
      return isLoaded(node.consequent) || isLoaded(node.alternate);
    case 'ObjectExpression':
      return node.properties.some((each) => each.type === 'Property' && (isLoaded(each.value) || each.shorthand));
    case 'CallExpression':
    case 'NewExpression':
      if (/^(read|get)(Big)?U?[Ii]nt|^(deref|decode)$/.test(lastName(node.callee) ?? '')) return false;
      return (
        node.arguments.length === 0 ||
        namesKey(node.arguments[0]) ||
        /^(func|stdcall|declare|Library|dlopen|pointer|refType|promisify|freeze|then)$|load|bind|require|import/i.test(
          lastName(node.callee) ?? 'load',
        ) ||
        node.arguments.some((argument) => /^Reg|\(|advapi32/i.test(stringIn(argument) ?? ''))
      );
    case 'ImportExpression':
      return true;
    default:
      return isFunction(node) || isClass(node);
  }
}

/** The options of winreg's constructor. */
function namesKey(node: Node | undefined): boolean {
  return node?.type === 'ObjectExpression' && node.properties.some((each) => 'key' in each && keyName(each) === 'hive');
}

/** What a declaration or assignment gives to one part of its pattern. */
function valueGivenTo(script: Script, target: Node): Expression | undefined {
  const { parent } = target;
  switch (parent?.type) {
    case 'VariableDeclarator':
    case 'AssignmentExpression': {
      const value = parent.type === 'VariableDeclarator' ? parent.init : parent.right;
      if (!value || (parent.type === 'AssignmentExpression' && !/^(\?\?|\|\|)?=$/.test(parent.operator))) break;
      return target.type === 'Identifier'
        ? lowerExpression(new ScriptFrame(script), value)
        : variable(script.constantFor(value));
    }
    case 'Property': {
      const [object, name] = [valueGivenTo(script, parent.parent), keyName(parent)];
      return object && name !== undefined ? member(object, name) : undefined;
    }
    case 'ArrayPattern': {
      const list = valueGivenTo(script, parent);
      return list && element(list, literal(parent.elements.findIndex((each) => each === target)));
    }
    default:
  }
  return undefined;
}
