/** What a name or a member stands for. */
import type { Expression, Site } from '../../../analysis/form/program.js';
import { contains } from '../../../analysis/form/sites.js';
import { binary, builtin, literal, member, unknown, variable } from '../../shared/build.js';
import { externalConstant } from '../library/constants.js';
import { propertyOf } from '../library/index.js';
import { holdsFilePath, someFilePath } from '../library/paths.js';
import type { Field, Routine, TypeDeclaration } from '../declarations.js';
import { normalizeType, type Type } from '../syntax/types.js';
import { lower } from './expressions.js';
import { isRegistryKey, lowerKeyProperty } from './registry-key.js';
import { readLocal, type CSharpScope, type Typed } from './scope.js';
import type { CompilationUnit } from './unit.js';

/** The types in which a bare name may be a member, the nearest first. Other files are looked at last. */
export function* visibleTypes(name: string, { unit, method, interest }: CSharpScope): Generator<TypeDeclaration> {
  const { declarations, imports, file } = unit;
  const around: string[] = [];
  for (let type = method.routine.owner; type; type = type.outer) around.push(type.name);
  around.push(...declarations.staticImports);
  for (const type of around) yield* declarations.lineage(declarations.types.get(type));
  for (const type of around) yield* imports.typesWith(name, type, file, interest);
}

/** The types in which to look for a member of `object`, which may be a value or the name of a type. */
export function* typesOf(object: Typed, name: string, { unit, interest }: CSharpScope): Generator<TypeDeclaration> {
  const { declarations, imports, file } = unit;
  const type = object.type?.replace(/<.*|\*$/, '');
  const own = object.names ?? declarations.types.get(type ?? '');
  yield* declarations.lineage(own);
  // An object of a class from another file is unseen code, unless that class deals with the registry.
  const isWrapper = imports.helpers.members.has(name) || imports.helpers.owners.has(type ?? '');
  const path = own?.name ?? object.path ?? (isWrapper ? type : undefined);
  if (path) yield* imports.typesWith(name, path, file, interest);
}

export function selfOf({ method }: CSharpScope): Expression {
  return method.self ? variable(method.self) : unknown();
}

export function resolveName(name: string, site: Site, scope: CSharpScope): Typed {
  const local = scope.local(name);
  if (local) return readLocal(local);
  const routine = scope.localFunction(name);
  if (routine) return { value: { kind: 'function', definition: scope.unit.definitionOf(routine) } };
  const field = findField(visibleTypes(name, scope), name);
  if (field) return readField(field, selfOf(scope), site, scope.unit);

  const { types, aliases, staticImports } = scope.unit.declarations;
  const names = types.get(aliases.get(name) ?? name);
  if (names) return { value: unknown(), names, path: name };
  const imported = staticImports.map((type) => externalConstant(`${type}.${name}`)).find(Boolean);
  return imported ?? external(normalizeType(name, aliases) ?? name, scope.unit);
}

export function memberOf(object: Typed, name: string, site: Site, scope: CSharpScope): Typed {
  const field = findField(typesOf(object, name, scope), name);
  if (field) return readField(field, object.value, site, scope.unit);
  if (object.path) {
    const path = `${object.path}.${object.path === 'System' ? normalizeType(name) : name}`;
    if (holdsFilePath(path)) return { value: builtin(someFilePath, site), type: 'string' };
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
function external(path: string, unit: CompilationUnit): Typed {
  return externalConstant(path) ?? { value: variable(unit.global(path)), path };
}

function findField(types: Iterable<TypeDeclaration>, name: string): Field | undefined {
  for (const { fields } of types) if (fields.has(name)) return fields.get(name);
  return undefined;
}

export function readField(field: Field, object: Expression, site: Site, unit: CompilationUnit): Typed {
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

/** Whether the field always holds what its declaration gives it, and giving that has no effect. */
export function isFixed(field: Field, unit: CompilationUnit): boolean {
  const { modifiers, initializer, type } = field;
  if (modifiers.includes('const')) return true;
  if (!initializer) return false;
  const calls = (name: string) => (type === 'RegistryKey' ? name === '(' : /^(GetValue|\w+SubKey)$/.test(name));
  const tokens = unit.homeOf(field).file.tokensIn(initializer);
  return !tokens.some(({ text }) => calls(text)) && writesTo(field, unit)?.length === 0;
}

/** Where the code of a field's class assigns it, its initializer aside. Absent if other classes may assign it too. */
export function writesTo(field: Field, unit: CompilationUnit): Site[] | undefined {
  const { name, node, owner, modifiers } = field;
  const isOpen = modifiers.some((word) => /^(public|internal|protected)$/.test(word));
  if (isOpen && !modifiers.includes('readonly')) return undefined;
  const home = unit.homeOf(field).file;
  const files = new Set([home, ...unit.imports.partsOf(owner.name, home).map(({ file }) => file)]);
  return [...files]
    .flatMap((file) => file.writesTo(name).map((start) => ({ source: file.source, start, end: start + name.length })))
    .filter((site) => !contains(node, site));
}

function initialValue(field: Field, type: Type, unit: CompilationUnit): Expression {
  if (field.initializer) return lower(field.initializer, unit.scopeIn(field), type).value;
  // A member of an enum counts on from the last one with a value.
  const members = [...field.owner.fields.values()];
  const index = members.indexOf(field);
  const anchor = members.findLastIndex(({ initializer }, position) => initializer && position < index);
  const base = members[anchor];
  return base ? binary('+', initialValue(base, type, unit), literal(index - anchor)) : literal(index);
}
