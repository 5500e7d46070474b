/** A function, or a use of one, that the simulator does not cover. */
export class NotSimulatedError extends Error {
  override readonly name = 'NotSimulatedError';

  constructor(
    readonly functionName: string,
    detail = '',
  ) {
    super(`${functionName} is not simulated${detail}.`);
  }
}

/** A call that on Windows would have read or written memory outside its argument. */
export class OverrunError extends RangeError {
  override readonly name = 'OverrunError';
}

/** A synchronous wait that nothing could ever end. */
export class WouldBlockError extends Error {
  override readonly name = 'WouldBlockError';
}
