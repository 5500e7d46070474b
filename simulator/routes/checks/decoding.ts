/** Follows text that leaves the registry in a code page, to see whether it comes back damaged. */
import { createFinding, lineOf, type Finding } from '../../monitor/findings.js';
import { asBuffer, type Encoding } from '../../registry/text.js';
import type { Trace } from '../../trace.js';

/** A program may list a whole hive. This many of the latest words are followed. */
const MOST_WORDS = 1000;

export class DecodingWatch {
  /** By what a word becomes when it is misread. */
  readonly #words = new Map<string, { word: string; read: Trace }>();

  noteEncoded(text: string, encoding: Encoding, read: Trace): void {
    for (const [word] of text.matchAll(/\w*[\u0080-\uffff][\w\u0080-\uffff]*/g)) {
      const bytes = asBuffer(encoding.encode(word));
      if (encoding.decode(bytes) === word && bytes.toString() === word) continue;
      for (const misread of [bytes.toString(), bytes.toString('latin1'), encoding.decode(bytes)]) {
        // A lone question mark is no sign of damage.
        if (misread !== word && misread !== '?') this.#words.set(misread, { word, read });
      }
      for (const oldest of this.#words.keys()) if (this.#words.size <= MOST_WORDS || !this.#words.delete(oldest)) break;
    }
  }

  findingFor(written: string, write: Trace): Finding | undefined {
    const [misread, { word = '', read = write } = {}] = [...this.#words].find(([form]) => written.includes(form)) ?? [];
    if (misread === undefined) return undefined;
    const damage = `"${word}" is read here in a code page, and ${lineOf(write, read)} stores it as "${misread}".`;
    return createFinding('no-lossy-decoding', `${damage} Read it in Unicode, as with \`reg export\`.`, read);
  }
}
