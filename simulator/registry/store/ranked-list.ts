export interface Ranked {
  readonly rank: string | number;
}

const BLOCK_SIZE = 512;

/** The first index whose rank is not below `rank`. */
function search(length: number, rank: Ranked['rank'], at: (index: number) => Ranked | undefined): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((at(middle)?.rank ?? rank) < rank) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function byRank(a: Ranked, b: Ranked): number {
  return a.rank < b.rank ? -1 : Number(a.rank > b.rank);
}

/** A sorted list in blocks, so that changing a key with 100,000 entries between reads by index stays cheap. */
export class RankedList<Entry extends Ranked> {
  readonly #blocks: Entry[][] = [];
  /** The block of the last read and the index of its first entry: reads tend to follow one another. */
  #cursor = 0;
  #cursorStart = 0;

  constructor(entries: Iterable<Entry>) {
    const sorted = [...entries].sort(byRank);
    for (let start = 0; start < sorted.length; start += BLOCK_SIZE) {
      this.#blocks.push(sorted.slice(start, start + BLOCK_SIZE));
    }
  }

  at(index: number): Entry | undefined {
    while (index < this.#cursorStart) this.#cursorStart -= this.#blocks[--this.#cursor]?.length ?? 0;
    for (let block = this.#blocks[this.#cursor]; block; block = this.#blocks[++this.#cursor]) {
      if (index < this.#cursorStart + block.length) return block[index - this.#cursorStart];
      this.#cursorStart += block.length;
    }
    return undefined;
  }

  add(entry: Entry): void {
    const { index, block, offset } = this.#locate(entry);
    block.splice(offset, 0, entry);
    const splits = block.length > 2 * BLOCK_SIZE;
    if (splits) this.#blocks.splice(index + 1, 0, block.splice(BLOCK_SIZE));
    if (index >= this.#cursor) return;
    this.#cursorStart++;
    if (splits) this.#cursor++;
  }

  delete(entry: Entry): void {
    const { index, block, offset } = this.#locate(entry);
    block.splice(offset, 1);
    if (block.length === 0) this.#blocks.splice(index, 1);
    if (index >= this.#cursor) return;
    this.#cursorStart--;
    if (block.length === 0) this.#cursor--;
  }

  #locate({ rank }: Entry): { index: number; block: Entry[]; offset: number } {
    const blocks = this.#blocks;
    const index = search(blocks.length - 1, rank, (at) => blocks[at]?.at(-1));
    const block = (blocks[index] ??= []);
    return { index, block, offset: search(block.length, rank, (at) => block[at]) };
  }
}
