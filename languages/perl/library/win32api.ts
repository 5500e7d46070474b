/** Win32API::Registry: outputs are plain scalars, `[]` is NULL, and sizes may be left out. */
import { native, type Machine, type Model } from '../../../analysis/machine.js';
import type { Expression } from '../../../analysis/form/program.js';
import { textOf } from '../../../analysis/form/sites.js';
import {
  constant,
  isNullPointer,
  modelled,
  NULL,
  numberOf,
  same,
  stringOf,
  UNDEFINED,
  ZEROED,
  ZERO,
  type Value,
} from '../../../analysis/state/values.js';
import { flowOf, type ApiFunction, type Role } from '../../../win32/api.js';
import { findFunction } from '../../../win32/functions.js';
import { WIN32API_REGISTRY } from '../../../win32/wrappers/perl.js';
import { builtin, callOf, literal, unknown } from '../../shared/build.js';
import { lastName, type CallTerm } from '../lower/calls.js';
import { addressOf, lowerAll, lowerTerm, spreads, withPlace } from '../lower/expressions.js';
import type { PerlScope } from '../lower/scope.js';
import type { Term } from '../syntax/tree.js';

const FUNCTIONS = new Map(
  WIN32API_REGISTRY.flatMap((api) => (api.text ? ['', 'A', 'W'] : ['']).map((suffix) => [api.name + suffix, api])),
);
const SIZES: readonly Role[] = ['bufferSize', 'nameSize', 'classSize', 'nameCapacity', 'dataSize'];

export const isApiFunction = (name: string): boolean => FUNCTIONS.has(name);

export function lowerApiCall(term: CallTerm, scope: PerlScope): Expression | undefined {
  const { settings } = scope.program;
  const written = lastName(term.name);
  const name = Object.hasOwn(settings.aliases, written) ? (settings.aliases[written] ?? written) : written;
  const api = FUNCTIONS.get(name);
  if (!api || scope.program.outline.usesOtherBinding || !/^(Win32API::Registry::)?\w+$/.test(term.name))
    return undefined;
  const roles = rolesGiven(api, term.arguments.length);
  const mayBeList = (argument: Term): boolean =>
    spreads(argument) ||
    (!roles && /^(call|method|opaque)$/.test(argument.kind) && !/^[A-Z_\d]+$/.test(textOf(scope.site(argument))));
  if (term.arguments.some(mayBeList)) {
    return unknown(...term.arguments.map((argument) => withPlace(argument, scope, addressOf)));
  }
  const site = scope.site(term);
  const args = term.arguments.map((argument, index) => ({
    value: lowerArgument(argument, roles?.[index], scope),
    site: scope.site(argument),
  }));
  // With a wrong number of arguments it is the plain function, whose calls are counted.
  const callee = roles ? modelled(name, caller(api, name, roles)) : native(findFunction(name)?.api ?? api);
  return callOf(
    builtin(() => callee, site),
    args,
    site,
  );
}

/** The roles of the arguments, when there are `count`: all sizes are given, or none. */
function rolesGiven({ parameters }: ApiFunction, count: number): Role[] | undefined {
  const all = parameters.map(({ role }) => role);
  const withoutSizes = all.filter((role) => !SIZES.includes(role));
  const withoutLast = all.at(-1) === 'number' || all.at(-1) === 'pointer' ? all.slice(0, -1) : all;
  return [all, withoutSizes, withoutLast].find(({ length }) => length === count);
}

function isNullReference(term: Term, scope: PerlScope): boolean {
  if (term.kind === 'array') return term.items.length === 0;
  return term.kind === 'call' && term.name === 'NULL' && !scope.program.constant('NULL')?.kind.startsWith('literal');
}

function lowerArgument(term: Term, role: Role | undefined, scope: PerlScope): Expression {
  if (isNullReference(term, scope)) return literal(role === 'reserved' || role === 'options' ? 0 : null);
  if (role === 'reservedPointer' || role === 'reserved')
    return builtin(nullUnlessNumber, scope.site(term), ...lowerAll([term], scope));
  return role && flowOf(role) ? withPlace(term, scope, addressOf) : lowerTerm(term, scope);
}

/** A variable in a reserved position most likely holds `[]`. */
const nullUnlessNumber: Model = (_machine, [value]) => (numberOf(value) ? value : ZERO);

function caller(api: ApiFunction, name: string, roles: readonly Role[]): Model {
  const width = name.endsWith('W') ? 2 : 1;
  return (machine, given) => {
    let next = 0;
    const args = api.parameters.map(({ role }) => {
      const value = roles[next] === role ? given[next++] : undefined;
      if (role === 'dataSize') return value && !isNullPointer(value) ? value : measure(machine, given[4]);
      if (SIZES.includes(role)) {
        // The module sizes the buffer, and writes the length back if there is a variable for it.
        if (value?.kind === 'pointer') machine.write(value, machine.derive());
        return flowOf(role) ? machine.allocate({}) : machine.derive();
      }
      // Undef is no default that the program chose.
      if (flowOf(role) && value?.kind === 'pointer' && same(machine.read(value), UNDEFINED))
        machine.fill(value, ZEROED);
      return value ?? NULL;
    });
    return machine.call({ ...native(api, width), name }, args);
  };
}

/** Data is a string of bytes, so a number that is not packed goes as its digits. */
function measure(machine: Machine, data: Value | undefined): Value {
  const text = stringOf(data) ?? numberOf(data)?.toString();
  if (text !== undefined) return constant(text.length);
  return (data?.kind === 'pointer' ? data.bytes : undefined) ?? machine.derive();
}
