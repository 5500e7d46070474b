export interface EventOptions {
  /** Stay signaled until `reset`. By default a wait that succeeds resets the event. */
  readonly manualReset?: boolean;
  readonly signaled?: boolean;
}

/** A kernel event, for RegNotifyChangeKeyValue to signal. */
export class RegistryEvent {
  readonly #manualReset: boolean;
  readonly #release: () => void;
  readonly #waiting: (() => void)[] = [];
  #signaled: boolean;

  constructor(
    readonly handle: number,
    options: EventOptions,
    release: () => void,
  ) {
    this.#manualReset = options.manualReset ?? false;
    this.#signaled = options.signaled ?? false;
    this.#release = release;
  }

  get signaled(): boolean {
    return this.#signaled;
  }

  set(): void {
    this.#signaled = true;
    while (this.#waiting.length > 0 && this.poll()) this.#waiting.shift()?.();
  }

  reset(): void {
    this.#signaled = false;
  }

  /** A wait with a timeout of 0: whether it succeeds. */
  poll(): boolean {
    const signaled = this.#signaled;
    if (!this.#manualReset) this.#signaled = false;
    return signaled;
  }

  wait(): Promise<void> {
    return this.poll() ? Promise.resolve() : new Promise((resolve) => this.#waiting.push(resolve));
  }

  close(): void {
    this.#release();
  }
}
