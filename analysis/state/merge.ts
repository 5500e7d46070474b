/**
 * Keeps the number of paths small without inventing any. Equal states become one. If many remain, enough of them
 * are kept to show every fact that any of them shows, so each stale size, open key or failed output goes on.
 */
import { LimitReached, LIMITS } from '../limits.js';
import { united } from './found.js';
import { includes, sameRange, union } from './ranges.js';
import type { Description } from './sweep.js';

/** Up to this many different states are all kept. */
const KEPT_IN_FULL = 24;
/** How many states a frugal run keeps for their details alone. */
const FRUGAL_SPARE = 4;

/** Whether every path that `other` stands for is one that `description` stands for. */
export function covers(description: Description, other: Description): boolean {
  if (description.hash !== other.hash) return false;
  for (const [name, unknown] of description.constrained) {
    const twin = other.constrained.get(name);
    if (!twin || !includes(description.state.rangeOf(unknown), other.state.rangeOf(twin))) return false;
  }
  return true;
}

/** Two states that differ in what they know of one unknown are exactly one state that knows less of it. */
function unite(kept: Description, other: Description): boolean {
  if (kept.constrained.size !== other.constrained.size) return false;
  let differing: number | undefined;
  for (const [name, unknown] of kept.constrained) {
    const twin = other.constrained.get(name);
    if (!twin) return false;
    if (sameRange(kept.state.rangeOf(unknown), other.state.rangeOf(twin))) continue;
    if (differing !== undefined) return false;
    differing = name;
  }
  const [unknown, twin] = [kept, other].map(({ constrained }) => constrained.get(differing ?? NaN));
  if (!unknown || !twin) return true;
  kept.state.constrain(unknown, union(kept.state.rangeOf(unknown), other.state.rangeOf(twin)));
  if (!kept.state.constraints.has(unknown)) kept.constrained.delete(differing ?? NaN);
  return true;
}

function absorb(kept: Description, other: Description): Description | undefined {
  const [winner, loser] = covers(kept, other) || unite(kept, other) ? [kept, other] : [other, kept];
  if (winner === other && !covers(other, kept)) return undefined;
  winner.state.found = united(winner.state.found, loser.state.found);
  winner.state.overflow ??= loser.state.overflow;
  if (winner.state.decidedBy !== loser.state.decidedBy) winner.state.decidedBy = undefined;
  return winner;
}

function withoutTwins(descriptions: readonly Description[]): Description[] {
  const groups = new Map<number, Description[]>();
  for (let description of descriptions) {
    const group = groups.get(description.hash) ?? [];
    groups.set(description.hash, group);
    for (let index = group.length - 1; index >= 0; index--) {
      const twin = group[index];
      const merged = twin && absorb(twin, description);
      if (!merged) continue;
      description = merged;
      group.splice(index, 1);
      index = group.length;
    }
    group.push(description);
  }
  const distinct: Description[] = [];
  for (const group of groups.values()) distinct.push(...group);
  return distinct;
}

/** Tells whether any of them was new. */
function addAll(known: Set<number>, items: readonly number[]): boolean {
  const before = known.size;
  for (const item of items) known.add(item);
  return known.size > before;
}

/** What the states that were kept have shown between them. */
export class Coverage {
  private readonly facts = new Set<number>();
  private readonly details = new Set<number>();

  /** All that show a new fact, and up to `spare` more that show a new detail, in their order. */
  select(descriptions: readonly Description[], spare: number): Description[] {
    const chosen = new Set(descriptions.filter(({ facts }) => addAll(this.facts, facts)));
    for (const { details } of chosen) addAll(this.details, details);
    const most = chosen.size + spare;
    for (const each of descriptions) {
      if (chosen.size >= most) break;
      if (!chosen.has(each) && addAll(this.details, each.details)) chosen.add(each);
    }
    return descriptions.filter((each) => chosen.has(each));
  }
}

export function merge(descriptions: readonly Description[], frugal: boolean): Description[] {
  const distinct = descriptions.length > 1 ? withoutTwins(descriptions) : descriptions.slice();
  if (distinct.length <= (frugal ? 2 : KEPT_IN_FULL)) return distinct;
  const spare = frugal ? FRUGAL_SPARE : KEPT_IN_FULL;
  // A second pass from the other end drops those that later ones made redundant.
  const needed = new Coverage().select(new Coverage().select(distinct, spare).reverse(), spare).reverse();
  if (needed.length > LIMITS.paths) throw new LimitReached(`it has more than ${String(LIMITS.paths)} distinct paths`);
  return needed.length > 0 ? needed : distinct.slice(0, 1);
}
