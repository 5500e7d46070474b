import { foldCase } from '../text.js';
import { byRank, RankedList, type Ranked } from './ranked-list.js';

export interface Named {
  readonly name: string;
}

interface Entry<Item> extends Ranked {
  item: Item;
}

export type Measure<Item> = (item: Item) => number;

/** How many items have each size. */
type Histogram = Map<number, number>;

function tally(histogram: Histogram, size: number, step: 1 | -1): void {
  const count = (histogram.get(size) ?? 0) + step;
  if (count === 0) histogram.delete(size);
  else histogram.set(size, count);
}

/** The subkeys or the values of a key. Order and maxima are worked out when first asked for, then kept up. */
export class NameTable<Item extends Named> {
  /** Counts the changes. */
  version = 0;
  readonly #entries = new Map<string, Entry<Item>>();
  #list: RankedList<Entry<Item>> | undefined;
  #histograms: Map<Measure<Item>, Histogram> | undefined;

  constructor(
    readonly order: 'name' | 'creation',
    items: readonly Item[] = [],
  ) {
    for (const item of items) this.set(item);
  }

  get size(): number {
    return this.#entries.size;
  }

  get(name: string): Item | undefined {
    return this.#entries.get(foldCase(name))?.item;
  }

  at(index: number): Item | undefined {
    return (this.#list ??= new RankedList(this.#entries.values())).at(index)?.item;
  }

  /** In the order of enumeration. */
  toArray(): Item[] {
    const entries = [...this.#entries.values()];
    if (this.order === 'name') entries.sort(byRank);
    return entries.map((entry) => entry.item);
  }

  /** An item that replaces another takes its place in the order. */
  set(item: Item): void {
    const folded = foldCase(item.name);
    const existing = this.#entries.get(folded);
    if (existing) {
      this.#count(existing.item, -1);
      existing.item = item;
    } else {
      const entry = { rank: this.order === 'name' ? folded : this.version, item };
      this.#entries.set(folded, entry);
      this.#list?.add(entry);
    }
    this.#count(item, 1);
  }

  delete(name: string): boolean {
    const folded = foldCase(name);
    const entry = this.#entries.get(folded);
    if (!entry) return false;
    this.#entries.delete(folded);
    this.#list?.delete(entry);
    this.#count(entry.item, -1);
    return true;
  }

  /** `measure` must be a constant: its results are kept under its identity. */
  largest(measure: Measure<Item>): number {
    this.#histograms ??= new Map();
    let histogram = this.#histograms.get(measure);
    if (!histogram) {
      this.#histograms.set(measure, (histogram = new Map<number, number>()));
      for (const { item } of this.#entries.values()) tally(histogram, measure(item), 1);
    }
    let largest = 0;
    for (const size of histogram.keys()) largest = Math.max(largest, size);
    return largest;
  }

  #count(item: Item, step: 1 | -1): void {
    this.version++;
    this.#histograms?.forEach((histogram, measure) => tally(histogram, measure(item), step));
  }
}

interface Union<Item extends Named> {
  readonly under: NameTable<Item>;
  readonly version: number;
  readonly table: NameTable<Item>;
}

const unions = new WeakMap<object, unknown>();

/** The items of both tables, where those of `over` hide their namesakes. Kept until either changes. */
export function unionOf<Item extends Named>(over: NameTable<Item>, under: NameTable<Item>): NameTable<Item> {
  if (over.size === 0) return under;
  if (under.size === 0) return over;
  const version = over.version + under.version;
  const known = unions.get(over) as Union<Item> | undefined;
  if (known?.under === under && known.version === version) return known.table;
  const table = new NameTable(over.order, [
    ...over.toArray(),
    ...under.toArray().filter(({ name }) => !over.get(name)),
  ]);
  unions.set(over, { under, version, table });
  return table;
}
