/** From what Node is about to start, to the command that Windows would run. */
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { programName, quoteArgument } from '../../../win32/commands/command-line.js';
import { currentSimulation } from '../../current.js';
import { UTF16 } from '../../registry/text.js';
import { Trace } from '../../trace.js';
import { checkScript } from '../checks/command-line.js';
import { consoleEncoding } from '../code-page.js';
import { Route } from '../route.js';
import { start } from '../tools/cmd.js';
import { recognise } from '../tools/recognise.js';
import type { Running, Surroundings, Terminal } from '../tools/tool.js';
import { traceOfAuthor } from './author.js';

/** The options of any child_process function, once Node has checked them and added the shell. */
export interface SpawnRequest {
  readonly file: string;
  readonly args?: readonly string[];
  readonly cwd?: string | URL;
  readonly envPairs?: readonly string[];
  readonly shell?: boolean | string;
  readonly detached?: boolean;
  readonly windowsHide?: boolean;
  readonly windowsVerbatimArguments?: boolean;
}

/** A command that is simulated. Nothing has happened until `running` is stepped. */
export class Launch {
  readonly pid: number;
  readonly running: Running;
  readonly #terminal: Terminal;
  readonly #written: [out: Uint8Array[], err: Uint8Array[]] = [[], []];

  private constructor(
    readonly route: Route,
    request: SpawnRequest,
    surroundings: Surroundings,
  ) {
    const { routes, view } = route;
    this.pid = routes.nextProcessId();
    // A child that is hidden or detached has a console of its own, so its chcp does not last.
    const screen = request.windowsHide || request.detached ? { codePage: undefined } : routes.screen;
    const terminal = (this.#terminal = {
      get codePage() {
        return screen.codePage ?? routes.consoleCodePage;
      },
      set codePage(codePage) {
        screen.codePage = codePage;
      },
      get encoding() {
        return consoleEncoding(this.codePage) ?? UTF16;
      },
    });
    const sink = (stream: 0 | 1) => (text: string) => void this.#written[stream].push(terminal.encoding.encode(text));
    const [line, verbatim] = [commandLineOf(request), request.windowsVerbatimArguments ?? false];
    this.running = start({ ...surroundings, route, terminal, line, verbatim, view, out: sink(0), err: sink(1) });
  }

  /** Undefined for a program that starts as usual. Throws for a route to the registry that is not simulated. */
  static of(request: SpawnRequest): Launch | undefined {
    const surroundings = surroundingsOf(request);
    const line = commandLineOf(request);
    const recognition = recognise(line, surroundings);
    if (!recognition) return undefined;
    const route = new Route(currentSimulation().routes, traceOfAuthor(Trace.capture(), line));
    if (recognition.script) checkScript(route, recognition.script);
    if (recognition.refused) route.refuse(recognition.refused);
    return new Launch(route, request, surroundings);
  }

  /** What it has written to standard output and standard error since the last time. */
  takeOutput(): Buffer[] {
    return this.#written.map((chunks) => Buffer.concat(chunks.splice(0)));
  }

  /** Writes to a file, or to the terminal. */
  writeTo(fd: number, bytes: Uint8Array): void {
    if (fd > 2 || !this.route.routes.isExplored) fs.writeFileSync(fd, bytes);
  }

  decode(input: Uint8Array): string {
    return this.#terminal.encoding.decode(input);
  }

  /** What the person at the terminal types, where the command has inherited that. */
  get consent(): string {
    return this.route.message('yes');
  }
}

function commandLineOf({ file, args = [], shell, windowsVerbatimArguments }: SpawnRequest): string {
  // Off Windows, Node has wrapped the line for a POSIX shell.
  if (shell && args[1] === '-c' && (shell === true || programName(shell) === 'cmd'))
    return `cmd.exe /d /s /c "${args[2]}"`;
  const spell = windowsVerbatimArguments ? String : quoteArgument;
  return [quoteArgument(file), ...args.slice(1).map((argument) => spell(String(argument)))].join(' ');
}

function surroundingsOf({ cwd, envPairs = [] }: SpawnRequest): Surroundings {
  const variables = envPairs.map((pair): [string, string] => {
    const at = pair.indexOf('=', 1);
    return [pair.slice(0, at), pair.slice(at + 1)];
  });
  return { cwd: cwd instanceof URL ? fileURLToPath(cwd) : cwd || '.', environment: Object.fromEntries(variables) };
}
