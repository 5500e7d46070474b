/** The scenarios of one depth, which are collected while those with one fault fewer run. */
import type { Fault } from '../faults/fault.js';

export interface Scenario {
  readonly faults: readonly Fault[];
  /** The calls before this one have been varied already. */
  readonly from: number;
}

export class Frontier {
  #next: Scenario[] = [];
  /** The sequences of calls that runs with at most one fault have taken. */
  readonly #courses = new Set<string>();
  /** As JSON, the faults that by themselves lead to a course which had been seen before. */
  readonly #redundant = new Set<string>();
  /** As JSON, the faults that are enough to keep the program from ending. */
  readonly #runaways = new Set<string>();

  add(scenario: Scenario): void {
    this.#next.push(scenario);
  }

  /** Learns from a run which faults are worth combining with others. */
  note(faults: readonly Fault[], course: string, ranAway: boolean): void {
    if (faults.length > 1) return;
    if (ranAway) this.#runaways.add(JSON.stringify(faults[0]));
    if (this.#courses.has(course) && !ranAway) this.#redundant.add(JSON.stringify(faults[0]));
    this.#courses.add(course);
  }

  /** The scenarios of the next depth: all of them if they fit in `runsLeft`, and else those that take new courses. */
  take(runsLeft: number): Scenario[] {
    const all = without(this.#runaways, this.#next);
    this.#next = [];
    return all.length <= runsLeft ? all : without(this.#redundant, all);
  }
}

function without(excluded: ReadonlySet<string>, scenarios: readonly Scenario[]): Scenario[] {
  return scenarios.filter(({ faults }) => !faults.some((fault) => excluded.has(JSON.stringify(fault))));
}
