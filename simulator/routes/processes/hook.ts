/**
 * Puts the simulated tools behind child_process. Every function of that module ends in one of the two that are
 * replaced here, so the hook holds however they were imported, wrapped or promisified, and even if that came first.
 */
import { ChildProcess } from 'node:child_process';
import { runAsync, type AsyncRequest } from './child.js';
import { Launch } from './launch.js';
import { runSync, type SyncRequest, type SyncResult } from './sync.js';

interface Spawner<Request, Result> {
  spawn: (this: unknown, request: Request) => Result;
}

export function hookChildProcess(): void {
  replace(ChildProcess.prototype as unknown as Spawner<AsyncRequest, number>, (launch, request, child) => {
    runAsync(child as ChildProcess, launch, request);
    return 0;
  });
  replace(syncSpawner(), runSync);
}

function replace<Request extends AsyncRequest | SyncRequest, Result>(
  spawner: Spawner<Request, Result>,
  simulate: (launch: Launch, request: Request, receiver: unknown) => Result,
): void {
  const { spawn } = spawner;
  spawner.spawn = function (request) {
    const launch = Launch.of(request);
    return launch ? simulate(launch, request, this) : spawn.call(this, request);
  };
}

function syncSpawner(): Spawner<SyncRequest, SyncResult> {
  return (process as unknown as { binding(name: string): Spawner<SyncRequest, SyncResult> }).binding('spawn_sync');
}
