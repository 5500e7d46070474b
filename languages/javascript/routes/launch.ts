/** Starts a program, whichever function does it. */
import type { Machine, Result } from '../../../analysis/machine.js';
import { constant, originOf, stringOf, Unknown, type Value } from '../../../analysis/state/values.js';
import type { ApiFunction } from '../../../win32/api.js';
import { programName } from '../../../win32/commands/command-line.js';
import { remember } from '../../shared/maps.js';
import type { Project } from '../imports/project.js';
import { isUtf8 } from '../library/buffers.js';
import { wordsOf } from '../library/collections.js';
import { memberName, type Node } from '../lower/ast.js';
import { CommandReader, isPowerShell, listed, type Start } from './commands.js';
import { hasFailed, printedBy, requestAll } from './request.js';

export interface Launch {
  readonly program: Value;
  /** A list, unless it is left out. */
  readonly args?: Value;
  readonly options?: Value;
  /** The program and its arguments are a line for a shell, whatever the options say. */
  readonly isLine?: boolean;
  /** The launcher throws when the program fails. */
  readonly rejects?: boolean;
  /** It splits the line itself or hands it to another shell, and passes the terminal on. */
  readonly isForeign?: boolean;
}

/** How the program ended. */
export interface ProcessEnd {
  readonly failed: boolean;
  /** A constant that tells of the ending, so that a test of it counts as a test of the status. */
  status(value: number | boolean): Value;
  printed(): Unknown;
}

type LaunchOptions = ReadonlyMap<string, Value>;

const REJECTING = new Map<ApiFunction, ApiFunction>();

/** Nothing if there are options that cannot be seen. */
export function optionsIn(machine: Machine, options: Value | undefined): LaunchOptions | undefined {
  const fields = !options || options.kind === 'constant' ? [] : machine.fieldsOf(options);
  return fields && new Map(fields.map(({ name, value }) => [name, value]));
}

function isOff(option: Value | undefined): boolean {
  return !option || (option.kind === 'constant' && !option.value);
}

function givesInput(machine: Machine, options: LaunchOptions): boolean {
  const stdio = options.get('stdin') ?? options.get('stdio');
  const stdin = stdio && (machine.itemsOf(stdio)?.[0] ?? stdio);
  const isSilent = !stdin || /^(?:pipe|piped|ignore|null)$/.test(stringOf(stdin) ?? '');
  return !isSilent || !isOff(options.get('input'));
}

/** Any use of a child's `stdin` but `stdin.end()`. */
function mayWriteTo({ parent }: Node): boolean {
  const call = parent && memberName(parent) === 'end' ? parent.parent : undefined;
  return call?.type !== 'CallExpression' || call.arguments.length > 0;
}

function read(
  reader: CommandReader,
  words: string[],
  launch: Launch,
  options: LaunchOptions | undefined,
  start: Start,
): void {
  const shell = options?.get('shell');
  const line = words.join(' ');
  if (launch.isForeign)
    return launch.isLine ? reader.readLine(line, start) : reader.readWords(words.map(listed), start);
  if (isPowerShell(stringOf(shell) ?? '')) return reader.readScript(line, start);
  if (!launch.isLine && isOff(shell)) {
    const isVerbatim = !isOff(options?.get('windowsVerbatimArguments'));
    return isVerbatim
      ? reader.readLine(line, { ...start, form: 'unclear' })
      : reader.readWords(words.map(listed), start);
  }
  const isCmd = !shell || (shell.kind === 'constant' && programName(stringOf(shell) ?? 'cmd') === 'cmd');
  reader.readLine(line, { ...start, form: isCmd && options ? 'line' : 'unclear' });
}

/** Declines unless the program comes to a registry call. */
export function start(
  machine: Machine,
  project: Project,
  launch: Launch,
  then: (ending: ProcessEnd) => Result,
): Result | undefined {
  const { program, args, rejects, isForeign } = launch;
  const outlines = project.loaded.map(({ outline }) => outline);
  if (outlines.every(({ commands }) => commands.length === 0)) return undefined;

  const reader = new CommandReader(machine);
  const options = optionsIn(machine, launch.options);
  const items = args ? (wordsOf(machine, args) ?? [new Unknown()]) : [];
  const words = [program, ...items].map((word) => reader.speller.spell(word));
  const usesStdin = project.scriptOf(machine.site.source)?.outline.members.get('stdin')?.some(mayWriteTo);
  const isAnswered = isForeign === true || !options || usesStdin === true || givesInput(machine, options);
  const how: Start = { form: options && !isForeign ? 'list' : 'unclear', isAnswered };
  read(reader, words, launch, options, how);
  const input = options?.get('input');
  if (input && isPowerShell(words[0] ?? '')) reader.readScript(reader.speller.spell(input), how);
  if (reader.calls.length === 0) return undefined;

  // Under another code page, reg.exe prints other bytes and may print English.
  const isAsPrinted = !outlines.some(({ setsCodePage }) => setsCodePage) && options && isUtf8(options.get('encoding'));
  const calls = reader.calls.map((call) =>
    rejects ? { ...call, row: remember(REJECTING, call.row, () => ({ ...call.row, rejects })) } : call,
  );
  return requestAll(machine, calls, (result) =>
    then({
      failed: hasFailed(result),
      status: (value) => ({ ...constant(value), origin: originOf(result) }),
      printed: () => (isAsPrinted ? printedBy(result) : new Unknown()),
    }),
  );
}
