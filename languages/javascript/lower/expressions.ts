import type { TSESTree } from '@typescript-eslint/utils';
import type { Expression, RecordField } from '../../../analysis/form/program.js';
import {
  builtin,
  conditional,
  element,
  evaluate,
  external,
  literal,
  member,
  sequence,
  unknown,
  variable,
} from '../../shared/build.js';
import { listOfParts } from '../library/collections.js';
import { computedField, recordOfParts } from '../library/objects.js';
import { getterOf } from '../library/functions.js';
import { isKnownNull, toNumber } from '../library/operators.js';
import { lowerModule } from '../imports/imports.js';
import { packageInCast } from '../routes/seeds.js';
import { isFunction, keyName, lastName, memberName, stringIn, type Node } from './ast.js';
import { lowerCall } from './calls.js';
import { fieldOfThis, lowerClass, superMember } from './classes.js';
import type { ScriptFrame } from './frame.js';
import { lowerFunction } from './functions.js';
import { lowerAssignment, lowerBinary, lowerUnary, lowerUpdate, SHORT_CIRCUITS } from './operators.js';
import { slotName } from './outline.js';
import { lowerRegExp, lowerString, lowerTaggedTemplate, lowerTemplate } from './strings.js';

/** Libraries that programs come by in too many ways to follow, and always keep under their own name. */
const SELF_NAMED = new Set(['koffi', 'ctypes']);

export function lowerExpression(frame: ScriptFrame, node: Node): Expression {
  frame.enter();
  return frame.leave(lowerNested(frame, node));
}

function lowerNested(frame: ScriptFrame, node: Node): Expression {
  const lower = (part: Node): Expression => lowerExpression(frame, part);
  switch (node.type) {
    case 'Identifier':
      return lowerIdentifier(frame, node);
    case 'Literal':
      if ('regex' in node) return lowerRegExp(node.regex);
      if (typeof node.value === 'string') return lowerString(node.value, node.raw.slice(1, -1));
      return literal(typeof node.value === 'bigint' ? toNumber(node.value) : node.value);
    case 'TemplateLiteral':
      return lowerTemplate(frame, node);
    case 'MemberExpression':
      return lowerAccess(frame, node, (value) => value);
    case 'CallExpression':
    case 'NewExpression':
      return lowerCall(frame, node, (value) => value);
    case 'TSAsExpression': {
      const name = packageInCast(node);
      return name === undefined ? lower(node.expression) : external(name);
    }
    case 'ChainExpression':
    case 'TSNonNullExpression':
    case 'TSSatisfiesExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
      return lower(node.expression);
    case 'AwaitExpression':
      return lower(node.argument);
    case 'ThisExpression':
    case 'Super':
      return frame.owner ? { kind: 'this' } : unknown();
    case 'ArrayExpression':
      return lowerArray(frame, node);
    case 'ObjectExpression':
      return lowerObject(frame, node);
    case 'FunctionExpression':
    case 'FunctionDeclaration':
    case 'ArrowFunctionExpression':
      return lowerFunction(frame.script, node);
    case 'ClassExpression':
    case 'ClassDeclaration':
      return lowerClass(frame, node);
    case 'UnaryExpression':
      return lowerUnary(frame, node);
    case 'UpdateExpression':
      return lowerUpdate(frame, node);
    case 'BinaryExpression':
      return lowerBinary(frame, node);
    case 'LogicalExpression':
      return { kind: SHORT_CIRCUITS[node.operator], left: lower(node.left), right: lower(node.right) };
    case 'AssignmentExpression':
      return lowerAssignment(frame, node);
    case 'ConditionalExpression':
      return conditional(lower(node.test), lower(node.consequent), lower(node.alternate));
    case 'SequenceExpression': {
      const values = node.expressions.map(lower);
      return sequence(values.slice(0, -1).map(evaluate), values.at(-1) ?? unknown());
    }
    case 'ImportExpression':
      return lowerModule(frame.script, stringIn(node.source) ?? '', 'import');
    case 'TaggedTemplateExpression':
      return lowerTaggedTemplate(frame, node);
    case 'MetaProperty':
      return external(`${node.meta.name}.${node.property.name}`);
    case 'YieldExpression':
    case 'SpreadElement':
      return node.argument ? unknown(lower(node.argument)) : unknown();
    default:
      return unknown(...mentionedIn(frame, node));
  }
}

function lowerIdentifier(frame: ScriptFrame, node: TSESTree.Identifier): Expression {
  const { script } = frame;
  const binding = script.bindingOf(node);
  const definition = binding?.defs[0]?.node;
  if (definition?.type === 'TSEnumMember')
    return member(lowerExpression(frame, definition.parent.parent.id), node.name);
  if (binding) return variable(script.variableOf(binding));
  if (node.name === 'undefined') return literal(undefined);
  if (node.name === 'arguments') return unknown(...argumentsAround(frame, node));
  const isAssigned = script.outline.globals
    .get(node.name)
    ?.some(
      ({ parent }) =>
        parent?.type === 'AssignmentExpression' &&
        lastName(parent.left) === node.name &&
        parent.left.type === 'Identifier',
    );
  return isAssigned && node.name !== 'exports' ? variable(script.project.globalNamed(node.name)) : external(node.name);
}

