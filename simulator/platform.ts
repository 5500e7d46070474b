import os from 'node:os';
import { hostProcess } from './host.js';
import { shared } from './shared.js';

/** Not what `pretendWindows` makes of it. */
export const truePlatform = shared('platform', () => os.platform());

/** The getters in force. Jest's next test file inherits one that was never taken away, so each file starts by ending all. */
const pretences = shared('pretences', () => new Set<unknown>());
shared('pretences.ended', () => pretences.clear(), globalThis);

/** A program that believes it is on Windows finds reg.exe by these. */
const WINDOWS_VARIABLES = {
  windir: 'C:\\Windows',
  WINDIR: 'C:\\Windows',
  SystemRoot: 'C:\\Windows',
  SYSTEMROOT: 'C:\\Windows',
};

/**
 * Makes `process.platform` and `os.platform()` say 'win32' to the program, for code that asks before it touches
 * the registry. Node itself and packages in node_modules, koffi among them, still get the truth.
 * Returns a function that ends the pretence.
 */
export function pretendWindows(): () => void {
  const get = (): NodeJS.Platform => (pretences.has(get) && isProgramCalling(get) ? 'win32' : truePlatform);
  pretences.add(get);
  // In a sandbox, `os.platform()` still asks the real process.
  const undo = [...new Set([process, hostProcess])].map((target) => {
    const original = Object.getOwnPropertyDescriptor(target, 'platform') ?? {};
    Object.defineProperty(target, 'platform', { configurable: true, get });
    return () => Object.defineProperty(target, 'platform', original);
  });
  const added = Object.entries(WINDOWS_VARIABLES).filter(([name]) => process.env[name] === undefined);
  Object.assign(process.env, Object.fromEntries(added));
  return () => {
    pretences.delete(get);
    for (const restore of undo) restore();
    for (const [name] of added) Reflect.deleteProperty(process.env, name);
  };
}

/** Reads call sites and not the stack's text, since formatting that may itself ask for the platform. */
function isProgramCalling(callee: () => unknown): boolean {
  const saved = {
    prepareStackTrace: Reflect.get(Error, 'prepareStackTrace') as unknown,
    stackTraceLimit: Error.stackTraceLimit,
  };
  const captured: { stack?: unknown } = {};
  Error.prepareStackTrace = (_, sites) => sites.map((site) => site.getFileName());
  Error.stackTraceLimit = 2;
  Error.captureStackTrace(captured, callee);
  const { stack } = captured;
  Object.assign(Error, saved);
  const caller: unknown = Array.isArray(stack) && stack.find((file) => file !== 'node:os');
  return typeof caller === 'string' && !/^node:|[\\/]node_modules[\\/]/.test(caller);
}
