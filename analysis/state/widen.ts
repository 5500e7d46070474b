/** Makes loops end: a number that keeps being recomputed is replaced by an unknown. */
import { originOf, pointerTo, Unknown, type Constant, type Linear, type Value } from './values.js';
import type { State } from './state.js';

/** A counter is followed exactly for this many steps. */
const EXACT_STEPS = 2;

function leastOf(state: State, value: Constant | Linear): number {
  if (value.kind === 'constant') return typeof value.value === 'number' ? value.value : -Infinity;
  return value.scale > 0 ? (state.rangeOf(value.of)[0] ?? 0) * value.scale + value.offset : -Infinity;
}

/** A counter that was forgotten still stops at its bound and not beyond, as a later `i == count` expects. */
export function stopAtBound(state: State | undefined, truth: Value): void {
  if (!state || truth.kind !== 'unknown' || !truth.test?.subject.steps) return;
  const { subject, holds } = truth.test;
  const [from = 0, to = 0] = state.rangeOf(subject);
  const bound = to === Infinity ? from : to;
  const isHalf = holds.length === 2 && holds.filter(Number.isFinite).length === 1;
  if (isHalf && Number.isFinite(bound) && Number.isFinite(from) !== Number.isFinite(to))
    state.constrain(subject, [bound, bound]);
}

/** Tells whether it forgot anything. */
export function widen(state: State): boolean {
  const replaced = new Map<Value, Unknown>();
  const widened = (value: Value): Value => {
    if (value.kind === 'pointer') {
      const [bytes, offset] = [value.bytes && widened(value.bytes), value.offset && widened(value.offset)];
      return bytes === value.bytes && offset === value.offset
        ? value
        : pointerTo(value.object, value.field, bytes, value.width, offset);
    }
    if ((value.kind !== 'constant' && value.kind !== 'linear') || (value.steps ?? 0) < EXACT_STEPS) return value;
    if (originOf(value)?.part === 'status') return value;
    let unknown = replaced.get(value);
    if (!unknown) {
      replaced.set(value, (unknown = new Unknown()));
      unknown.steps = EXACT_STEPS;
      // A count of tries that are left is not yet 0, and one of turns is past those that were followed exactly.
      const least = Math.min(Math.floor(leastOf(state, value)), EXACT_STEPS);
      if (least > 0) unknown.range = [least, Infinity];
    }
    return unknown;
  };

  for (const [slot, value] of state.locals) {
    const wider = widened(value);
    if (wider !== value) state.changeLocals().set(slot, wider);
  }
  for (const identity of state.heap.keys()) {
    for (const [name, value] of state.heap.get(identity)?.fields ?? []) {
      const [wider, object] = [widened(value), state.heap.get(identity)];
      if (wider !== value && object) state.changeObject(identity, object).fields.set(name, wider);
    }
  }
  return replaced.size > 0;
}
