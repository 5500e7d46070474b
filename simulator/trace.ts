/** Where in the program a call came from. */
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Registry } from './registry/index.js';
import { shared } from './shared.js';

interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface StackFrame extends Position {
  readonly functionName: string;
}

/** The simulator's own frames, those of a package, and enough of the program's. */
const DEPTH = 30;
const FRAME = /^\s*at (async )?(?:(.*?) \((.*):(\d+):(\d+)\)|(.*):(\d+):(\d+))$/;
const NOWHERE: StackFrame = { functionName: '', file: '<unknown>', line: 0, column: 0 };

/** Of every copy of the simulator in this process. */
const ownFolders = shared('folders', () => new Set<string>());
ownFolders.add(path.dirname(fileURLToPath(import.meta.url)) + path.sep);

/** Frames of functions that were waiting at an `await`, and not on the stack itself. */
const awaiting = new WeakSet<StackFrame>();

export class Trace {
  /** Text rather than call sites, because that is where source maps are applied. */
  readonly #captured: { stack?: string };
  #frames: StackFrame[] | undefined;
  static #attributed: Trace | undefined;

  constructor(error: { stack?: string }) {
    this.#captured = error;
  }

  /** Of the call that the registry is serving now, without the frames of any interceptor. */
  static ofCallTo(registry: Registry): Trace {
    return Trace.#attributed ?? Trace.capture(Reflect.get(registry, 'call'));
  }

  /** The calls that `action` makes are on behalf of the program at `trace`, as those of reg.exe are. */
  static attributeCalls<Result>(trace: Trace, action: () => Result): Result {
    const outer = Trace.#attributed;
    Trace.#attributed = trace;
    try {
      return action();
    } finally {
      Trace.#attributed = outer;
    }
  }

  static capture(callee?: (...args: never[]) => unknown): Trace {
    const captured = {};
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = DEPTH;
    Error.captureStackTrace(captured, callee);
    Error.stackTraceLimit = limit;
    return new Trace(captured);
  }

  /** The frames of the program and its packages, innermost first. */
  get frames(): readonly StackFrame[] {
    return (this.#frames ??= String(this.#captured.stack).split('\n').flatMap(parseFrame));
  }

  /** The frames outside node_modules, if there are any. */
  get userFrames(): readonly StackFrame[] {
    const frames = this.frames.filter((frame) => !isInPackage(frame));
    return frames.length > 0 ? frames : this.frames;
  }

  /** The user's line that made the call. */
  get caller(): StackFrame {
    return this.userFrames[0] ?? NOWHERE;
  }

  /** Without the frames that `frame` has called. */
  from(frame: StackFrame): Trace {
    const outer = new Trace(this.#captured);
    outer.#frames = this.frames.slice(this.frames.indexOf(frame));
    return outer;
  }

  /** The user's line in the innermost function that made both calls, itself or through helpers. */
  frameSharedWith(other: Trace): StackFrame {
    const [ours, theirs] = [this.userFrames, other.userFrames];
    const pairs = ours.flatMap((frame, depth) =>
      theirs.flatMap((their, at) =>
        isSameFunction(frame, their) ? { frame, at, verdict: compareCallers(ours[depth + 1], theirs[at + 1]) } : [],
      ),
    );
    // Anonymous functions all look alike, so a frame that is known to pair with one is not tried with another.
    const sure = pairs.find(({ verdict }) => verdict === 'same');
    const likely = pairs.find(
      (pair) => pair === sure || (pair.verdict === 'unknown' && pair.at < (sure?.at ?? Infinity)),
    );
    return likely?.frame ?? this.caller;
  }
}

export function isInPackage({ file }: StackFrame): boolean {
  return file.split(path.sep).includes('node_modules');
}

export function isSamePlace(a: Position, b: Position): boolean {
  return a.file === b.file && a.line === b.line && a.column === b.column;
}

function isSameFunction(a: StackFrame, b: StackFrame): boolean {
  return a.file === b.file && a.functionName === b.functionName;
}

/** Given the callers of one function at two moments. After an `await`, only callers that await it are still seen. */
function compareCallers(a: StackFrame | undefined, b: StackFrame | undefined): 'same' | 'other' | 'unknown' {
  if (!a || !b) return a === b ? 'same' : 'unknown';
  if (awaiting.has(a) === awaiting.has(b)) return isSamePlace(a, b) ? 'same' : 'other';
  if (a.file === b.file && a.line === b.line) return 'same';
  return a.functionName !== '' && isSameFunction(a, b) ? 'other' : 'unknown';
}

function parseFrame(text: string): StackFrame[] {
  const match = FRAME.exec(text);
  if (!match) return [];
  const [, async, functionName = '', ...rest] = match;
  const [location = '', line, column] = match[2] === undefined ? rest.slice(3) : rest;
  if (/^(node:|eval at )/.test(location)) return [];
  const file = location.startsWith('file:') ? fileURLToPath(location) : path.normalize(location);
  if ([...ownFolders].some((folder) => file.startsWith(folder))) return [];
  const frame = { functionName, file, line: Number(line), column: Number(column) };
  if (async) awaiting.add(frame);
  return [frame];
}
