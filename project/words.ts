/** The words of a text as sorted hashes, at four bytes a word. It may wrongly hold a word, but never lacks one. */
import type { Source } from '../analysis/form/program.js';
import { areFilesFrozen } from './freshness.js';

/** Each ASCII letter, digit and underscore in lower case, and 0 for any other character. */
const FOLDED = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /\w/.test(character) ? character.toLowerCase().charCodeAt(0) : 0;
});

/** The last hash seen under each value of the upper 16 bits, which weeds out most repeats. */
const recent = new Int32Array(1 << 16);

/** Letter case is ignored. */
export function hashesIn(text: string): number[] {
  const hashes: number[] = [];
  let hash = 0;
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 0;
    const folded = code < 128 ? (FOLDED[code] ?? 0) : 0;
    if (folded !== 0) hash = (Math.imul(hash ^ folded, 0x9e3779b1) + 1) | 0;
    else if (hash !== 0) {
      if (recent[hash >>> 16] !== hash) hashes.push((recent[hash >>> 16] = hash));
      hash = 0;
    }
  }
  for (const each of hashes) recent[each >>> 16] = 0;
  return hashes;
}

export class Words {
  readonly #hashes: Int32Array;

  constructor(text: string) {
    this.#hashes = new Int32Array(hashesIn(text)).sort();
  }

  /** @param hashes Those of the words of one name. */
  holds(hashes: readonly number[]): boolean {
    return hashes.length > 0 && hashes.every((hash) => this.#has(hash));
  }

  #has(hash: number): boolean {
    const hashes = this.#hashes;
    for (let low = 0, high = hashes.length; low < high;) {
      const middle = (low + high) >>> 1;
      const found = hashes[middle] ?? 0;
      if (found === hash) return true;
      if (found < hash) low = middle + 1;
      else high = middle;
    }
    return false;
  }
}

const known = new Map<string, { readonly length: number; readonly words: Words }>();

/** The command looks at each file several times, and hashes it once. Text that is not from the disk differs in length. */
export function wordsIn({ path, text }: Source): Words {
  const last = known.get(path);
  if (last?.length === text.length) return last.words;
  const words = new Words(text);
  if (areFilesFrozen()) known.set(path, { length: text.length, words });
  return words;
}
