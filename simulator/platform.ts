import os from 'node:os';
import { shared } from './shared.js';

/** Not what `pretendWindows` makes of it. */
export const truePlatform = shared('platform', () => os.platform());

/**
 * Makes `process.platform` and `os.platform()` say 'win32' to the program, for code that asks before it touches
 * the registry. Node itself and packages in node_modules, koffi among them, still get the truth.
 * Returns a function that ends the pretence.
 */
export function pretendWindows(): () => void {
  const original = Object.getOwnPropertyDescriptor(process, 'platform') ?? {};
  const get = (): NodeJS.Platform => (isProgramCalling(get) ? 'win32' : truePlatform);
  Object.defineProperty(process, 'platform', { configurable: true, get });
  return () => void Object.defineProperty(process, 'platform', original);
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
