/** Finds what a call means: a function of the file, a registry function, a modelled one, or unseen code. */
import { guessRejectsNull } from '../../../analysis/contracts/guesses.js';
import type { Expression, Site } from '../../../analysis/form/program.js';
import { textOf } from '../../../analysis/form/sites.js';
import { builtin, conditional, external, isNull, literal, member, unknown } from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { assertFound, extended } from '../library/core.js';
import { methodOf, staticMethod, type Member } from '../library/index.js';
import { disposed } from '../library/registry-key.js';
import { identifierOf, modifiersOf, type Routine, type TypeDeclaration } from '../declarations.js';
import type { TermOf } from '../syntax/terms.js';
import { call, chooseOverload, lowerArguments, type Passed } from './arguments.js';
import { lowerTerm } from './expressions.js';
import { importOf, lowerImportedCall, lowerUndeclaredCall } from './pinvoke.js';
import { selfOf, typesOf, visibleTypes } from './names.js';
import { siteOf } from './operators.js';
import { lowerKeyMethod, lowerMirroredMethod, lowerRegistryMethod, standInType } from './registry-key.js';
import type { CSharpScope, Typed } from './scope.js';

/** A call by name. */
export interface Invocation {
  readonly name: string;
  /** What stands before the dot. */
  readonly receiver?: Typed & { readonly site: Site };
  readonly args: readonly Passed[];
  readonly site: Site;
  readonly nameStart?: number;
  readonly list?: Syntax;
  readonly typeArgument?: string;
}

export function lowerCall(term: TermOf<'applied'>, scope: CSharpScope): Typed {
  const { operand: callee, list } = term;
  const site = siteOf(term);
  const isName = callee.kind === 'atom' && /^(identifier|generic_name)$/.test(callee.node.type);
  const nameNode = callee.kind === 'member' ? callee.name : isName ? callee.node : undefined;
  const name = identifierOf(nameNode);
  if (!nameNode || (isName && scope.local(name))) {
    return { value: call(lowerTerm(callee, scope).value, lowerArguments(list, scope), site) };
  }
  if (isName && name === 'nameof') return { value: literal(/(\w+)\W*$/.exec(textOf(list))?.[1]), type: 'string' };

  const receiver =
    callee.kind === 'member' ? { ...lowerTerm(callee.operand, scope), site: siteOf(callee.operand) } : undefined;
  const typeArgument = scope.typeOf(nameNode.child('type_argument_list')?.children.at(-1));
  const invocation = {
    name,
    receiver,
    args: lowerArguments(list, scope),
    site,
    list,
    typeArgument,
    nameStart: nameNode.start,
  };
  return (
    lowerMirroredMethod(invocation, scope) ??
    lowerOwnCall(invocation, scope) ??
    lowerUndeclaredCall(invocation, scope) ??
    lowerRegistryMethod(invocation, scope) ??
    lowerKeyMethod(invocation, scope) ??
    lowerExtensionCall(invocation, scope) ??
    lowerLibraryCall(invocation, scope) ??
    lowerUnseenCall(invocation)
  );
}

/** The end of a `using`. `resource` is a variable. */
export function lowerDispose(resource: Typed, site: Site, scope: CSharpScope): Expression {
  const own = lowerOwnCall({ name: 'Dispose', receiver: { ...resource, site }, args: [], site }, scope);
  if (own) return conditional(isNull(resource.value), literal(null), own.value);
  return builtin(disposed(resource.type === 'RegistryKey'), site, resource.value);
}

function methodsIn(types: readonly TypeDeclaration[], name: string): Routine[] {
  return types.flatMap(({ methods }) => methods.get(name) ?? []);
}

function lowerOwnCall({ name, receiver, args, site }: Invocation, scope: CSharpScope): Typed | undefined {
  const self = receiver?.value ?? selfOf(scope);
  const local = receiver ? undefined : scope.localFunction(name);
  if (local) return callOneOf([local], self, args, site, scope);
  // An override hides the method that it overrides, so each type is tried by itself.
  for (const type of receiver ? typesOf(receiver, name, scope) : visibleTypes(name, scope)) {
    const lowered = callOneOf(methodsIn([type], name), self, args, site, scope);
    if (lowered) return lowered;
  }
  return undefined;
}

