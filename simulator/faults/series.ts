/** File1, File2 and so on, or the subkeys that one loop lists. A program treats them alike, so a few stand for all. */
import { foldCase } from '../registry/text.js';
import type { Subject } from '../subject.js';

const FIRST_FEW = 3;

export class Series {
  /** The folded paths of the entries that the program got from an enumeration. */
  readonly #listed = new Set<string>();
  readonly #members = new Map<string, Set<string>>();

  noteListed(key: string, name: string): void {
    this.#listed.add(foldCase(`${key}\\${name}`));
  }

  /** Whether fewer than a few others of its series have come before this subject. `use` keeps separate counts. */
  isAmongFirst({ key, value }: Subject, use = ''): boolean {
    const path = foldCase(value === undefined ? key : `${key}\\${value}`);
    const pattern = `${use} ${typeof value} ${this.#patternOf(path)}`;
    const members = this.#members.get(pattern) ?? new Set();
    this.#members.set(pattern, members);
    if (members.size < FIRST_FEW) members.add(path);
    return members.has(path);
  }

  #patternOf(path: string): string {
    let above = '';
    const names = path.split('\\').map((name) => {
      above = above ? `${above}\\${name}` : name;
      return this.#listed.has(above) ? '*' : name.replace(/\d+/g, '#');
    });
    return names.join('\\');
  }
}
