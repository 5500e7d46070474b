/** Inside the simulator a failure unwinds to the call that the program made, which returns it as a status. */
import { Status } from '../../win32/constants.js';

class Failure extends Error {
  constructor(readonly status: number) {
    super(`Registry status ${status}`);
  }
}

// Failures are ordinary, so each is built once: collecting a stack would cost more than the call.
const failures = new Map<number, Failure>();

export function fail(status: number): never {
  const failure = failures.get(status) ?? new Failure(status);
  failures.set(status, failure);
  throw failure;
}

/** What `action` returns, or the status with which it fails. */
export function attempt<Result>(action: () => Result): Result | number {
  try {
    return action();
  } catch (error) {
    if (error instanceof Failure) return error.status;
    throw error;
  }
}

export function statusOf(action: () => void): number {
  return attempt(() => {
    action();
    return Status.ERROR_SUCCESS;
  });
}
