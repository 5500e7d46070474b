/** A simulated command behind a real ChildProcess object, for `spawn`, and so for `exec` and `execFile`. */
import type { ChildProcess, StdioOptions } from 'node:child_process';
import fs from 'node:fs';
import { constants } from 'node:os';
import { PassThrough, Readable, Writable } from 'node:stream';
import timers from 'node:timers';
import type { Launch, SpawnRequest } from './launch.js';

/** Taken now, so that a test's fake timers do not stop a command, as they would not stop a real one. */
const { setImmediate, setTimeout, clearTimeout } = timers;

/** How many milliseconds a question waits for its answer. On Windows it would wait for ever. */
const PATIENCE = 250;

/** The lines of the program that have left a question unanswered. `explore` need not wait for them again. */
const silentCallers = new Set<string>();

export interface AsyncRequest extends SpawnRequest {
  readonly stdio?: StdioOptions;
}

type Channel = Exclude<StdioOptions, string>[number];

const isPipe = (channel: Channel): boolean => [undefined, null, 'pipe', 'overlapped'].some((kind) => kind === channel);
const turn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

export function runAsync(child: ChildProcess, launch: Launch, request: AsyncRequest): void {
  const { stdio = 'pipe' } = request;
  const [source, ...targets] = [0, 1, 2].map((fd) => {
    const channel = typeof stdio === 'string' ? stdio : stdio[fd];
    return channel === 'inherit' ? fd : channel;
  });
  const stdin = isPipe(source) ? new PassThrough() : null;
  const pipes = targets.map((target) => (isPipe(target) ? new Readable({ read: () => undefined }) : null));
  const input = new Input(launch, stdin ?? source);
  let signal: string | null = null;
  let hasExited = false;

  function kill(which: NodeJS.Signals | number = 'SIGTERM'): boolean {
    if (hasExited || which === 0) return !hasExited;
    signal ??= Object.entries(constants.signals).find((names) => names.includes(which))?.[0] ?? 'SIGTERM';
    Object.assign(child, { killed: true });
    input.end();
    return true;
  }

  function flush(): void {
    for (const [index, bytes] of launch.takeOutput().entries()) {
      const target = targets[index];
      if (bytes.length === 0) continue;
      if (target instanceof Writable) target.write(bytes);
      else if (typeof target === 'number') launch.writeTo(target, bytes);
      else emitLater(() => pipes[index]?.push(bytes));
    }
  }

  async function live(): Promise<number | null> {
    await turn();
    for (let line: string | undefined; !signal; line = await input.nextLine()) {
      const step = launch.running.next(line);
      flush();
      if (step.done) return step.value;
    }
    return null;
  }

  async function end(exitCode: number | null): Promise<void> {
    await turn();
    hasExited = true;
    Object.assign(child, { exitCode, signalCode: signal });
    stdin?.destroy();
    const closes = pipes.flatMap((pipe) =>
      pipe && !pipe.closed ? new Promise((resolve) => pipe.once('close', resolve)) : [],
    );
    emitLater(() => {
      child.emit('exit', exitCode, signal);
      for (const pipe of pipes) pipe?.resume().push(null);
    });
    await Promise.all(closes);
    emitLater(() => child.emit('close', exitCode, signal));
    await turn();
  }

  const [stdout, stderr] = pipes;
  const details = { pid: launch.pid, spawnfile: request.file, spawnargs: request.args, _handle: null };
  Object.assign(child, details, { stdin, stdout, stderr, stdio: [stdin, stdout, stderr], kill });
  emitLater(() => child.emit('spawn'));
  const fail = (error: unknown): number => {
    // `explore` has ended the run, and nobody is left to tell.
    if (!(error instanceof Error && error.name === 'Stop')) emitLater(() => child.emit('error', error));
    return 1;
  };
  launch.route.routes.track(live().catch(fail).then(end));
}

/** Outside any promise, so that what a listener throws is an uncaught exception, as it is for a real child. */
function emitLater(emit: () => unknown): void {
  process.nextTick(emit);
}

/** The lines that the program writes to the command. */
class Input {
  #text = '';
  #hasEnded = false;
  #wake: (() => void) | undefined;

  constructor(
    private readonly launch: Launch,
    private readonly source: Channel,
  ) {
    if (source instanceof Readable && source !== process.stdin) {
      source.on('data', (chunk: Buffer | string) => this.#add(Buffer.from(chunk))).on('end', () => this.end());
      return;
    }
    if (typeof source === 'number' && source > 0) this.#add(fs.readFileSync(source));
    this.end();
  }

  end(): void {
    this.#hasEnded = true;
    this.#wake?.();
  }

  async nextLine(): Promise<string | undefined> {
    if (this.source === 0 || this.source === process.stdin) return this.launch.consent;
    const { routes, trace } = this.launch.route;
    const caller = JSON.stringify(trace.caller);
    const giveUp = (): void => {
      silentCallers.add(caller);
      this.end();
    };
    const timer = setTimeout(giveUp, routes.isExplored && silentCallers.has(caller) ? 0 : PATIENCE);
    while (!this.#text.includes('\n') && !this.#hasEnded) await new Promise<void>((resolve) => (this.#wake = resolve));
    clearTimeout(timer);
    const [line = ''] = /.*\r?\n?/.exec(this.#text) ?? [];
    this.#text = this.#text.slice(line.length);
    return line === '' ? undefined : line.replace(/\r?\n$/, '');
  }

  #add(bytes: Uint8Array): void {
    this.#text += this.launch.decode(bytes);
    this.#wake?.();
  }
}
