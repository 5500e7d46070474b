/** Lowers names, members and calls, which look alike: a call needs no parentheses, and a cast is written as one. */
import type { Argument, Expression, Site } from '../../../analysis/form/program.js';
import { textOf } from '../../../analysis/form/sites.js';
import { WINDOWS_CONSTANTS } from '../../../win32/constants.js';
import { builtin, callOf, external, isPlace, literal, member, not, unknown } from '../../shared/build.js';
import { STANDARD_UNIT } from '../imports.js';
import { lowerTerm } from './expressions.js';
import { maybeByReference, viewAs } from '../library/memory.js';
import { memberOf, resolveType } from '../declarations.js';
import { callNative } from './natives.js';
import { addressOf, asText, convert, type Operand } from './operands.js';
import { defineRoutine, signatureOf } from './routines.js';
import { FUNCTIONS, METHODS, PLATFORM, WITHOUT_ARGUMENTS } from '../library/runtime.js';
import type { Meaning, PascalScope } from './scope.js';
import type { Parameter, Routine, Term } from '../syntax/tree.js';
import { createRegistry, lowerRegistryMember } from './tregistry.js';
import {
  BOOLEAN,
  builtInType,
  bytesOf,
  characterWidth,
  isAggregate,
  NUMBER,
  registryClassOf,
  UNKNOWN,
} from './types.js';
import type { Type } from './types.js';

export interface PascalCall {
  readonly name: string;
  /** Absent where there are no parentheses, and it may be no call at all. */
  readonly arguments?: readonly Operand[];
  readonly terms: readonly Term[];
  readonly scope: PascalScope;
  readonly site: Site;
  /** It stands as a statement. */
  readonly isDropped: boolean;
}

export function lowerReference(
  callee: Term,
  terms: readonly Term[] | undefined,
  scope: PascalScope,
  site: Site,
  isDropped = false,
): Operand {
  const name = 'name' in callee ? (callee.name ?? '') : '';
  const args = terms?.map((term) => lowerTerm(term, scope));
  const call: PascalCall = { name, arguments: args, terms: terms ?? [], scope, site, isDropped };
  const meaning = resolve(callee, scope, call);
  switch (meaning?.kind) {
    case undefined:
      return lowerForeign(call, textOf(scope.site(callee)));
    case 'type':
      return args?.[0] ? cast(args[0], meaning.type, site) : { value: unknown(), type: meaning.type, site };
    case 'routine':
      return callOwn(meaning, call) ?? lowerForeign({ ...call, arguments: args ?? [] }, textOf(scope.site(callee)));
    case 'member':
      return lowerMember(meaning.self, call);
    case 'value': {
      const operand = meaning.at(scope.site(callee));
      return args ? (callNative(call) ?? callUnseen(operand.value, call)) : operand;
    }
  }
}

/** Gives `undefined` for a name that belongs to another unit. */
function resolve(term: Term, scope: PascalScope, call?: PascalCall): Meaning | undefined {
  const { current, unit } = scope;
  const asType = (name: string): Meaning | undefined => {
    const type = builtInType(name, unit.width);
    return type && { kind: 'type', type };
  };
  if (term.kind === 'name') {
    // Without parentheses a function's name stands for its result.
    const result = term.name === current?.name && !call?.arguments ? current.result : undefined;
    if (result) return { kind: 'value', at: (site) => ({ ...result, site }) };
    return scope.lookup(term.name) ?? asType(term.name);
  }
  if (term.kind === 'inherited') {
    const self = current?.self;
    const parent = self && 'parent' in self.type ? self.type.parent : undefined;
    const inherited = self && memberOf(self, term.name ?? '', scope, parent ?? UNKNOWN);
    return inherited ?? { kind: 'value', at: (site) => ({ value: unknown(), type: UNKNOWN, site }) };
  }
  if (term.kind !== 'member') return { kind: 'value', at: () => lowerTerm(term, scope) };
  if (isUnit(term.object, scope)) return asType(term.name);
  if (term.object.kind === 'name' && unit.uses.includes(term.object.name) && !scope.lookup(term.object.name))
    return scope.root.lookup(term.name);

  const self = lowerTerm(term.object, scope);
  const isClassName = self.value.kind === 'unknown' && namesType(term.object, scope);
  const meaning = memberOf(self, term.name, scope);
  const constructs = meaning?.kind === 'routine' ? meaning.overloads[0]?.isConstructor : term.name === 'create';
  if (!call || !isClassName || !constructs) return meaning ?? { kind: 'member', self };
  return { kind: 'routine', overloads: [], scope, self };
}

function isUnit(term: Term, scope: PascalScope): boolean {
  if (term.kind === 'member') return STANDARD_UNIT.test(term.name) && isUnit(term.object, scope);
  return term.kind === 'name' && STANDARD_UNIT.test(term.name) && !scope.lookup(term.name);
}

function namesType(term: Term, scope: PascalScope): boolean {
  return term.kind === 'name'
    ? resolve(term, scope)?.kind === 'type'
    : term.kind === 'member' && isUnit(term.object, scope);
}

