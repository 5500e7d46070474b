/** Where in the program a call came from. */
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Registry } from './registry/index.js';

export interface Frame {
  readonly functionName: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** The simulator's own frames and enough of the program's. */
const DEPTH = 20;
const OWN_FOLDER = path.dirname(fileURLToPath(import.meta.url)) + path.sep;
const FRAME = /^\s*at (?:async )?(?:(.*?) \((.*):(\d+):(\d+)\)|(.*):(\d+):(\d+))$/;
const NOWHERE: Frame = { functionName: '', file: '<unknown>', line: 0, column: 0 };

export class Trace {
  /** Text rather than call sites, because that is where source maps are applied. V8 formats it when it is first read. */
  readonly #captured: { stack?: string };
  #frames: Frame[] | undefined;

  constructor(error: { stack?: string }) {
    this.#captured = error;
  }

  /** Of the call that the registry is serving now, without the frames of any interceptor. */
  static ofCallTo(registry: Registry): Trace {
    return Trace.capture(Reflect.get(registry, 'call'));
  }

  static capture(callee?: (...args: never[]) => unknown): Trace {
    const captured = {};
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = DEPTH;
    Error.captureStackTrace(captured, callee);
    Error.stackTraceLimit = limit;
    return new Trace(captured);
  }

  /** The program's frames, innermost first. */
  get frames(): readonly Frame[] {
    return (this.#frames ??= String(this.#captured.stack).split('\n').flatMap(parseFrame));
  }

  get caller(): Frame {
    return this.frames[0] ?? NOWHERE;
  }

  /** The innermost frame whose function was still running at `later`: the one that a helper's result went to. */
  frameSharedWith(later: Trace): Frame {
    const isRunning = ({ functionName, file }: Frame): boolean =>
      later.frames.some((frame) => frame.functionName === functionName && frame.file === file);
    const frame = this.frames.find(isRunning);
    return frame && !frame.file.includes('node_modules') ? frame : this.caller;
  }
}

function parseFrame(text: string): Frame[] {
  const match = FRAME.exec(text);
  if (!match) return [];
  const [, functionName = '', ...rest] = match;
  const [location = '', line, column] = match[1] === undefined ? rest.slice(3) : rest;
  if (/^(node:|eval at )/.test(location)) return [];
  const file = location.startsWith('file:') ? fileURLToPath(location) : path.normalize(location);
  return file.startsWith(OWN_FOLDER) ? [] : [{ functionName, file, line: Number(line), column: Number(column) }];
}
