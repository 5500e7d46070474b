/** The registry as the tools and the stand-ins use it: through the raw functions, so that faults and rights apply. */
import { Limit, Right, Status } from '../../win32/constants.js';
import type { Argument, RawValue } from '../registry/index.js';
import { UTF16 } from '../registry/text.js';
import type { Route } from './route.js';

/** A value that `explore` makes longer outgrows this, and so also the limits of setx and of the add-ons. */
const FIRST_BUFFER = 2048;

/** A raw function returned an error. */
export class StatusError extends Error {
  constructor(
    readonly status: number,
    readonly functionName: string,
  ) {
    super(`${functionName} failed with error ${status}.`);
  }
}

/** Runs `action`, and lets `recover` answer for a raw function that fails in it. */
export function onFailure<Result, Other>(action: () => Result, recover: (error: StatusError) => Other): Result | Other {
  try {
    return action();
  } catch (error) {
    if (error instanceof StatusError) return recover(error);
    throw error;
  }
}

/** Undefined if a key or value is missing. Any other failure is thrown. */
export function unlessMissing<Result>(action: () => Result): Result | undefined {
  return onFailure(action, (error) => {
    if (error.status !== Status.ERROR_FILE_NOT_FOUND) throw error;
    return undefined;
  });
}

/** A key with all below it. */
export interface Tree {
  readonly values: readonly RawValue[];
  readonly subkeys: ReadonlyMap<string, Tree>;
}

/** An open or predefined key. Each method throws a StatusError when its function fails. */
export class RouteKey {
  constructor(
    private readonly route: Route,
    readonly handle: number,
    /** The WOW64 flag with which keys below this one are opened. */
    private readonly view = route.view,
  ) {}

  /** Calls a function whose first argument is this key. */
  call(name: string, ...args: Argument[]): void {
    this.route.require(name, [this.handle, ...args]);
  }

  open(subKey: string, rights: number, options = 0): RouteKey {
    return this.obtain('RegOpenKeyExW', (cell) => [this.handle, subKey, options, this.#mask(rights), cell]);
  }

  create(subKey: string, rights: number, options = 0): RouteKey {
    const mask = this.#mask(rights);
    return this.obtain('RegCreateKeyExW', (cell) => [this.handle, subKey, 0, null, options, mask, null, cell, null]);
  }

  /** The key that a function hands out. */
  obtain(name: string, argumentsFor: (cell: Uint32Array) => Argument[]): RouteKey {
    const cell = new Uint32Array(2);
    this.route.require(name, argumentsFor(cell));
    return new RouteKey(this.route, cell[0] ?? 0, this.view);
  }

  /** Closes the key after `action`. */
  use<Result>(action: (key: RouteKey) => Result): Result {
    try {
      return action(this);
    } finally {
      this.route.call('RegCloseKey', [this.handle]);
    }
  }

  read<Result>(subKey: string, action: (key: RouteKey) => Result): Result {
    return this.open(subKey, Right.KEY_READ).use(action);
  }

  /** `RegQueryValueExA` gives text in the ANSI code page. */
  value(name: string, functionName = 'RegQueryValueExW'): RawValue {
    return { name, ...this.fill((type, data, size) => this.call(functionName, name, null, type, data, size)) };
  }

  /** Repeats a reading call until its buffer is large enough. */
  fill(read: (type: Uint32Array, data: Buffer, size: Uint32Array) => void): Omit<RawValue, 'name'> {
    for (let capacity = FIRST_BUFFER; ;) {
      const [type, data, size] = [Uint32Array.of(0), Buffer.alloc(capacity), Uint32Array.of(capacity)];
      if (succeeds(() => read(type, data, size), Status.ERROR_MORE_DATA))
        return { type: type[0] ?? 0, data: data.subarray(0, size[0]) };
      capacity = Math.max(size[0] ?? 0, capacity * 2);
    }
  }

  values(): RawValue[] {
    const name = Buffer.alloc(2 * (Limit.valueName + 1));
    return enumerate((index) => {
      let length = Uint32Array.of(0);
      const value = this.fill((type, data, size) => {
        length = Uint32Array.of(name.length / 2);
        this.call('RegEnumValueW', index, name, length, null, type, data, size);
      });
      return { name: textIn(name, length), ...value };
    });
  }

  subkeyNames(): string[] {
    const name = Buffer.alloc(2 * (Limit.keyName + 1));
    return enumerate((index) => {
      const length = Uint32Array.of(name.length / 2);
      this.call('RegEnumKeyExW', index, name, length, null, null, null, null);
      return textIn(name, length);
    });
  }

  /** Leaves out a subkey that cannot be opened, as reg.exe does. With a depth of 0, all are left out. */
  tree(depth = Infinity): Tree {
    const values = this.values();
    const subkeys = (depth > 0 ? this.subkeyNames() : []).flatMap((name) =>
      onFailure(
        () => [[name, this.read(name, (key) => key.tree(depth - 1))] as const],
        () => [],
      ),
    );
    return { values, subkeys: new Map(subkeys) };
  }

  set({ name, type, data }: RawValue): void {
    this.call('RegSetValueExW', name, 0, type, data, data.length);
  }

  /** Fails for a key that has subkeys. */
  deleteKey(subKey: string): void {
    this.call('RegDeleteKeyExW', subKey, this.view, 0);
  }

  deleteTree(subKey: string): void {
    this.open(subKey, Right.KEY_ALL_ACCESS).use((key) => key.call('RegDeleteTreeW', null));
    this.deleteKey(subKey);
  }

  #mask(rights: number): number {
    return rights & Right.KEY_WOW64_RES ? rights : rights | this.view;
  }
}

/** False if `action` fails with the status that is expected of it. */
function succeeds(action: () => unknown, expected: number): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (error instanceof StatusError && error.status === expected) return false;
    throw error;
  }
}

function enumerate<Entry>(entryAt: (index: number) => Entry): Entry[] {
  const entries: Entry[] = [];
  while (succeeds(() => entries.push(entryAt(entries.length)), Status.ERROR_NO_MORE_ITEMS));
  return entries;
}

function textIn(buffer: Buffer, [length = 0]: Uint32Array): string {
  return UTF16.decode(buffer.subarray(0, 2 * length));
}
