/** What every route shares: it takes a call apart into the roles of a row. */
import { native, type Machine, type Result } from '../../../analysis/machine.js';
import type { ToolCommand } from '../../../analysis/state/command.js';
import { TRUTHY } from '../../../analysis/state/ranges.js';
import { Speller, withoutMarks } from '../../../analysis/state/spelling.js';
import { constant, originOf, stringOf, UNDEFINED, Unknown, ZERO, type Value } from '../../../analysis/state/values.js';
import type { ApiFunction, Role } from '../../../win32/api.js';
import { ExitCode, hiveNamed, typeNamed } from '../../../win32/commands/reg.js';
import { isCallable } from '../library/functions.js';
import { given } from '../library/models.js';
import { textOfPieces } from '../library/rewriting.js';

export type Roles = Partial<Record<Role, Value>>;

export interface RouteCall {
  readonly row: ApiFunction;
  readonly roles: Roles;
  readonly command?: ToolCommand;
}

/** `then` gets what the row returns: a value, a null, or whether it succeeded. */
export function request(machine: Machine, call: RouteCall, then?: (result: Value) => Result): Result {
  const { row, roles, command } = call;
  const args = row.parameters.map(({ role }) => roles[role] ?? (role === 'view' ? ZERO : UNDEFINED));
  return machine.call({ ...native(row), command }, args, then);
}

/** Makes each call while the one before it succeeds. `then` gets the result of the last. */
export function requestAll(machine: Machine, calls: readonly RouteCall[], then: (result: Value) => Result): Result {
  const [first, ...rest] = calls;
  if (!first) return then(machine.derive());
  return request(machine, first, (result) => {
    if (rest.length === 0) return then(result);
    machine.acknowledge(result);
    // The failure of the last call stands for that of any.
    return hasFailed(result) ? machine.exit() : requestAll(machine, rest, then);
  });
}

export function hasFailed(result: Value): boolean {
  return originOf(result)?.call.outcome === 'failure';
}

/** The predefined key that a name stands for, or else an unknown that is the same for the same name. */
export function rootNamed(machine: Machine, hive: Value): Value {
  const root = hiveNamed(stringOf(hive) ?? '');
  return root === undefined ? machine.ask('root', hive) : constant(root);
}

/** Splits `HKCU\Software\Acme`. If the path begins with something unknown, that counts as part of the subkey. */
export function addressOf(machine: Machine, keyPath: Value): Roles {
  const speller = new Speller();
  const [, hive = '', rest = ''] = /^(?:\\\\[^\\]+\\)?([^\\]*)\\?([^]*)$/.exec(speller.spell(keyPath)) ?? [];
  const root = hiveNamed(withoutMarks(hive));
  if (root === undefined) return { keyPath, key: machine.ask('root'), subKey: keyPath };
  return { keyPath, key: constant(root), subKey: textOfPieces(machine, speller.piecesOf(rest)) };
}

/** The number of a type such as `'REG_SZ'`. A type that is left out stays so. */
export function typeOf(machine: Machine, name: Value | undefined): Value | undefined {
  const type = typeNamed(stringOf(name) ?? '');
  return type === undefined ? given(name) && machine.derive() : constant(type);
}

/** Some of the text that reg.exe printed in the call that gave `result`. */
export function printedBy(result: Value): Unknown {
  const call = originOf(result)?.call;
  return new Unknown(call && { call, part: 'printed', direct: false });
}

/** The error of a failed start. All its messages hold what was printed. */
export function errorOf(machine: Machine, printed: Unknown): Value {
  printed.range = TRUTHY;
  const origin = printed.origin && ({ call: printed.origin.call, part: 'status', direct: true } as const);
  for (const name of ['code', 'status', 'exitCode'])
    machine.set(printed, name, { ...constant(ExitCode.failure), origin });
  return printed;
}

export function mayBeCallback(value: Value | undefined): boolean {
  return value?.kind === 'unknown' || value?.kind === 'external' || isCallable(value);
}

/** Calls back, and then gives `result`. */
export function callBack(machine: Machine, callback: Value | undefined, args: readonly Value[], result: Value): Result {
  return callback ? machine.callLater(callback, args, () => result) : result;
}

/** For a package that gives `undefined` in place of a null. */
export function asUndefined(result: Value): Value {
  return result.kind === 'constant' && result.value === null ? { ...result, value: undefined } : result;
}