function cast(operand: Operand, type: Type, site: Site): Operand {
  const { value } = operand;
  if (type.kind === 'string') return { value: asText(operand), type, site };
  if (type.kind === 'boolean' && operand.type.kind === 'number') {
    return { value: not(not(value)), type, site, address: addressOf(operand) };
  }
  if (type.kind !== 'pointer') return { ...operand, value: isAggregate(type) ? addressOf(operand) : value, type, site };
  const isText = operand.type.kind === 'string' || operand.type.kind === 'unknown';
  const textWidth = operand.textWidth ?? (value.kind === 'literal' ? undefined : characterWidth(operand.type));
  const width = bytesOf(type.item);
  return {
    value: width && value.kind !== 'literal' ? builtin(viewAs(width), site, value) : value,
    type,
    site,
    uncast: width === 1 && type.item.kind === 'number' ? value : undefined,
    textWidth: textWidth ?? (isText ? characterWidth(type) : undefined),
    isFixed: true,
  };
}

function lowerForeign(call: PascalCall, spelling: string): Operand {
  const { name, scope, site } = call;
  if (name === 'true' || name === 'false') return { value: literal(name === 'true'), type: BOOLEAN, site };
  const number = WINDOWS_CONSTANTS.get(name.toUpperCase()) ?? PLATFORM.get(name);
  if (number !== undefined && !call.arguments) return { value: literal(number), type: NUMBER, site };

  const { opens, closes, checks } = scope.unit.settings;
  const configured = [...opens, ...closes, ...checks].find((each) => each.toLowerCase() === name);
  if (configured) {
    const args = call.arguments?.map((operand) => argument(operand, operand.value)) ?? [];
    return { value: callOf(external(configured), args, site), type: UNKNOWN, site };
  }
  const args = call.arguments ?? (WITHOUT_ARGUMENTS.has(name) ? [] : undefined);
  if (!args) return { value: external(name), type: UNKNOWN, site };
  return FUNCTIONS.get(name)?.(args, site, scope) ?? callNative(call) ?? callUnseen(external(spelling), call);
}

function lowerMember(self: Operand, call: PascalCall): Operand {
  const { name, site, scope } = call;
  const modelled =
    lowerRegistryMember(self, call) ?? METHODS.get(name)?.([self, ...(call.arguments ?? [])], site, scope);
  if (modelled) return modelled;
  const place = member(self.value, scope.spelled(name));
  return call.arguments ? (callNative(call) ?? callUnseen(place, call)) : { value: place, type: UNKNOWN, site };
}

const argument = ({ site }: Operand, value: Expression): Argument => ({ value, site });

function callUnseen(callee: Expression, { arguments: args = [], site }: PascalCall, type: Type = UNKNOWN): Operand {
  const passed = args.map((operand) => {
    const { value, isFixed } = operand;
    const mayChange = isPlace(value) && !isFixed && operand.type.kind !== 'boolean' && operand.type.kind !== 'class';
    return argument(operand, mayChange ? builtin(maybeByReference, site, value, addressOf(operand)) : value);
  });
  return { value: callOf(callee, passed, site), type, site };
}

/** Gives `undefined` when no overload in the file fits, so that another unit's must be meant. */
function callOwn({ overloads, scope, self }: Meaning & { kind: 'routine' }, call: PascalCall): Operand | undefined {
  const { site, arguments: args = [] } = call;
  if (self && overloads.length === 0) {
    return registryClassOf(self.type) ? createRegistry(self.type, call) : callUnseen(unknown(), call, self.type);
  }
  const fitting = overloads
    .filter((routine) => routine.body ?? routine.external)
    .map((routine) => ({ routine, ...signatureOf(routine, overloads) }))
    .filter(
      ({ parameters }) => args.length <= parameters.length && parameters.slice(args.length).every((p) => p.default),
    );
  const exact = fitting.length > 1 ? fitting.filter(({ parameters }) => matches(parameters, args, scope)) : fitting;
  const [chosen] = exact;
  if (fitting.length === 0 && self && registryClassOf(self.type))
    return lowerMember(self, { ...call, arguments: args });
  if (!chosen && !self) return undefined;

  const type = resolveType(chosen?.returns, scope);
  if (chosen?.routine.external) return callNative(call, chosen, scope) ?? callUnseen(unknown(), call, type);
  if (!chosen || exact.length > 1 || isOverridable(chosen.routine, overloads, scope)) {
    return callUnseen(self ? member(self.value, call.name) : unknown(), call, type);
  }
  const passed = chosen.parameters.map((parameter, index) => {
    const parameterType = resolveType(parameter.type, scope);
    const operand = args[index] ?? lowerTerm(parameter.default ?? { ...site, kind: 'literal', value: null }, scope);
    return argument(operand, parameter.mode === 'var' ? addressOf(operand) : convert(operand, parameterType));
  });
  const callee: Expression = { kind: 'function', definition: defineRoutine(chosen.routine, scope, overloads) };
  const all = self ? [argument(self, self.value), ...passed] : passed;
  return { value: callOf(callee, all, site), type, site };
}

function isOverridable(routine: Routine, overloads: readonly Routine[], scope: PascalScope): boolean {
  return overloads.some(({ isVirtual }) => isVirtual) && !scope.unit.roles.has(routine);
}

function matches(parameters: readonly Parameter[], args: readonly Operand[], scope: PascalScope): boolean {
  return args.every(({ type: { kind } }, index) => {
    const wanted = resolveType(parameters[index]?.type, scope).kind;
    return kind === wanted || kind === 'unknown' || wanted === 'unknown';
  });
}
