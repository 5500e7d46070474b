/** Decides which paths go round a loop again: all at first, then those that show something new, and then none. */
import type { Operator } from '../form/program.js';
import type { Unknown } from './values.js';
import { Coverage, covers } from './merge.js';
import type { Description } from './sweep.js';

/** A counter is an unknown by the last of these, so that every way out of the loop has been open. */
const FULL_ROUNDS = 3;
/** One path goes on this long for its details alone. A loop that builds a list has new ones for ever. */
const ROUNDS_FOR_DETAILS = 5;
const MOST_ROUNDS = 8;

export class Rounds {
  /** The body picks out its last turn, as by `i == count - 1`. With the counter forgotten, any turn could seem to be. */
  needsExactCounter = false;
  private readonly bounds = new Set<Unknown>();
  private count = 0;
  private readonly seen = new Map<number, Description[]>();
  private readonly coverage = new Coverage();

  /** The loop is entered from outside once more. */
  restart(): void {
    this.count = 0;
  }

  /** The body or the head of the loop branches on a comparison that hangs on `subject`. */
  noteComparison(subject: Unknown, operator: Operator, isHead: boolean): void {
    if (subject.origin?.part === 'status') return;
    if (operator === '==' || operator === '!=') this.needsExactCounter ||= this.bounds.has(subject);
    else if (isHead) this.bounds.add(subject);
  }

  admit(arrived: readonly Description[], frugal: boolean): Description[] {
    const round = ++this.count;
    if (round > MOST_ROUNDS) return [];
    const fresh = arrived.filter((each) => !this.seen.get(each.hash)?.some((old) => covers(old, each)));
    const spare = round <= FULL_ROUNDS ? Infinity : Number(round <= ROUNDS_FOR_DETAILS);
    const novel = this.coverage.select(fresh, spare);
    const admitted = this.seen.size === 0 || (round <= FULL_ROUNDS && !frugal) ? fresh : novel;
    for (const each of admitted) this.seen.set(each.hash, [...(this.seen.get(each.hash) ?? []), each]);
    return admitted;
  }
}
