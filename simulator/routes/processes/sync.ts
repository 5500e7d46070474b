/** A simulated command for `spawnSync`, and so for `execSync` and `execFileSync`. */
import fs from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { asBuffer } from '../../registry/text.js';
import { feed } from '../tools/tool.js';
import type { Launch, SpawnRequest } from './launch.js';

export interface SyncRequest extends SpawnRequest {
  readonly stdio: readonly { type: string; fd?: number; input?: ArrayBufferView }[];
  readonly maxBuffer?: number;
}

/** As Node's native layer gives it. */
export interface SyncResult {
  readonly error?: number;
  readonly status: number | null;
  readonly signal: string | null;
  readonly output: (Buffer | null)[];
  readonly pid: number;
}

export function runSync(launch: Launch, { stdio, maxBuffer = Infinity }: SyncRequest): SyncResult {
  const { fd: source, input = source ? fs.readFileSync(source) : Buffer.of() } = stdio[0] ?? {};
  const status = feed(launch.running, launch.decode(asBuffer(input)), () =>
    source === 0 ? launch.consent : undefined,
  );
  const captured = launch.takeOutput().map((bytes, index) => {
    const { type, fd } = stdio[index + 1] ?? {};
    if (fd !== undefined) launch.writeTo(fd, bytes);
    return type === 'pipe' || type === 'overlapped' ? bytes : null;
  });
  if (captured[1]?.length && launch.route.routes.isExplored) muteEcho(captured[1]);
  const result = { status, signal: null, output: [null, ...captured], pid: launch.pid };
  if (captured.reduce((sum, bytes) => sum + (bytes?.length ?? 0), 0) <= maxBuffer) return result;
  const error = [...getSystemErrorMap()].find(([, [name]]) => name === 'ENOBUFS')?.[0];
  return { ...result, error, status: null, signal: 'SIGTERM' };
}

let unmute = (): void => undefined;

/** As soon as this command returns, `execSync` and `execFileSync` repeat its errors on the program's standard error. */
function muteEcho(errors: Buffer): void {
  unmute();
  const { stderr } = process;
  const write = Reflect.get(stderr, 'write');
  const isEcho = (chunk: unknown): boolean => chunk === errors || chunk === errors.toString();
  const muted = (chunk: unknown, ...rest: unknown[]): boolean => {
    restore();
    return isEcho(chunk) || (Reflect.apply(write, stderr, [chunk, ...rest]) as boolean);
  };
  const restore = (): void => {
    if (stderr.write === muted) stderr.write = write;
  };
  stderr.write = muted;
  queueMicrotask((unmute = restore));
}
