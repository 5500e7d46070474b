/** Gives declarations and members their meaning. */
import type { Variable } from '../../analysis/form/program.js';
import { binary, literal, member, unknown, variable } from '../shared/build.js';
import { lowerTerm } from './lower/expressions.js';
import { stored, type Operand } from './lower/operands.js';
import type { Meaning, PascalScope } from './lower/scope.js';
import { isRoutine, type Declaration, type TypeName } from './syntax/tree.js';
import { isRegistryMember } from './lower/tregistry.js';
import { builtInType, lineageOf, POINTER, registryClassOf, UNKNOWN, type Type } from './lower/types.js';

export function resolveType(type: TypeName | undefined, scope: PascalScope, name = ''): Type {
  switch (type?.kind) {
    case 'named':
      return typeNamed(type.name, scope) ?? (/^l?p/.test(type.name) ? POINTER : UNKNOWN);
    case 'pointer':
      return { kind: 'pointer', item: resolveType(type.to, scope) };
    case 'array': {
      const item = resolveType(type.of, scope);
      const { bounds } = type;
      if (!bounds) return { kind: 'list', item };
      const count = bounds.kind === 'name' && bounds.name === 'byte' ? literal(256) : undefined;
      if (bounds.kind !== 'binary') return { kind: 'array', item, low: literal(0), count };
      const [low, high] = [lowerTerm(bounds.left, scope).value, lowerTerm(bounds.right, scope).value];
      return { kind: 'array', item, low, count: binary('+', binary('-', high, low), literal(1)) };
    }
    case 'record':
    case 'class':
      return { kind: type.kind, name, structure: type, home: scope.root, parent: typeNamed(type.parent ?? '', scope) };
    default:
      return UNKNOWN;
  }
}

function typeNamed(name: string, scope: PascalScope): Type | undefined {
  const meaning = scope.lookup(name);
  return meaning?.kind === 'type' ? meaning.type : builtInType(name, scope.unit.width);
}

/** The meaning of a constant, type, routine or global variable. */
export function meaningOf(name: string, declarations: readonly Declaration[], scope: PascalScope): Meaning | undefined {
  const [declaration] = declarations;
  switch (declaration?.kind) {
    case 'routine':
      return { kind: 'routine', overloads: declarations.filter(isRoutine), scope };
    case 'type': {
      // Units for older compilers declare it themselves, as a mere AnsiString.
      const standard = name === 'rawbytestring' ? builtInType(name, scope.unit.width) : undefined;
      return { kind: 'type', type: standard ?? resolveType(declaration.type, scope, name) };
    }
    case 'constant': {
      const value = declaration.value && lowerTerm(declaration.value, scope);
      const type = declaration.type ? resolveType(declaration.type, scope) : (value?.type ?? UNKNOWN);
      // A typed constant in a routine often serves as a static variable.
      const isStatic = declaration.type && scope.current;
      const isTable = value?.value.kind === 'list' && type.kind === 'array';
      const isKnown = isTable ? type.item.kind === 'string' : !isStatic;
      const constant: Variable = { name, initializer: () => (isKnown ? value?.value : undefined) };
      const known = value?.value.kind === 'literal' && !declaration.type ? value.value : variable(constant);
      return { kind: 'value', at: (site) => ({ value: known, type, site, isFixed: true }) };
    }
    case 'variable': {
      const type = resolveType(declaration.type, scope);
      if (declaration.isAlias) return { kind: 'value', at: (site) => ({ value: unknown(), type, site }) };
      const global = variable({ name: scope.spelled(name) });
      return { kind: 'value', at: (site) => stored(global, type, site) };
    }
    default:
      return undefined;
  }
}

/** A member that the type is known to have. `from` is where in its lineage the search begins. */
export function memberOf(self: Operand, name: string, scope: PascalScope, from: Type = self.type): Meaning | undefined {
  for (const { name: className, structure, home: root = scope.root } of lineageOf(from)) {
    const declarations = structure?.members.get(name) ?? [];
    const [declaration] = declarations;
    if (declaration?.kind === 'routine') {
      const implementations = root.unit.declarations.get(`${className}.${name}`) ?? [];
      return { kind: 'routine', overloads: [...declarations, ...implementations].filter(isRoutine), scope: root, self };
    }
    if (declaration?.kind === 'variable' || declaration?.kind === 'property') {
      const type = resolveType(declaration.type, root);
      const field = (declaration.kind === 'property' ? declaration.field : undefined) ?? name;
      return { kind: 'value', at: (site) => stored(member(self.value, root.spelled(field)), type, site) };
    }
    if (declaration) return meaningOf(name, declarations, root);
  }
  const isKnown = (registryClassOf(from) && isRegistryMember(name)) || (name === 'free' && from.kind !== 'record');
  return isKnown ? { kind: 'member', self } : undefined;
}
