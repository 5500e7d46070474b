/** What a name or a member stands for. */
import type { Expression, Site } from '../../../analysis/form/program.js';
import { binary, builtin, literal, member, unknown, variable } from '../../shared/build.js';
import { externalConstant } from '../library/constants.js';
import { propertyOf } from '../library/index.js';
import type { Field, Routine, TypeDeclaration } from '../declarations.js';
import { normalizeType, type Type } from '../syntax/types.js';
import { lower } from './expressions.js';
import { isRegistryKey, lowerKeyProperty } from './registry-key.js';
import { readLocal, type CSharpScope, type Typed } from './scope.js';
import type { Unit } from './unit.js';

/** The types whose members a bare name can mean, the nearest first. */
export function visibleTypes(scope: CSharpScope): TypeDeclaration[] {
  const { declarations } = scope.unit;
  const types: TypeDeclaration[] = [];
  for (let type = scope.method.routine.owner; type; type = type.outer) types.push(...declarations.lineage(type));
  return [...types, ...declarations.staticImports.flatMap((name) => declarations.types.get(name) ?? [])];
}

/** The types in which to look for a member of `object`. */
export function typesOf(object: Typed, { unit: { declarations } }: CSharpScope): TypeDeclaration[] {
  return declarations.lineage(object.names ?? declarations.types.get(object.type?.replace(/<.*|\*$/, '') ?? ''));
}

export function selfOf({ method }: CSharpScope): Expression {
  return method.self ? variable(method.self) : unknown();
}

export function resolveName(name: string, site: Site, scope: CSharpScope): Typed {
  const local = scope.local(name);
  if (local) return readLocal(local);
  const routine = scope.localFunction(name);
  if (routine) return { value: { kind: 'function', definition: scope.unit.definitionOf(routine) } };
  const field = findField(visibleTypes(scope), name);
  if (field) return readField(field, selfOf(scope), site, scope.unit);

  const { types, aliases, staticImports } = scope.unit.declarations;
  const names = types.get(aliases.get(name) ?? name);
  if (names) return { value: unknown(), names, path: name };
  const imported = staticImports.map((type) => externalConstant(`${type}.${name}`)).find(Boolean);
  return imported ?? external(normalizeType(name, aliases) ?? name, scope.unit);
}

export function memberOf(object: Typed, name: string, site: Site, scope: CSharpScope): Typed {
  const field = findField(typesOf(object, scope), name);
  if (field) return readField(field, object.value, site, scope.unit);
  if (object.path) {
    const path = `${object.path}.${object.path === 'System' ? normalizeType(name) : name}`;
    const names = externalConstant(path) ? undefined : scope.unit.declarations.types.get(name);
    return names ? { value: unknown(), names, path } : external(path, scope.unit);
  }
  const ofKey = isRegistryKey(object, scope) ? lowerKeyProperty(object, name, site) : undefined;
  if (ofKey) return ofKey;
  const property = propertyOf(object.type, name);
  if (!property) return { value: member(object.value, name), type: name === 'Capacity' ? 'int' : undefined };
  const value = builtin(property.model, site, object.value);
  // Setting a StringBuilder's length cuts its text, and leaves its capacity.
  const store = (given: Expression) => (object.type === 'StringBuilder' ? given : unknown(object.value, given));
  return { value, type: property.returns, store };
}

/** It may be a type, a constant, or a field of a base class: a variable that nothing is known about fits them all. */
function external(path: string, unit: Unit): Typed {
  return externalConstant(path) ?? { value: variable(unit.global(path)), path };
}

function findField(types: readonly TypeDeclaration[], name: string): Field | undefined {
  return types.find(({ fields }) => fields.has(name))?.fields.get(name);
}

function readField(field: Field, object: Expression, site: Site, unit: Unit): Typed {
  const { name, type, getter, setter, modifiers } = field;
  const call = (accessor: Routine, ...values: Expression[]): Expression => ({
    kind: 'call',
    callee: { kind: 'function', definition: unit.definitionOf(accessor) },
    arguments: [...(accessor.takesThis ? [object] : []), ...values].map((value) => ({ value, site })),
    site,
  });
  if (getter ?? setter) {
    return {
      value: getter ? call(getter) : unknown(),
      type,
      store: (value) => (setter ? call(setter, value) : unknown(value)),
    };
  }
  if (isFixed(field, unit)) return { value: variable(unit.global(field, () => initialValue(field, type, unit))), type };
  return { value: modifiers.includes('static') ? variable(unit.global(field)) : member(object, name), type };
}

const fixed = new WeakMap<Field, boolean>();

/** Whether the field always holds what its declaration gives it, and giving that has no effect. */
function isFixed(field: Field, { source }: Unit): boolean {
  const { name, modifiers, initializer, type } = field;
  if (modifiers.includes('const')) return true;
  if (!initializer || (type === 'RegistryKey' && initializer.text.includes('('))) return false;
  if (!fixed.has(field)) {
    const isOpenToOthers =
      !modifiers.includes('readonly') && modifiers.some((word) => /^(public|internal|protected)$/.test(word));
    const writes = new RegExp(
      String.raw`\b${name}\s*(?:[-+*/|&?]*=(?!=)|\+\+|--)|(?:\b(?:ref|out)\s|&|\+\+|--)\s*(?:\w+\.)*${name}\b`,
      'g',
    );
    const callsRegistry = /\.(GetValue|\w+SubKey)\b/.test(initializer.text);
    fixed.set(field, !isOpenToOthers && !callsRegistry && (source.text.match(writes)?.length ?? 0) <= 1);
  }
  return fixed.get(field) === true;
}

function initialValue(field: Field, type: Type, unit: Unit): Expression {
  if (field.initializer) return lower(field.initializer, unit.scopeIn(field), type).value;
  // A member of an enum counts on from the last one with a value.
  const members = [...field.owner.fields.values()];
  const index = members.indexOf(field);
  const anchor = members.findLastIndex(({ initializer }, position) => initializer && position < index);
  const base = members[anchor];
  return base ? binary('+', initialValue(base, type, unit), literal(index - anchor)) : literal(index);
}