function lowerExtensionCall({ name, receiver, args, site }: Invocation, scope: CSharpScope): Typed | undefined {
  if (!receiver || receiver.names) return undefined;
  const { declarations, imports, file } = scope.unit;
  // On a receiver of unknown type, a name that the library has too could be either.
  const isLibrarys = methodOf(receiver.type, name) !== undefined;
  const own = methodsIn([...declarations.types.values()], name);
  const candidates = [...own, ...(isLibrarys ? [] : imports.extensions(name, file, scope.interest))].filter(
    ({ parameters: [first] }) => first?.modifier === 'this' && (first.type === receiver.type || !isLibrarys),
  );
  return callOneOf(candidates, unknown(), [receiver, ...args], site, scope);
}

export function callOneOf(
  candidates: readonly Routine[],
  self: Expression,
  args: readonly Passed[],
  site: Site,
  scope: CSharpScope,
): Typed | undefined {
  const match = chooseOverload(candidates, args, site, scope);
  if (!match) return undefined;
  const { routine } = match;
  const { unit } = scope;
  const imported = importOf(routine, unit);
  if (imported) return { value: lowerImportedCall(imported, match.args, site, scope), type: routine.returns };

  const mayBeReplaced = modifiersOf(routine.node).includes('virtual') && unit.roleOf(routine) !== 'helper';
  const isSeen = routine.body && !match.isAmbiguous && !mayBeReplaced;
  const callee: Expression = isSeen
    ? { kind: 'function', definition: unit.definitionOf(routine) }
    : external(routine.name);
  const all = routine.takesThis ? [{ value: self, site }, ...match.args] : match.args;
  return { value: call(callee, all, site), type: match.isAmbiguous ? undefined : routine.returns };
}

function lowerLibraryCall(invocation: Invocation, scope: CSharpScope): Typed | undefined {
  const { name, receiver, site, typeArgument } = invocation;
  const isTest = receiver?.path === 'Convert' && decidesBranch(invocation);
  const args = isTest ? invocation.args.map((argument) => asFound(argument, site)) : invocation.args;
  const owners = receiver ? [receiver.path?.split('.').at(-1)] : ['object', ...scope.unit.declarations.staticImports];
  const types = { args: args.map(({ type }) => type), typeArgument };
  const apply = ({ model, returns }: Member, ...operands: Expression[]) => ({
    value: builtin(model, site, ...operands, ...args.map(({ value }) => value)),
    type: returns,
  });
  const found = owners.map((owner) => owner && staticMethod(owner, name, types)).find(Boolean);
  if (found) return apply(found);
  const method = receiver && !receiver.names && methodOf(receiver.type, name);
  return method ? apply(method, receiver.value) : undefined;
}

const PART_OF_CONDITION = /^(binary|prefix_unary|parenthesized|is_pattern)_expression$/;

/** A call that decides a branch may be the program's own test for null. */
function decidesBranch({ list }: Invocation): boolean {
  let node = list?.parent;
  while (node?.parent && PART_OF_CONDITION.test(node.parent.type)) node = node.parent;
  return node !== undefined && node.parent?.field('condition') === node;
}

/** Leaves out the path on which the operand is the registry's null. */
function asFound<T extends { readonly value: Expression }>(operand: T, site: Site): T {
  return { ...operand, value: builtin(assertFound, site, operand.value) };
}

function lowerUnseenCall(invocation: Invocation): Typed {
  const { name, site } = invocation;
  const isGuard = guessRejectsNull(`${invocation.receiver?.path ?? ''}.${name}`) || decidesBranch(invocation);
  const guarded = <T extends { readonly value: Expression }>(operand: T): T =>
    isGuard ? asFound(operand, site) : operand;
  const [receiver, args] = [invocation.receiver && guarded(invocation.receiver), invocation.args.map(guarded)];
  const callee = receiver ? member(builtin(extended, site, receiver.value), name) : external(name);
  return { value: call(callee, args, site), type: standInType(invocation) };
}
