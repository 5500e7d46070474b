/** New objects, arrays and tuples. */
import type { Expression } from '../../../analysis/form/program.js';
import { assign, builtin, evaluate, literal, member, sequence, unknown, variable } from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { constructorOf } from '../library/index.js';
import { arrayHolding, zeroedArray } from '../library/memory.js';
import { identifierOf, nameOf, type TypeDeclaration } from '../declarations.js';
import { termOf } from '../syntax/terms.js';
import { elementOf, sizeOf, type Type } from '../syntax/types.js';
import { lowerArguments } from './arguments.js';
import { callOneOf } from './calls.js';
import { lower, lowerTerm } from './expressions.js';
import { selfOf } from './names.js';
import type { CSharpScope, Typed } from './scope.js';

/** The declaration that has a class's constructors. One in another file counts if they deal with the registry. */
function classNamed(type: Type, { unit, interest }: CSharpScope): TypeDeclaration | undefined {
  const { declarations, imports, file } = unit;
  const name = type?.replace(/<.*/, '') ?? '';
  const own = declarations.types.get(name);
  if (own?.methods.has(name) === true || !imports.helpers.distances.has(`${name}.${name}`)) return own;
  const [other] = imports.typesWith(name, name, file, interest);
  return other ?? own;
}

/** An object is something unknown with fields, so a key that is stored in one counts as handed on. */
export function lowerNew(node: Syntax, scope: CSharpScope, expected: Type): Typed {
  const type = scope.typeOf(node.field('type')) ?? expected;
  const args = lowerArguments(node.child('argument_list'), scope);
  const values = args.map(({ value }) => value);
  const object = variable(scope.temporary());
  const own = classNamed(type, scope);
  const construct = own && callOneOf(own.methods.get(own.name) ?? [], object, args, node.site, scope);
  const types = args.map((argument) => argument.type);
  const model = own ? undefined : constructorOf(type, types, scope.unit.widensCharacters);
  const created = model ? builtin(model, node.site, ...values) : construct ? unknown() : unknown(...values);

  const steps = (node.child('initializer_expression')?.children ?? []).map((item) => {
    const term = termOf(item);
    if (term.kind !== 'binary' || term.operator !== '=') return unknown(lowerTerm(term, scope).value);
    const { value } = lowerTerm(term.right, scope);
    const name = term.left.kind === 'atom' && term.left.node.type === 'identifier' ? term.left.node : undefined;
    return name ? assign(member(object, identifierOf(name)), value) : unknown(value);
  });
  if (construct) steps.unshift(construct.value);
  return {
    value: steps.length > 0 ? sequence([assign(object, created), ...steps].map(evaluate), object) : created,
    type,
  };
}

/** `: this(...)` or `: base(...)`. */
export function lowerConstructorChain(node: Syntax, scope: CSharpScope): Expression {
  const { owner } = scope.method.routine;
  const target = node.child('this') ? owner : classNamed(owner?.bases[0], scope);
  const args = lowerArguments(node.child('argument_list'), scope);
  const chained = callOneOf(target?.methods.get(target.name) ?? [], selfOf(scope), args, node.site, scope);
  return chained?.value ?? unknown(...args.map(({ value }) => value));
}

export function lowerArray(node: Syntax, scope: CSharpScope, expected: Type): Typed {
  const declared = node.field('type');
  const items = itemsOf(node)?.map((item) => lower(item, scope));
  const stated = declared ? scope.typeOf(declared.field('type')) : elementOf(expected);
  const item = stated ?? items?.[0]?.type;
  const type = declared || !expected ? item && `${item}[]` : expected;
  const width = sizeOf(item);
  const values = items?.map(({ value }) => value);
  const isArray = /\[\]$|\*$|^Span</.test(type ?? '[]');
  if (!isArray || node.children.some((child) => child.child('spread_element')))
    return { value: unknown(...(values ?? [])), type };
  if (values)
    return {
      value: width ? builtin(arrayHolding(width), node.site, ...values) : { kind: 'list', items: values },
      type,
    };

  const lengths = (declared?.field('rank')?.children ?? []).map((length) => lower(length, scope).value);
  const isFlat = width !== undefined && lengths.length === 1;
  return { value: isFlat ? builtin(zeroedArray(width), node.site, lengths[0] ?? literal(0)) : unknown(), type };
}

function itemsOf(node: Syntax): readonly Syntax[] | undefined {
  if (node.type === 'collection_expression') return node.children.flatMap((item) => item.children[0]?.children ?? []);
  return (node.type === 'initializer_expression' ? node : node.child('initializer_expression'))?.children;
}

/** A tuple or an anonymous object. The names of a tuple's items may come from its type, which is not followed. */
export function lowerRecord(node: Syntax, scope: CSharpScope): Typed {
  if (node.type !== 'tuple_expression') {
    const values = node.children.filter((child) => node.parts[node.parts.indexOf(child) + 1]?.type !== '=');
    return { value: unknown(...values.map((value) => lower(value, scope).value)) };
  }
  const fields = node.children.flatMap((item, index) => {
    const held = variable(scope.temporary());
    const first = { name: `Item${index + 1}`, value: assign(held, lower(item.children.at(-1) ?? item, scope).value) };
    return nameOf(item) ? [first, { name: nameOf(item), value: held }] : [first];
  });
  return { value: { kind: 'record', fields, partial: true } };
}
