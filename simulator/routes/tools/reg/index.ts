/** reg.exe. */
import type { MessageName } from '../../../../win32/commands/messages.js';
import { ExitCode, parseReg, REG_OPERATIONS, type RegOperation } from '../../../../win32/commands/reg.js';
import { Status } from '../../../../win32/constants.js';
import { checkQuoting, reportRefusal } from '../../checks/command-line.js';
import { StatusError } from '../../keys.js';
import { argumentsOf, ToolError, type Running, type Task } from '../tool.js';
import { add, copy, remove } from './change.js';
import { compare } from './compare.js';
import { exportKey, importFile, load, restore, save, unload } from './files.js';
import { Invocation, type Operation } from './invocation.js';
import { query } from './query.js';

const OPERATIONS: Record<RegOperation, Operation> = {
  query,
  add,
  delete: remove,
  copy,
  compare,
  export: exportKey,
  import: importFile,
  save,
  restore,
  load,
  unload,
};

const STATUS_MESSAGES: Partial<Record<number, MessageName>> = {
  [Status.ERROR_FILE_NOT_FOUND]: 'notFound',
  [Status.ERROR_ACCESS_DENIED]: 'accessDenied',
  [Status.ERROR_INVALID_PARAMETER]: 'invalidParameter',
  [Status.ERROR_BAD_NETPATH]: 'noNetworkPath',
  [Status.ERROR_PRIVILEGE_NOT_HELD]: 'noPrivilege',
};

const POLICY_KEY = String.raw`HKCU\Software\Microsoft\Windows\CurrentVersion\Policies\System`;
const HELP = /^[/-][?h]$/i;

export function* reg(task: Task): Running {
  const { route } = task;
  const args = argumentsOf(task);
  const command = parseReg(args);
  const name = command ? `REG ${command.operation.toUpperCase()}` : 'REG';
  try {
    if (route.routes.holds('reg-blocked') || route.routes.registry.getValue(POLICY_KEY, 'DisableRegistryTools'))
      throw new ToolError('blocked');
    if (args.length === (command ? 2 : 1) && HELP.test(args.at(-1) ?? '')) return help(task, command?.operation);
    if (!command)
      throw args[0] === undefined ? new ToolError('invalidSyntax') : new ToolError('invalidOperation', args[0]);
    checkQuoting(task, command);
    const invocation = new Invocation(task, command);
    // A key that is wrong is reported ahead of what follows it.
    if (command.operation !== 'import' && command.operands.length > 0) invocation.key();
    if (command.stray.length > 0 || command.operands.length < REG_OPERATIONS[command.operation].operands.length)
      throw new ToolError('invalidSyntax', ...command.stray);
    const result = OPERATIONS[command.operation](invocation);
    return typeof result === 'number' ? result : yield* result;
  } catch (error) {
    return fail(task, name, error);
  }
}

/** Prints the error that ended a tool, and gives its exit code. */
export function fail(task: Task, usage: string, error: unknown): number {
  const known = error instanceof StatusError ? new ToolError(STATUS_MESSAGES[error.status] ?? 'otherFailure') : error;
  if (!(known instanceof ToolError)) throw error;
  const { route } = task;
  task.err(`${route.message('error', route.message(known.messageName, ...known.inserts))}\r\n`);
  if (['invalidSyntax', 'invalidOperation', 'invalidKey', 'invalidData'].includes(known.messageName)) {
    task.err(`${route.message('usage', usage)}\r\n`);
    reportRefusal(task, known);
  }
  return ExitCode.failure;
}

/** A summary of the syntax, where Windows prints a page. */
function help({ out }: Task, only: RegOperation | undefined): number {
  for (const [operation, { operands, switches }] of Object.entries(REG_OPERATIONS)) {
    const parts = [operation.toUpperCase(), ...operands, ...Object.keys(switches).map((name) => `[/${name}]`)];
    if (!only || only === operation) out(`REG ${parts.join(' ')}\r\n`);
  }
  return ExitCode.success;
}
