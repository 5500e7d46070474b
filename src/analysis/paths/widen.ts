/** Makes loops end: a number that keeps being recomputed is replaced by an unknown. */
import { originOf, Unknown, type Value } from '../values.js';
import type { State } from './state.js';

/** A counter is followed exactly for this many steps. */
const EXACT_STEPS = 2;

function isAtLeast(state: State, value: Value, bound: number): boolean {
  if (value.kind === 'constant') return typeof value.value === 'number' && value.value >= bound;
  return (
    value.kind === 'linear' &&
    value.scale > 0 &&
    (state.rangeOf(value.of)[0] ?? 0) * value.scale + value.offset >= bound
  );
}

export function widen(state: State): void {
  const replaced = new Map<Value, Unknown>();
  const widened = (value: Value): Value => {
    if (value.kind === 'pointer') {
      const [bytes, offset] = [value.bytes && widened(value.bytes), value.offset && widened(value.offset)];
      return bytes === value.bytes && offset === value.offset ? value : { ...value, bytes, offset };
    }
    if ((value.kind !== 'constant' && value.kind !== 'linear') || (value.steps ?? 0) < EXACT_STEPS) return value;
    if (originOf(value)?.part === 'status') return value;
    let unknown = replaced.get(value);
    if (!unknown) {
      replaced.set(value, (unknown = new Unknown()));
      unknown.steps = EXACT_STEPS;
      if (isAtLeast(state, value, EXACT_STEPS)) unknown.range = [EXACT_STEPS, Infinity];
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
}
