/** cmd.exe, for a line that reaches the registry, and the choice of what runs for each program's name. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import {
  expandVariables,
  programName,
  shellLineIn,
  splitCommandLine,
  splitShellLine,
  type Redirection,
  type ShellCommand,
} from '../../../win32/commands/command-line.js';
import { Right } from '../../../win32/constants.js';
import { truePlatform } from '../../platform.js';
import { foldCase } from '../../registry/text.js';
import { checkConnectors } from '../checks/command-line.js';
import { chcp, echo, filter } from './companions.js';
import { isWindowsProgram } from './recognise.js';
import { reg } from './reg/index.js';
import { setx } from './setx.js';
import { failWith, feed, hostPath, run, variableIn, type Running, type Task, type Tool } from './tool.js';

const TOOLS = new Map<string, Tool>(
  Object.entries<Tool>({
    reg,
    setx,
    cmd,
    chcp,
    echo,
    'echo.': echo,
    rem: () => 0,
    call: (task) => start({ ...task, line: task.line.replace(/^\S+\s*/, '') }),
    find: (task) => filter(task, 'find'),
    findstr: (task) => filter(task, 'findstr'),
  }),
);

const LONGEST_LINE = 8191;

/** The folders that choose between the 32-bit and the 64-bit build of a program. */
const SYSTEM_FOLDERS = [
  { folder: /[\\/]syswow64[\\/]/i, view: Right.KEY_WOW64_32KEY },
  { folder: /[\\/]sysnative[\\/]/i, view: Right.KEY_WOW64_64KEY },
];

/** Runs the program that a command line names. */
export function start(launch: Omit<Task, 'words'>): Running {
  const words = splitCommandLine(launch.line);
  const program = words[0]?.text ?? '';
  const tool = (isWindowsProgram(program) && TOOLS.get(programName(program))) || runOnHost;
  const view = SYSTEM_FOLDERS.find(({ folder }) => folder.test(program))?.view ?? launch.view;
  return run(tool, { ...launch, words, view });
}

function* cmd(task: Task): Running {
  const line = expandVariables(shellLineIn(task.line) ?? '', (name) => variableOf(task, name));
  if (line.length > LONGEST_LINE) return failWith(task, 'lineTooLong');
  const commands = splitShellLine(line);
  checkConnectors(task, commands);
  let exitCode = 0;
  let skips = false;
  /** The output of the command before, on its way through a pipe. */
  let piped: string | undefined;
  for (const [index, command] of commands.entries()) {
    const { connector } = command;
    // A command that is skipped takes its pipe with it, and after `||` also what `&&` joins to it.
    if (connector === '&&') skips ||= exitCode !== 0;
    else if (connector !== '|') skips = connector === '||' && exitCode === 0;
    if (skips) continue;
    const exit = /^exit(?:\s+\/b)?(?:\s+(-?\d+))?$/i.exec(command.line);
    if (exit) return Number(exit[1] ?? exitCode);

    const input = piped;
    const pipe: string[] | undefined = commands[index + 1]?.connector === '|' ? [] : undefined;
    exitCode = yield* runCommand(pipe ? { ...task, out: (text) => pipe.push(text) } : task, command, input);
    piped = pipe?.join('');
  }
  return exitCode;
}

/** The variables of the process come first. Off Windows, the simulation supplies those such as `windir`. */
function variableOf(task: Task, name: string): string | undefined {
  return variableIn(task, name) ?? task.route.routes.registry.settings.environment.get(foldCase(name));
}

function* runCommand(task: Task, { line, redirections }: ShellCommand, piped: string | undefined): Running {
  const sinks = [undefined, task.out, task.err];
  let input = piped;
  try {
    for (const redirection of redirections) {
      if (redirection.operator === '<') input = readInput(task, redirection.target);
      else
        sinks[redirection.stream] =
          sinks[Number(/^&(\d)$/.exec(redirection.target)?.[1])] ?? openOutput(task, redirection);
    }
  } catch {
    return failWith(task, 'noSuchPath');
  }
  const [, out = task.out, err = task.err] = sinks;
  const running = start({ ...task, line, verbatim: true, input, out, err });
  return input === undefined ? yield* running : feed(running, input);
}

const isNul = (target: string): boolean => /^nul:?$/i.test(target);

function readInput(task: Task, target: string): string {
  return isNul(target) ? '' : task.terminal.encoding.decode(fs.readFileSync(hostPath(task, target)));
}

function openOutput(task: Task, { operator, target }: Redirection): Task['out'] {
  if (isNul(target)) return () => undefined;
  // Off Windows this path would exist, and hide that the redirection fails there.
  if (target.startsWith('/dev/')) throw new RangeError(`Windows has no ${target}.`);
  const file = hostPath(task, target);
  fs.writeFileSync(file, '', { flag: operator === '>>' ? 'a' : 'w' });
  return (text) => fs.appendFileSync(file, task.terminal.encoding.encode(text));
}

/** Another program on the same line really runs, and is waited for. */
function runOnHost(task: Task): number {
  const { terminal, cwd, environment: env, input = '' } = task;
  const [program = '', ...args] = task.words.map(({ text }) => text);
  const options = { cwd, env, input: terminal.encoding.encode(input), maxBuffer: Infinity };
  const result =
    truePlatform === 'win32'
      ? spawnSync(task.line, { ...options, shell: true })
      : spawnSync(program || '""', args, options);
  if (result.error) return failWith(task, 'noSuchProgram', program);
  task.out(terminal.encoding.decode(result.stdout));
  task.err(terminal.encoding.decode(result.stderr));
  return result.status ?? 1;
}
