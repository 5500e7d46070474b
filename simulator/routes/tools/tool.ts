/** What the simulated command-line programs have in common. */
import path from 'node:path';
import type { Word } from '../../../win32/commands/command-line.js';
import type { MessageName } from '../../../win32/commands/messages.js';
import { foldCase, type Encoding } from '../../registry/text.js';
import type { Route } from '../route.js';

/** A program at work. It yields for each line of input, and gets undefined when there is no more. */
export type Running<Result = number> = Generator<void, Result, string | undefined>;

/** The console that the programs of one command share. */
export interface Terminal {
  codePage: number;
  readonly encoding: Encoding;
}

export interface Surroundings {
  readonly cwd: string;
  readonly environment: Readonly<Record<string, string>>;
}

/** A program with its arguments and all that it inherits. */
export interface Task extends Surroundings {
  readonly route: Route;
  readonly terminal: Terminal;
  /** The program's name comes first. */
  readonly words: readonly Word[];
  /** The command line as the program gets it. */
  readonly line: string;
  /** The caller joined the line itself, where Node would have quoted each argument. */
  readonly verbatim: boolean;
  /** The WOW64 flag of the view that the program has by default. */
  readonly view: number;
  /** What a pipe or a file on its line gives it to read. */
  readonly input?: string;
  readonly out: (text: string) => void;
  readonly err: (text: string) => void;
}

/** Gives the exit code. */
export type Tool = (task: Task) => Running | number;

export function* run(tool: Tool, task: Task): Running {
  const result = tool(task);
  return typeof result === 'number' ? result : yield* result;
}

/** Runs a program on input that is all there already, and then on what `more` gives. */
export function feed(running: Running, input: string, more?: () => string | undefined): number {
  const lines = linesOf(input);
  let step = running.next();
  while (!step.done) step = running.next(lines.shift() ?? more?.());
  return step.value;
}

function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\r?\n$/, '').split(/\r?\n/);
}

export function argumentsOf({ words }: Task): string[] {
  return words.slice(1).map(({ text }) => text);
}

/** Off Windows, the backslashes of a path that the program wrote for Windows still separate folders. */
export function hostPath({ cwd }: Surroundings, name: string): string {
  return path.resolve(cwd, name.replaceAll('\\', path.sep));
}

export function variableIn({ environment }: Surroundings, name: string): string | undefined {
  return Object.entries(environment).find(([other]) => foldCase(other) === foldCase(name))?.[1];
}

/** Prints a message as cmd.exe prints its errors, and gives the exit code. */
export function failWith({ route, err }: Task, name: MessageName, ...inserts: string[]): number {
  err(`${route.message(name, ...inserts)}\r\n`);
  return 1;
}

/** Ends a tool with an error message. */
export class ToolError extends Error {
  readonly inserts: readonly string[];

  constructor(
    readonly messageName: MessageName,
    ...inserts: string[]
  ) {
    super(messageName);
    this.inserts = inserts;
  }
}
