/** Remembers what was worked out from a file until that file changes. */
import type { Source } from '../analysis/form/program.js';
import { readSource, stampOf } from './files.js';
import { currentLint } from './freshness.js';

/** The characters of source text that one cache may stand for. */
const CAPACITY = 16_000_000;

interface Entry<Value> {
  readonly stamp: string;
  readonly size: number;
  readonly value: Value;
  /** The last lint in which the stamp was compared. */
  lint: number;
}

/** When it is full, the file that was used longest ago is dropped. */
export class FileCache<Value> {
  readonly #entries = new Map<string, Entry<Value>>();
  #size = 0;

  /** @param make Must depend on nothing but the one file. */
  constructor(
    private readonly make: (source: Source) => Value,
    private readonly capacity = CAPACITY,
  ) {}

  /** Nothing if there is no such file, or it cannot be read. */
  get(path: string): Value | undefined {
    const known = this.#remove(path);
    const stamp = known?.lint === currentLint() ? known.stamp : stampOf(path);
    if (stamp === undefined) return undefined;
    const entry = known?.stamp === stamp ? known : this.#read(path, stamp);
    if (!entry) return undefined;
    for (const oldest of this.#entries.keys()) {
      if (this.#size + entry.size <= this.capacity) break;
      this.#remove(oldest);
    }
    entry.lint = currentLint();
    this.#entries.set(path, entry);
    this.#size += entry.size;
    return entry.value;
  }

  #read(path: string, stamp: string): Entry<Value> | undefined {
    const source = readSource(path);
    return source && { stamp, size: source.text.length, value: this.make(source), lint: currentLint() };
  }

  #remove(path: string): Entry<Value> | undefined {
    const entry = this.#entries.get(path);
    if (entry && this.#entries.delete(path)) this.#size -= entry.size;
    return entry;
  }
}
