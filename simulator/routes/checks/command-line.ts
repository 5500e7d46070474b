/** What the monitor reports of a command line. */
import { programName, splitCommandLine, type ShellCommand } from '../../../win32/commands/command-line.js';
import { SETX_LIMIT } from '../../../win32/commands/reg.js';
import type { Arguments } from '../../../win32/commands/switches.js';
import type { Route } from '../route.js';
import { variableIn, type Task, type ToolError } from '../tools/tool.js';
import { startsWithHostFolder } from './host-folders.js';

const REMEDY = 'Pass the arguments as an array, without a shell.';

const nameOf = ({ words }: Task): string => programName(words[0]?.text ?? '');

/** reg.exe or setx has refused a command line that no registry could make right. */
export function reportRefusal(task: Task, { messageName, inserts: [word] }: ToolError): void {
  const { route } = task;
  const command = `\`${task.line}\``;
  if (messageName === 'invalidKey') {
    const remedy = 'A key is a root such as HKCU, one backslash, and the rest of its path.';
    route.report('no-invalid-argument', `reg refuses "${word}" as the name of a key. ${remedy}`);
  } else if (messageName === 'invalidSyntax' && task.verbatim && word !== undefined && !word.startsWith('/')) {
    const problem = `${nameOf(task)} refuses ${command}, in which "${word}" has become an argument of its own.`;
    route.report('no-unquoted-argument', `${problem} ${REMEDY}`);
  } else if (messageName !== 'invalidData') {
    const culprit = word === undefined ? '' : `, at "${word}"`;
    route.report('no-invalid-argument', `${nameOf(task)} refuses the syntax of ${command}${culprit}.`);
  }
}

/** A command that is accepted here may still be misread, here or on another computer. */
export function checkQuoting(task: Task, { switches }: Arguments): void {
  const { route, words, verbatim } = task;
  if (!verbatim) return;
  const report = (problem: string): void => route.report('no-unquoted-argument', `${problem} ${REMEDY}`);
  const bare = words.slice(1).find(({ bare }) => startsWithHostFolder(bare, route.trace, route.routes.registry));
  if (bare) report(`The path ${bare.bare} is outside quotes, so a space in it on another computer would split it.`);
  const data = switches.get('d');
  if (switches.has('f') || typeof data !== 'string') return;
  if (/^\/f$/i.test(data)) report('The data is empty and has no quotes, so /f has become the data.');
  else if (/" .*\/f\b/i.test(data)) report(`A backslash escapes the closing quote, so the data has become ${data}.`);
}

/** An `&` or `|` in the data cuts a command in two, and leaves its last switch with the second half. */
export function checkConnectors({ route }: Task, commands: readonly ShellCommand[]): void {
  const forces = (line: string): boolean => splitCommandLine(line).some(({ bare }) => /^\/f$/i.test(bare));
  const isReg = (line: string): boolean => programName(splitCommandLine(line)[0]?.text ?? '') === 'reg';
  const cut = commands.findIndex(({ line }) => isReg(line) && !forces(line) && /\s\/d\s/i.test(line));
  const rest = cut < 0 ? [] : commands.slice(cut + 1);
  if (rest.some(({ line }) => isReg(line)) || !rest.some(({ line }) => forces(line))) return;
  const problem = `cmd.exe ends the command at the ${rest[0]?.connector} in its data, and runs the rest as a program.`;
  route.report('no-unquoted-argument', `${problem} ${REMEDY}`);
}

export function checkSetx(task: Task, name: string, data: string): void {
  if (name.toUpperCase() !== 'PATH') return;
  const report = (problem: string): void =>
    task.route.report('no-path-damage', `${problem} Read the stored Path, and write it back as REG_EXPAND_SZ.`);
  const ownPath = variableIn(task, 'PATH');
  if (data.length > SETX_LIMIT) report(`setx cuts Path from ${data.length} characters to ${SETX_LIMIT}.`);
  else if (ownPath && data.includes(ownPath))
    report(
      `setx stores this process's PATH, which holds the machine's entries too, and cuts it at ${SETX_LIMIT} characters.`,
    );
}

/** A script that is not run can still be seen to damage Path. */
export function checkScript(route: Route, script: string): void {
  if (!/SetEnvironmentVariable\(\s*\\?["']Path\\?["'][^]*(?:["']|::)(?:User|Machine)\b/i.test(script)) return;
  const problem = 'SetEnvironmentVariable stores Path as REG_SZ, so its %variables% stop expanding.';
  route.report('no-path-damage', `${problem} Write it as REG_EXPAND_SZ.`);
}
