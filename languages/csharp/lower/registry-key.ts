/** Calls on Microsoft.Win32.RegistryKey and Registry. */
import type { Site } from '../../../analysis/form/program.js';
import { isNullPointer, modelled, UNDEFINED } from '../../../analysis/state/values.js';
import type { Model } from '../../../analysis/machine.js';
import { builtin, literal, member } from '../../shared/build.js';
import { KEY_METHODS, KEY_PROPERTIES, REGISTRY_METHODS, type CallForm } from '../library/registry-key.js';
import { STAND_IN, TELLTALE } from '../named-calls.js';
import type { Type } from '../syntax/types.js';
import { call, type Passed } from './arguments.js';
import type { Invocation } from './calls.js';
import type { CSharpScope, Typed } from './scope.js';
import type { CompilationUnit } from './unit.js';

/** What an interface or a test double in front of the registry gives is no RegistryKey. */
export function standInType({ name, receiver }: Invocation): Type {
  return STAND_IN.test(receiver?.type ?? '') || name === 'OpenBaseKey' ? 'IRegistryKey' : undefined;
}

const handedOn: Model = (machine, [key = UNDEFINED]) => {
  if (!isNullPointer(key)) machine.keep(key);
  return key;
};

export const importsWin32 = (unit: CompilationUnit): boolean =>
  unit.imports.usingsOf(unit.file).includes('Microsoft.Win32');

/** Libraries that read hive files have a RegistryKey of their own. */
export function usesWin32(unit: CompilationUnit): boolean {
  const { imports, file } = unit;
  const { usings, namespaces, tokens } = file.outline;
  if (imports.partsOf('RegistryKey', file).length > 0) return false;
  if (importsWin32(unit) || ![...usings, ...namespaces].some((name) => /Registry\b/.test(name))) return true;
  return tokens.some(({ text }) => text === 'Win32');
}

export function isRegistryKey({ type }: Typed, scope: CSharpScope): boolean {
  return type === 'RegistryKey' && usesWin32(scope.unit);
}

function callModel(name: string, model: Model, args: readonly Passed[], site: Site): Typed['value'] {
  // As a call, and not as a builtin, so that messages can quote the arguments.
  return call(
    builtin(() => modelled(name, model), site),
    args,
    site,
  );
}

function formOf({ list }: Invocation, args: readonly Passed[]): CallForm {
  const call = list?.parent;
  const isChained = /^(member|conditional)_access_expression$/.test(call?.parent?.type ?? '');
  return { types: args.map(({ type }) => type), isChained };
}

export function lowerKeyProperty({ value }: Typed, name: string, site: Site): Typed | undefined {
  const property = KEY_PROPERTIES.get(name);
  return property && { value: builtin(property.model, site, value), type: property.returns };
}

export function lowerKeyMethod(invocation: Invocation, scope: CSharpScope): Typed | undefined {
  const { name, receiver, site } = invocation;
  const method = KEY_METHODS.get(name);
  // None of its own methods is generic.
  if (!method || !receiver || invocation.typeArgument) return undefined;
  const isTelltale = receiver.type === undefined && TELLTALE.test(name) && importsWin32(scope.unit);
  if (!isRegistryKey(isTelltale ? { ...receiver, type: 'RegistryKey' } : receiver, scope)) return undefined;
  const args = inOrder(invocation, method.first);
  if (!args) return undefined;
  const model = method.model(formOf(invocation, args));
  const followsCall = scope.unit.file.tokensIn(receiver.site).some(({ text }) => text === '(');
  // The calls of a chain all begin at the same place, so each later one is shown from its name.
  const start = followsCall ? invocation.nameStart : undefined;
  return {
    value: callModel(name, model, [receiver, ...args], { ...site, start: start ?? site.start }),
    type: method.returns,
  };
}

/** Of an interface that mirrors RegistryKey, only opens and listings are known. The rest is up to its class. */
export function lowerMirroredMethod(invocation: Invocation, scope: CSharpScope): Typed | undefined {
  const { name, receiver, args, site } = invocation;
  if (!KEY_METHODS.has(name) || !receiver?.type || !scope.unit.imports.mirrorsKey(receiver.type)) return undefined;
  const type = name.endsWith('SubKey') ? receiver.type : undefined;
  const isKnown = name === 'OpenSubKey' || name === 'GetSubKeyNames';
  const known = isKnown && lowerKeyMethod({ ...invocation, receiver: { ...receiver, type: 'RegistryKey' } }, scope);
  if (!known) return { value: call(member(receiver.value, name), args, site), type };
  return type ? { value: builtin(handedOn, site, known.value), type } : known;
}

export function lowerRegistryMethod(invocation: Invocation, scope: CSharpScope): Typed | undefined {
  const { name, receiver, site } = invocation;
  const owners = receiver ? [receiver.path?.replace(/^.*Win32\./, '')] : scope.unit.declarations.staticImports;
  const method = owners.map((owner) => REGISTRY_METHODS.get(`${owner}.${name}`)).find(Boolean);
  const args = method && inOrder(invocation, method.first);
  if (!method || !args || !usesWin32(scope.unit)) return undefined;
  return {
    value: callModel(name, method.model(formOf(invocation, args)), args, site),
    type: method.returns,
  };
}

/** Puts the parameters that all overloads share first. Without one of them, the method is somebody's extension. */
function inOrder({ args, site }: Invocation, first: readonly string[]): Passed[] | undefined {
  if (args.length < first.length || args.some(({ referent }) => referent)) return undefined;
  const leading = first.map((name, index) => args.find((argument) => argument.name === name) ?? args[index]);
  const ordered = [...leading, ...args.filter((argument) => !leading.includes(argument))];
  return ordered.map((argument) => ({ value: literal(null), site, ...argument, name: undefined }));
}