function argumentsAround(frame: ScriptFrame, node: Node): Expression[] {
  let owner = node.parent;
  while (owner && (!isFunction(owner) || owner.type === 'ArrowFunctionExpression')) owner = owner.parent;
  return (owner?.params ?? []).filter(({ type }) => type === 'Identifier').map((name) => lowerExpression(frame, name));
}

/** The variables inside syntax that is not understood, such as JSX. */
function mentionedIn(frame: ScriptFrame, node: Node): Expression[] {
  const { script } = frame;
  let scope = null;
  for (let outer: Node | undefined = node; outer && !scope; outer = outer.parent) {
    scope = script.outline.tree.scopeManager.acquire(outer, true);
  }
  return [...(scope?.references ?? []), ...(scope?.childScopes.flatMap(({ through }) => through) ?? [])]
    .filter(({ identifier }) => node.range[0] <= identifier.range[0] && identifier.range[1] <= node.range[1])
    .flatMap(({ identifier }) => script.bindingOf(identifier) ?? [])
    .map((binding) => variable(script.variableOf(binding)));
}

/** What is done with a value further along a chain. A `?.` skips all of it. */
export type Rest = (value: Expression) => Expression;

export function lowerLink(frame: ScriptFrame, node: Node, rest: Rest): Expression {
  frame.enter();
  if (node.type === 'TSNonNullExpression') return frame.leave(lowerLink(frame, node.expression, rest));
  if (node.type === 'MemberExpression') return frame.leave(lowerAccess(frame, node, rest));
  if (node.type === 'CallExpression') return frame.leave(lowerCall(frame, node, rest));
  return frame.leave(rest(lowerNested(frame, node)));
}

/** Lowers the object of a member expression, and goes on unless a `?.` finds it null. */
export function lowerObjectOf(frame: ScriptFrame, node: TSESTree.MemberExpression, rest: Rest): Expression {
  const library = lastName(node.object) ?? '';
  if (SELF_NAMED.has(library)) return rest(external(library));
  return lowerLink(frame, node.object, node.optional ? (object) => unlessNull(frame, node, object, rest) : rest);
}

export function unlessNull(frame: ScriptFrame, node: Node, value: Expression, rest: Rest): Expression {
  return frame.sharing(value, (held) =>
    conditional(builtin(isKnownNull, frame.site(node), held), literal(undefined), rest(held)),
  );
}

function lowerAccess(frame: ScriptFrame, node: TSESTree.MemberExpression, rest: Rest): Expression {
  const { property } = node;
  // The first two arguments of a process are paths, which the library knows by name.
  const isArgument = property.type === 'Literal' && memberName(node.object) === 'argv';
  const name = isArgument ? String(property.value) : memberName(node);
  if (name === undefined) {
    return lowerObjectOf(frame, node, (object) => rest(element(object, lowerExpression(frame, node.property))));
  }
  if (node.object.type === 'Super') return rest(superMember(frame, node, name));
  const isDetached = node.object.type === 'ThisExpression' && !frame.owner;
  const fixed = isDetached ? fieldOfThis(frame.script, node, name) : frame.script.statics.variableAt(node);
  return fixed
    ? rest(variable(fixed))
    : lowerObjectOf(frame, node, (object) => rest(readMember(frame, node, object, name)));
}

export function readMember(frame: ScriptFrame, node: Node, object: Expression, name: string): Expression {
  const { project, takesRoutes } = frame.script;
  // An operation of its own has a place of its own, for a report about an item that may be missing.
  const isOperation = project.hasAccessor(`get ${name}`) || (takesRoutes && (name === 'value' || name === 'data'));
  return isOperation ? builtin(getterOf(name), frame.site(node), object) : member(object, name);
}

function lowerArray(frame: ScriptFrame, node: TSESTree.ArrayExpression): Expression {
  const lower = (item: Node | null): Expression => (item ? lowerExpression(frame, item) : literal(undefined));
  if (!node.elements.some((item) => item?.type === 'SpreadElement'))
    return { kind: 'list', items: node.elements.map(lower) };
  return lowerSpread(frame, node, node.elements);
}

/** The list that items with `...` among them come to. */
export function lowerSpread(frame: ScriptFrame, node: Node, items: readonly (Node | null)[]): Expression {
  const parts = items.map((item): Expression => {
    if (item?.type === 'SpreadElement') return lowerExpression(frame, item.argument);
    return { kind: 'list', items: [item ? lowerExpression(frame, item) : literal(undefined)] };
  });
  return builtin(listOfParts, frame.site(node), ...parts);
}

function lowerObject(frame: ScriptFrame, node: TSESTree.ObjectExpression): Expression {
  // An object that outlives its function may have been given more fields since.
  const partial = !frame.owner;
  let fields: RecordField[] = [];
  const parts: Expression[] = [{ kind: 'record', fields, partial }];
  for (const property of node.properties) {
    const name = property.type === 'Property' ? keyName(property) : undefined;
    if (property.type === 'Property' && name !== undefined) {
      fields.push({
        name: slotName(property, name),
        value: lowerExpression(frame, property.value),
        site: frame.site(property),
      });
      continue;
    }
    const operands = property.type === 'Property' ? [property.key, property.value] : [property.argument];
    const values = operands.map((operand) => lowerExpression(frame, operand));
    fields = [];
    const spread = values.length === 1 && values[0];
    parts.push(spread || builtin(computedField, frame.site(property), ...values), { kind: 'record', fields });
  }
  return parts.length === 1 && parts[0] ? parts[0] : builtin(recordOfParts, frame.site(node), ...parts);
}
